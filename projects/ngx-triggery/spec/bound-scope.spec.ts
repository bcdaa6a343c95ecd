import { Component, signal, type Type } from '@angular/core';
import {
  injectAction,
  injectEvent,
  injectTriggerScope,
  provideTriggerScope,
  TriggerScope,
} from 'ngx-triggery';
import { mount, runtime, settle, take } from './harness';
import { gate, noteClosed, notesRule, recorder, unperformed } from './rules';

const chat = notesRule({ id: 'chat', scope: 'chat' });

/** What the child of the scope does in its constructor, before Angular sets the id. */
let construct: () => void;

@Component({ selector: 'app-child', template: '' })
class Child {
  constructor() {
    construct();
  }
}

@Component({ selector: 'app-thread', template: '', providers: [provideTriggerScope('thread')] })
class Thread extends Child {}

@Component({
  imports: [Child, TriggerScope],
  template: '<section [triggerScope]="id()"><app-child /></section>',
})
class Page {
  readonly id = signal('chat');
}

@Component({
  imports: [Thread, TriggerScope],
  template: '<section [triggerScope]="id()"><app-thread /></section>',
})
class NestedPage extends Page {}

async function show<T>(inChild: () => T, page: Type<Page> = Page) {
  let value!: T;
  construct = () => (value = inChild());
  const { instance } = await mount(page);
  return { value, setId: (id: unknown) => (instance.id.set(id as string), settle()) };
}

describe('a bound scope id', () => {
  it("is waited for by a constructor's registrations and fires", async () => {
    const [own, sibling] = [recorder(), recorder()];
    runtime().createScope('chat').registerAction(chat, 'save', sibling);
    const { value: outcome } = await show(() => {
      const type = injectEvent(chat, 'typed');
      type('a');
      type.sync('b');
      injectAction(chat, 'save', own);
      return type.settled('c');
    });
    expect(await outcome).toBe('completed');
    expect([own.calls, sibling.calls]).toEqual([['a', 'b', 'c'], []]);
  });

  it('drops a registration that left before it was set', async () => {
    const save = recorder();
    await show(() => injectAction(chat, 'save', save).unregister());
    await runtime().fire('typed', 'a');
    expect([save.calls, take('errors')]).toEqual([[], [unperformed]]);
  });

  it('ends the instance when it changes, and the helpers move to the next', async () => {
    const save = recorder();
    const slow = notesRule({
      scope: 'chat',
      events: [noteClosed],
      concurrency: 'take-latest',
      handler: () => gate().promise,
    });
    runtime().addTrigger(slow);
    const { value: scope, setId } = await show(() => {
      injectAction(chat, 'save', save);
      return injectTriggerScope()!;
    });
    const outcome = runtime().fireSync('closed');
    await setId('mail');
    expect([scope.id, await outcome]).toEqual(['mail', 'aborted']);
    expect(take('warnings')).toEqual([expect.stringMatching(/"mail".*"chat"/)]);
    await runtime().fire('typed', 'in mail');
    expect(take('errors')).toEqual([unperformed]);
    await setId('chat');
    await runtime().fire('typed', 'in chat');
    expect(save.calls).toEqual(['in chat']);
  });

  it('renews the instances inside it when it changes', async () => {
    const thread = notesRule({ id: 'thread', scope: 'thread' });
    const save = recorder();
    const { value: type, setId } = await show(() => {
      injectAction(thread, 'save', save);
      return injectEvent(thread, 'typed');
    }, NestedPage);
    type('before');
    await setId('mail');
    await type.settled('after');
    expect(save.calls).toEqual(['before', 'after']);
  });

  it.each([Page, NestedPage])('is found by injectTriggerScope({ scope }) in %p', async (page) => {
    const [own, sibling] = [recorder(), recorder()];
    runtime().createScope('chat').registerAction(chat, 'save', sibling);
    const { value: scope } = await show(() => {
      const found = injectTriggerScope({ scope: 'chat' });
      found?.registerAction(chat, 'save', own);
      found?.fire('typed', 'a');
      return found;
    }, page);
    expect(scope?.id).toBe('chat');
    expect([own.calls, sibling.calls]).toEqual([['a'], []]);
  });

  it.each(['', null, undefined])(
    'is reported when it is %p, and a good one mends it',
    async (id) => {
      const save = recorder();
      const { setId } = await show(() => injectAction(chat, 'save', save));
      await setId(id);
      expect(String(take('errors'))).toMatch(/\[ngx-triggery\].*scope id/);
      await setId('chat');
      await runtime().fire('typed', 'a');
      expect(save.calls).toEqual(['a']);
    },
  );
});
