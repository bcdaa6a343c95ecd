import {
  ChangeDetectionStrategy,
  Component,
  Injectable,
  signal,
  type OnDestroy,
  type Type,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  injectAction,
  injectActionStream,
  injectCondition,
  injectEvent,
  provideReactors,
  provideTriggers,
  provideTriggerScope,
  TriggerAction,
  TriggerCondition,
} from 'ngx-triggery';
import { of } from 'rxjs';
import { childInjector, mount, owned, provide, runtime, settle } from './harness';
import { notes, notesRule, noteTyped, recorder, sign, signed } from './rules';

let save: ReturnType<typeof recorder<string>>;
/** What the editor registers, beside its emitter. */
let connect: () => unknown;

beforeEach(() => {
  save = recorder();
  connect = () => undefined;
});

@Component({ selector: 'app-editor', template: '' })
class Editor implements OnDestroy {
  readonly type = injectEvent(signed, noteTyped);
  readonly ports = connect();

  ngOnDestroy() {
    this.type('draft');
  }
}

@Component({ imports: [Editor], template: '@if (open()) { <app-editor /> }' })
class Page {
  readonly open = signal(true);
}

async function close(page: Type<Page> = Page) {
  const view = await mount(page);
  view.instance.open.set(false);
  await settle();
  return view;
}

const author = () => injectCondition(signed, 'author', () => 'ann');

describe('a fire from ngOnDestroy', () => {
  it.each(
    Object.entries({
      'its own reactor': () => [author(), injectAction(signed, 'save', save)],
      'its own reactor, registered first': () => [injectAction(signed, 'save', save), author()],
      'its own stream': () => [
        injectActionStream(signed, 'save').subscribe(save),
        author(),
        runtime().registerAction(signed, 'save', () => undefined),
      ],
      'a root reactor, with its own condition': () => [
        injectCondition(signed, 'author', of('ann')),
        runtime().registerAction(signed, 'save', save),
      ],
    }),
  )('reaches %s, once', async (_, ports) => {
    connect = ports;
    await close();
    expect(save.calls).toEqual(['ann: draft']);
  });

  it('reaches the directives of its view, before or after it', async () => {
    @Component({
      imports: [Editor, TriggerAction, TriggerCondition],
      template: `@if (open()) {
        <i [triggerCondition]="rule" triggerConditionName="author" triggerConditionValue="ann"></i>
        <app-editor />
        <i [triggerAction]="rule" triggerActionName="save" (triggerActionCall)="save($event)"></i>
        <app-editor />
      }`,
    })
    class Wired extends Page {
      readonly rule = signed;
      readonly save = save;
    }
    await close(Wired);
    expect(save.calls).toEqual(['ann: draft', 'ann: draft']);
  });

  it('reaches its own scope instance, and no other', async () => {
    const chat = notesRule({ id: 'chat', scope: 'chat', handler: sign });
    const sibling = recorder();
    runtime().createScope('chat').registerAction(chat, 'save', sibling);
    runtime().registerAction(chat, 'save', save, { scope: 'chat' });
    runtime().registerCondition(chat, 'author', () => 'root', { scope: 'chat' });
    @Component({ selector: 'app-panel', template: '', providers: [provideTriggerScope('chat')] })
    class Panel extends Editor {}
    @Component({ imports: [Panel], template: '@if (open()) { <app-panel /> }' })
    class Chat extends Page {}
    await close(Chat);
    expect([save.calls, sibling.calls]).toEqual([['root: draft'], []]);
  });

  it('refreshes an OnPush parent', async () => {
    @Component({
      imports: [Editor],
      template: '{{ label }} @if (open()) { <app-editor /> }',
      changeDetection: ChangeDetectionStrategy.OnPush,
    })
    class Status extends Page {
      label = '';
      readonly token = injectAction(signed, 'save', (text) => (this.label = text));
    }
    connect = author;
    expect((await close(Status)).text()).toBe('ann: draft');
  });

  it("lets a root service's reactor write a signal that is on show", async () => {
    const label = signal('');
    runtime().registerAction(signed, 'save', (text) => label.set(text));
    @Component({ imports: [Editor], template: '{{ label() }} @if (open()) { <app-editor /> }' })
    class Shell extends Page {
      readonly label = label;
    }
    connect = author;
    expect((await close(Shell)).text()).toBe('ann: draft');
  });
});

describe("a fire from a service's ngOnDestroy", () => {
  @Injectable()
  class Drafts implements OnDestroy {
    readonly type = injectEvent(notes, noteTyped);
    readonly ports = connect();

    ngOnDestroy() {
      this.type('draft');
    }
  }

  it('runs a trigger that leaves with the same injector', async () => {
    const route = childInjector([provideTriggers(notes), provideReactors(Drafts)]);
    runtime().registerAction(notes, 'save', save);
    route.destroy();
    await settle();
    expect(save.calls).toEqual(['draft']);
    expect(runtime().getTrigger(notes)).toBeUndefined();
  });

  it('reaches its reactor when the whole app is destroyed', () => {
    connect = () => injectAction(notes, 'save', save);
    provide(provideReactors(Drafts));
    runtime();
    TestBed.resetTestingModule();
    expect(save.calls).toEqual(['draft']);
  });
});

describe('what waits when an owner is destroyed', () => {
  const autosave = (scope?: string) =>
    notesRule({
      scope,
      handler: ({ event, actions }) => actions.debounce(60_000).save(event.payload),
    });

  it.each([
    ['its reactor', undefined, []],
    ['its scope', 'chat', [provideTriggerScope('chat')]],
  ])('goes out, if debounced, as %s leaves', async (_, scope, providers) => {
    const owner = owned(
      () => injectAction(autosave(scope), 'save', save),
      childInjector(providers),
    );
    runtime().fireSync(noteTyped, 'old');
    runtime().fire(noteTyped, 'new');
    owner.destroy();
    await settle();
    expect(save.calls).toEqual(['new']);
  });

  it('goes out, if debounced, as its provided trigger leaves', async () => {
    const rule = autosave();
    const route = childInjector([provideTriggers(rule)]);
    runtime().registerAction(rule, 'save', save);
    runtime().fire(noteTyped, 'a');
    route.destroy();
    await settle();
    expect(save.calls).toEqual(['a']);
  });

  it('goes out, if debounced, before the app ends', () => {
    runtime().registerAction(autosave(), 'save', save);
    runtime().fire(noteTyped, 'a');
    TestBed.resetTestingModule();
    expect(save.calls).toEqual(['a']);
  });

  it.each([
    ['queue', false, []],
    ['take-latest', undefined, []],
    ['take-latest', true, ['a']],
  ] as const)('under %s, debounced with flush: %p, sends %p', async (concurrency, flush, sent) => {
    const rule = notesRule({
      concurrency,
      handler: ({ event, actions }) => actions.debounce(60_000, { flush }).save(event.payload),
    });
    const owner = owned(() => injectAction(rule, 'save', save));
    runtime().fire(noteTyped, 'a');
    owner.destroy();
    await settle();
    expect(save.calls).toEqual(sent);
  });
});
