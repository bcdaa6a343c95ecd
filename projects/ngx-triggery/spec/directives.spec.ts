import { Component, getDebugNode, signal, type DebugElement } from '@angular/core';
import {
  defineTrigger,
  provideTriggers,
  TriggerAction,
  TriggerCondition,
  TriggerEvent,
  TriggerScope,
  type TriggerRef,
} from 'ngx-triggery';
import { childInjector, mount, runtime, settle, take } from './harness';
import { noteClosed, notesRule, noteTyped, recorder, sign, signed } from './rules';

describe('triggerEvent', () => {
  @Component({
    imports: [TriggerEvent],
    template: `
      <a href="#top" [triggerEvent]="rule" triggerEventName="typed" triggerEventPayload="link"
        >Top</a
      >
      <input
        [triggerEvent]="rule"
        [triggerEventName]="name()"
        [triggerEventPayload]="text()"
        [triggerEventOn]="on()"
      />
    `,
  })
  class Form {
    readonly rule = notesRule({ events: [noteTyped, noteClosed], handler: () => undefined });
    readonly name = signal<'typed' | 'closed'>('typed');
    readonly text = signal('a');
    readonly on = signal('change');
  }

  async function showForm() {
    const fired = recorder();
    runtime().events$.subscribe(({ name, payload }) => fired(`${name} ${payload as string}`));
    const form = await mount(Form);
    const field = form.element.querySelector('input')!;
    return { ...form, fired: fired.calls, send: (event: Event) => field.dispatchEvent(event) };
  }

  it('fires on a click by default, and lets the click go on', async () => {
    const { element, fired } = await showForm();
    const click = new Event('click', { cancelable: true });
    element.querySelector('a')!.dispatchEvent(click);
    expect(fired).toEqual(['typed link']);
    expect(click.defaultPrevented).toBe(false);
  });

  it("answers a test's triggerEventHandler, as (click) does", async () => {
    const { element, fired } = await showForm();
    for (const child of element.children)
      (getDebugNode(child) as DebugElement).triggerEventHandler('click');
    expect(fired).toEqual(['typed link']);
  });

  it('follows its name and payload, with one listener', async () => {
    const { instance, fired, send } = await showForm();
    send(new Event('change'));
    instance.name.set('closed');
    instance.text.set('b');
    await settle();
    send(new Event('change'));
    expect(fired).toEqual(['typed a', 'closed b']);
  });

  it('follows triggerEventOn, which may name a key', async () => {
    const { instance, fired, send } = await showForm();
    instance.on.set('keydown.enter');
    await settle();
    for (const type of ['change', 'click']) send(new Event(type));
    for (const key of ['a', 'Enter']) send(new KeyboardEvent('keydown', { key }));
    expect(fired).toEqual(['typed a']);
  });

  it.each([
    ['window', window],
    ['document', document],
    ['body', document.body],
  ])('listens on %s when the name starts with it', async (prefix, target) => {
    const { instance, ref, fired } = await showForm();
    instance.on.set(`${prefix}:keydown.escape`);
    await settle();
    const press = () => target.dispatchEvent(new KeyboardEvent('keydown', { key: 'Escape' }));
    press();
    ref.destroy();
    press();
    expect(fired).toEqual(['typed a']);
  });

  it('stops when it is destroyed', async () => {
    const { ref, fired, send } = await showForm();
    ref.destroy();
    send(new Event('change'));
    expect(fired).toEqual([]);
  });
});

