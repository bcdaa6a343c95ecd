import { Component, input, signal } from '@angular/core';
import {
  createTrigger,
  defineEvent,
  defineTrigger,
  injectEvent,
  injectEventFrom,
  injectTask,
  TriggerEvent,
  typed,
} from 'ngx-triggery';
import { injectDomEvent } from 'ngx-triggery/dom';
import { injectSocketIoEvent, injectWebSocketEvent } from 'ngx-triggery/socket';
import { createTestRuntime } from 'ngx-triggery/testing';
import { EventEmitter } from 'node:events';
import { Subject } from 'rxjs';
import { inRoot, mount, owned, runtime, settle, take } from '../harness';
import { add, drain, go, message, stop } from './kit';

let heard: unknown[];
const listener = defineTrigger({
  id: 'listener',
  events: [go, stop],
  handler: ({ event }) => void heard.push(event.name === go.name ? event.payload : event.name),
});
beforeEach(() => (heard = []));

describe('defineEvent', () => {
  it('gives an immutable value with its name', () => {
    expect(go).toEqual({ name: 'go' });
    expect(Object.isFrozen(go)).toBe(true);
  });

  it('refuses a bad name or payload, and says what to pass', () => {
    expect(() => defineEvent('')).toThrow(/event name.*non-empty string/);
    expect(() => defineEvent('a', typed as never)).toThrow(/payload of event "a".*typed<T>\(\)/);
  });

  it('is routed by its name, to and from the schema form', async () => {
    const handler = jest.fn();
    add(createTrigger<{ events: { go: string } }>({ id: 'schema', events: ['go'], handler }));
    add(listener);
    await runtime().fire(go, 'a');
    await runtime().fire('go', 'b');
    expect([heard, handler.mock.calls.length]).toEqual([['a', 'b'], 2]);
  });

  it('reports the fire of a second definition of a name, which reaches nobody', async () => {
    add(listener);
    const twin = defineEvent('go', typed<string>());
    await runtime().fire(go, 'a');
    await runtime().fire(twin, 'b');
    expect([heard, take('errors')]).toEqual([['a'], [message(/"go"/)]]);
  });
});

describe("an event's definition", () => {
  it('is fired by a runtime, a scope instance and a test runtime, now or later', async () => {
    add(listener);
    const test = createTestRuntime({ triggers: [listener] });
    for (const [index, from] of [runtime(), runtime().createScope('chat'), test].entries()) {
      from.fireSync(go, `now ${index}`);
      expect(heard.splice(0)).toEqual([`now ${index}`]);
      expect(await from.fire(stop)).toBe('completed');
      expect(heard.splice(0)).toEqual(['stop']);
    }
  });

  it('adds no trigger in injectEvent, which has the three ways to fire', async () => {
    const emit = inRoot(() => injectEvent(go));
    expect(runtime().graph().triggers).toEqual([]);
    add(listener);
    emit('a');
    emit.sync('b');
    expect(await emit.settled('c')).toBe('completed');
    expect(heard).toEqual(['a', 'b', 'c']);
  });

  it('adds the trigger that it is named through', async () => {
    await inRoot(() => injectEvent(listener, go)).settled('a');
    expect(heard).toEqual(['a']);
  });

  it('is fired by an Observable, the DOM and sockets, until their owner ends', async () => {
    add(listener);
    const [values, element, emitter] = [new Subject<string>(), document.body, new EventEmitter()];
    const owner = owned(() => {
      injectEventFrom(go, values);
      injectDomEvent(go, element, 'keydown', { map: (event) => event.key });
      injectWebSocketEvent(stop, element, 'open');
      injectSocketIoEvent(go, emitter, 'said');
    });
    for (const round of ['', ' again']) {
      values.next(`value${round}`);
      element.dispatchEvent(new KeyboardEvent('keydown', { key: 'k' }));
      element.dispatchEvent(new Event('open'));
      emitter.emit('said', 'hello');
      await drain();
      if (!round) owner.destroy();
    }
    expect(heard).toEqual(['value', 'k', 'stop', 'hello']);
  });

  it('is heard by a task', async () => {
    inRoot(() =>
      injectTask((text: string) => heard.push(text.length), { concurrency: 'queue', events: [go] }),
    );
    await runtime().fire(go, 'abc');
    expect(heard).toEqual([3]);
  });

  it('is fired by the directive', async () => {
    add(listener);
    @Component({
      imports: [TriggerEvent],
      template: `<button [triggerEvent]="go" triggerEventPayload="a">Go</button
        ><i [triggerEvent]="stop"></i>`,
    })
    class Page {
      readonly go = go;
      readonly stop = stop;
    }
    const page = await mount(Page);
    await page.click('button');
    await page.click('i');
    expect(heard).toEqual(['a', 'stop']);
  });

  it('is needed by the directive, unless it has a name', async () => {
    @Component({ imports: [TriggerEvent], template: `<button [triggerEvent]="rule">Go</button>` })
    class Page {
      readonly rule = listener;
    }
    await mount(Page);
    expect(take('errors')).toEqual([message(/triggerEventName.*name one of its events/)]);
  });
});

describe('injectEventFrom with a signal', () => {
  it('fires the present value, then each change, until its token ends it', async () => {
    add(listener);
    const text = signal('a');
    const token = inRoot(() => injectEventFrom(go, text));
    for (const next of ['b', 'b', 'c']) {
      await settle();
      text.set(next);
    }
    token.unregister();
    await settle();
    expect(heard).toEqual(['a', 'b']);
  });

  it('waits for an input to be set', async () => {
    add(listener);
    @Component({ selector: 'app-book', template: '' })
    class Book {
      readonly id = input.required<string>();
      readonly token = injectEventFrom(go, this.id);
    }
    @Component({ imports: [Book], template: '<app-book id="7" />' })
    class Page {}
    await mount(Page);
    expect(heard).toEqual(['7']);
  });
});
