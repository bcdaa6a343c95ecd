import { Component, inject, Injectable, input, signal } from '@angular/core';
import {
  injectAction,
  injectCondition,
  injectEvent,
  injectTriggerScope,
  provideTriggerScope,
  TriggerScope,
} from 'ngx-triggery';
import { Subject } from 'rxjs';
import { childInjector, inRoot, mount, owned, runtime, settle, take } from './harness';
import { notes, notesRule, pause, recorder, sign } from './rules';

const chat = notesRule({ id: 'chat', scope: 'chat', required: ['author'], handler: sign });

@Component({ selector: 'app-composer', template: '{{ last }}' })
class Composer {
  readonly author = input.required<string>();
  readonly type = injectEvent(chat, 'typed');
  readonly scope = injectTriggerScope();
  last = '';

  constructor() {
    injectCondition(chat, 'author', this.author);
    injectAction(chat, 'save', (text) => (this.last = `[${text}]`));
    composers.push(this);
  }
}

let composers: Composer[];
beforeEach(() => (composers = []));

@Component({
  selector: 'app-panel',
  imports: [Composer],
  providers: [provideTriggerScope('chat')],
  template: '<app-composer [author]="author()" />',
})
class Panel {
  readonly author = input.required<string>();
}

@Component({
  selector: 'app-frame',
  providers: [provideTriggerScope('chat')],
  template: '<ng-content />',
})
class Frame {}

abstract class TwoPanels {
  readonly authors = signal(['ann', 'bob']);
  readonly id = 'chat';
}

@Component({
  imports: [Panel],
  template: '@for (author of authors(); track author) { <app-panel [author]="author" /> }',
})
class ByProvider extends TwoPanels {}

@Component({
  imports: [Composer, Frame],
  template: `@for (author of authors(); track author) {
    <app-frame><app-composer [author]="author" /></app-frame>
  }`,
})
class ByProjection extends TwoPanels {}

@Component({
  imports: [Composer, TriggerScope],
  template: `@for (author of authors(); track author) {
    <section triggerScope="chat"><app-composer [author]="author" /></section>
  }`,
})
class ByAttribute extends TwoPanels {}

@Component({
  imports: [Composer, TriggerScope],
  template: `@for (author of authors(); track author) {
    <app-composer [triggerScope]="id" [author]="author" />
  }`,
})
class ByBinding extends TwoPanels {}

describe.each([ByProvider, ByProjection, ByAttribute, ByBinding])('two instances, %p,', (type) => {
  it("don't hear each other", async () => {
    const page = await mount(type);
    composers[0]!.type('one');
    await settle();
    expect(page.text()).toBe('[ann: one]');
    composers[1]!.scope!.fire('typed', 'two');
    await settle();
    expect(page.text()).toBe('[ann: one][bob: two]');
  });

  it('both hear the outside, each with its own conditions', async () => {
    const page = await mount(type);
    inRoot(() => injectEvent(chat, 'typed'))('all');
    await settle();
    expect(page.text()).toBe('[ann: all][bob: all]');
  });

  it('are both heard by an unscoped trigger', async () => {
    const save = recorder();
    runtime().registerAction(notes, 'save', save);
    await mount(type);
    for (const composer of composers) composer.type(composer.author());
    await settle();
    expect(save.calls).toEqual(['ann', 'bob']);
  });

  it('end apart, with their disposable timers and requests', async () => {
    const requests = { ann: new Subject<void>(), bob: new Subject<void>() };
    const shown = recorder();
    const slow = notesRule({
      id: 'slow',
      scope: 'chat',
      concurrency: 'take-latest',
      handler({ conditions, actions }) {
        actions.debounce(0).show(conditions.author!);
        return requests[conditions.author as 'ann' | 'bob'];
      },
    });
    runtime().registerAction(slow, 'show', shown, { scope: 'chat' });
    const page = await mount(type);
    for (const { scope, author } of composers) scope!.registerCondition(slow, 'author', author);
    runtime().fireSync('typed', 'all');
    page.instance.authors.set(['bob']);
    page.ref.changeDetectorRef.detectChanges();
    await pause(5);
    expect([requests.ann.observed, requests.bob.observed]).toEqual([false, true]);
    expect(shown.calls).toEqual(['bob']);
  });
});

describe('the scope option', () => {
  const panel = (parent?: ReturnType<typeof childInjector>, id = 'chat') =>
    childInjector([provideTriggerScope(id)], parent);

  it('lets a root service give every instance a default', async () => {
    @Injectable({ providedIn: 'root' })
    class Session {
      readonly token = injectCondition(chat, 'author', () => 'root', { scope: 'chat' });
    }
    const save = recorder();
    owned(() => [inject(Session), injectAction(chat, 'save', save)], panel());
    owned(
      () => [injectCondition(chat, 'author', () => 'own'), injectAction(chat, 'save', save)],
      panel(),
    );
    await runtime().fire('typed', 'hi');
    expect(save.calls).toEqual(['root: hi', 'own: hi']);
  });

  it("reaches an unscoped trigger from inside a scope with '', and warns without", async () => {
    const [right, wrong] = [recorder(), recorder()];
    const injector = panel();
    injectAction(notes, 'save', right, { injector, scope: '' });
    injectAction(notes, 'save', wrong, { injector });
    await runtime().fire('typed', 'a');
    expect([right.calls, wrong.calls]).toEqual([['a'], []]);
    expect(take('warnings')).toEqual([expect.stringContaining("{ scope: '' }")]);
  });

  it("lets an emitter with '' reach its siblings", async () => {
    const page = await mount(ByProvider);
    injectEvent(chat, 'typed', { injector: panel(), scope: '' })('hi');
    await settle();
    expect(page.text()).toBe('[ann: hi][bob: hi]');
  });

  it('names an outer instance from inside an inner one', async () => {
    const save = recorder();
    const injector = panel(panel(), 'thread');
    injectCondition(chat, 'author', () => 'ann', { injector, scope: 'chat' });
    injectAction(chat, 'save', save, { injector, scope: 'chat' });
    const sibling = panel();
    await injectEvent(chat, 'typed', { injector: sibling }).settled('theirs');
    await injectEvent(chat, 'typed', { injector }).settled('ours');
    expect(save.calls).toEqual(['ann: ours']);
  });
});

describe('injectTriggerScope', () => {
  it('gives the nearest instance, or the nearest with an id, or null', () => {
    const outer = childInjector([provideTriggerScope('chat')]);
    const injector = childInjector([provideTriggerScope('thread')], outer);
    const ids = [undefined, 'chat', 'other', ''].map(
      (scope) => injectTriggerScope({ injector, scope })?.id,
    );
    expect(ids).toEqual(['thread', 'chat', undefined, undefined]);
    expect(inRoot(() => injectTriggerScope())).toBeNull();
  });

  it('can be the parent of an instance made by hand, and can end early', async () => {
    const page = await mount(ByProvider);
    const inner = runtime().createScope('thread', composers[0]!.scope!);
    inner.fire('typed', 'inner');
    await settle();
    composers[0]!.scope!.dispose();
    runtime().fire('typed', 'all');
    await settle();
    expect(page.text()).toBe('[ann: inner][bob: all]');
  });
});

describe('provideTriggerScope', () => {
  it.each(['', undefined, 1])('refuses the id %p', (id) => {
    const enter = () =>
      injectTriggerScope({ injector: childInjector([provideTriggerScope(id as never)]) });
    expect(enter).toThrow(/^\[ngx-triggery\].*scope id/);
  });
});