describe('triggerCondition', () => {
  @Component({
    imports: [TriggerCondition],
    template: `<ng-container
      [triggerCondition]="rule()"
      triggerConditionName="author"
      [triggerConditionValue]="author()"
    />`,
  })
  class Session {
    readonly rule = signal(signed);
    readonly author = signal<string | null>('ann');
  }

  it('gives its latest value, until it is destroyed', async () => {
    const save = recorder();
    runtime().registerAction(signed, 'save', save);
    const { instance, ref } = await mount(Session);
    for (const author of ['ann', null, 'bob']) {
      instance.author.set(author);
      await settle();
      await runtime().fire('typed', 'hi');
    }
    ref.destroy();
    expect(await runtime().fire('typed', 'hi')).toBe('skipped');
    expect(save.calls).toEqual(['ann: hi', 'bob: hi']);
  });

  it('moves to another trigger', async () => {
    const other = notesRule({ id: 'other', events: [noteClosed], required: ['author'] });
    runtime().registerAction(other, 'save', recorder());
    const { instance } = await mount(Session);
    instance.rule.set(other);
    await settle();
    expect([await runtime().fire('typed'), await runtime().fire('closed')]).toEqual([
      'skipped',
      'completed',
    ]);
  });

  it("doesn't take the name back from a later owner when its value changes", async () => {
    const save = recorder();
    const { instance } = await mount(Session);
    runtime().registerAction(signed, 'save', save);
    runtime().registerCondition(signed, 'author', () => 'dialog');
    instance.author.set('bob');
    await settle();
    await runtime().fire('typed', 'hi');
    expect(save.calls).toEqual(['dialog: hi']);
    expect(take('warnings')).toHaveLength(1);
  });
});

describe('triggerAction', () => {
  const nothing = (text: string) => void text;
  const both = defineTrigger({
    id: 'both',
    events: [noteTyped],
    actions: { save: nothing, show: nothing },
    handler({ actions }) {
      actions.save('saved');
      actions.show('shown');
    },
  });

  @Component({
    imports: [TriggerAction],
    template: `<ng-container
      [triggerAction]="rule()"
      [triggerActionName]="name()"
      (triggerActionCall)="log($event)"
    />`,
  })
  class Outlet {
    readonly rule =
      signal<TriggerRef<{ events: object; actions: { save: string; show: string } }>>(both);
    readonly name = signal<'save' | 'show'>('save');
    readonly log = recorder();
  }

  it('owns the action that it names, until it is destroyed', async () => {
    const before = recorder();
    runtime().registerAction(both, 'show', before);
    const { instance, ref } = await mount(Outlet);
    await runtime().fire('typed');
    instance.name.set('show');
    await settle();
    await runtime().fire('typed');
    ref.destroy();
    await runtime().fire('typed');
    expect(instance.log.calls).toEqual(['saved', 'shown']);
    expect(before.calls).toEqual(['shown', 'shown']);
    expect(take('warnings')).toEqual([expect.stringContaining('already has an owner')]);
  });

  it('holds a provided trigger through a change of name, and no longer than it names it', async () => {
    const route = childInjector([provideTriggers(both)]);
    const { instance } = await mount(Outlet);
    const handle = runtime().getTrigger(both);
    route.destroy();
    instance.name.set('show');
    await settle();
    expect(runtime().getTrigger(both)).toBe(handle);
    instance.rule.set(signed);
    await settle();
    expect(runtime().getTrigger(both)).toBeUndefined();
  });

  it('reports a missing trigger, and recovers with the next', async () => {
    const { instance } = await mount(Outlet);
    instance.rule.set(undefined as never);
    await settle();
    expect(String(take('errors'))).toContain('[ngx-triggery]');
    instance.rule.set(both);
    await settle();
    await runtime().fire('typed');
    expect(instance.log.calls).toEqual(['saved']);
  });
});

describe('all four directives', () => {
  it('wire two independent widgets from one template', async () => {
    @Component({
      imports: [TriggerAction, TriggerCondition, TriggerEvent, TriggerScope],
      template: `
        @for (author of ['ann', 'bob']; track author) {
          <section triggerScope="chat">
            <button
              [id]="author"
              [triggerEvent]="chat"
              triggerEventName="typed"
              triggerEventPayload="hi"
            >
              Send
            </button>
            <ng-container
              [triggerCondition]="chat"
              triggerConditionName="author"
              [triggerConditionValue]="author"
            />
            <ng-container
              [triggerAction]="chat"
              triggerActionName="save"
              (triggerActionCall)="log(author + ' got ' + $event)"
            />
          </section>
        }
      `,
    })
    class Page {
      readonly chat = notesRule({ scope: 'chat', handler: sign });
      readonly log = recorder();
    }
    const page = await mount(Page);
    await page.click('#bob');
    expect(page.instance.log.calls).toEqual(['bob got bob: hi']);
  });
});
