import { Component, computed, effect, signal } from '@angular/core';
import {
  injectAction,
  injectActionStream,
  injectCondition,
  injectEvent,
  injectEventFrom,
  provideTriggers,
  provideTriggery,
  TriggerRuntime,
  withIsolation,
  withMiddleware,
} from 'ngx-triggery';
import { defer, Observable, of } from 'rxjs';
import { childInjector, inRoot, mount, provide, runtime, settle } from './harness';
import { gate, idle, notes, notesRule, sign, signed } from './rules';

describe('a fire inside effect()', () => {
  it.each([
    ['the default schedule', signed, false],
    ['sync()', signed, true],
    ['the sync schedule', notesRule({ schedule: 'sync', handler: sign }), false],
  ])('with %s neither loops nor depends on conditions', async (_, rule, sync) => {
    @Component({ template: '{{ saved().join() }}' })
    class Editor {
      readonly text = signal('a');
      readonly author = signal('ann');
      readonly saved = signal<string[]>([]);

      constructor() {
        const type = injectEvent(rule, 'typed');
        injectCondition(rule, 'author', this.author);
        injectAction(rule, 'save', (note) => this.saved.set([...this.saved(), note]));
        effect(() => (sync ? type.sync : type)(this.text()));
      }
    }
    const view = await mount(Editor);
    view.instance.author.set('bob');
    await settle();
    expect(view.text()).toBe('ann: a');
    view.instance.text.set('b');
    await settle();
    expect(view.text()).toBe('ann: a,bob: b');
  });
});

/** Each arranges for the library to call `touch`, and returns the step that makes it do so. */
const paths: Record<string, (touch: () => void) => () => unknown> = {
  'a handler'(touch) {
    runtime().addTrigger(notesRule({ handler: touch }));
    return () => runtime().fireSync('typed');
  },
  'a concurrency key'(touch) {
    runtime().addTrigger(
      notesRule({ concurrencyKey: () => (touch(), 1), handler: () => undefined }),
    );
    return () => runtime().fireSync('typed');
  },
  middleware(touch) {
    provide(provideTriggers(idle), provideTriggery(withMiddleware({ name: 'm', onFire: touch })));
    const { fire } = runtime();
    return () => fire('typed');
  },
  'a subscriber of events$'(touch) {
    runtime().addTrigger(idle);
    runtime().events$.subscribe(touch);
    return () => runtime().fire('typed');
  },
  'a subscriber of an action stream'(touch) {
    runtime().registerAction(notes, 'save', () => undefined);
    inRoot(() => injectActionStream(notes, 'save')).subscribe(touch);
    return () => runtime().fireSync('typed');
  },
  'a source that is subscribed to'(touch) {
    const injector = childInjector();
    const source = defer(() => (touch(), of('a')));
    return () => injectEventFrom(idle, 'typed', source, { injector });
  },
  "a source's teardown"(touch) {
    return inRoot(() => injectEventFrom(idle, 'typed', new Observable(() => touch))).unregister;
  },
  'a last word as its runtime ends'(touch) {
    const injector = childInjector([provideTriggery(withIsolation())]);
    injectAction(notes, 'save', touch, { injector });
    injector.get(TriggerRuntime).fire('typed');
    return () => injector.destroy();
  },
  'the abort listener of a run that is cancelled'(touch) {
    const rule = notesRule({
      handler: ({ signal }) => (signal.addEventListener('abort', touch), gate().promise),
    });
    const handle = runtime().addTrigger(rule);
    runtime().fireSync('typed');
    return () => handle.cancel();
  },
};

describe('dispatch inside a computed', () => {
  it.each(Object.entries(paths))('lets %s read and write signals', (_, arrange) => {
    const count = signal(0);
    const step = jest.fn(arrange(() => count.set(count() + 1)));
    const tracked = computed(step);
    tracked();
    expect(count()).toBe(1);
    count.set(5);
    tracked();
    expect(step).toHaveBeenCalledTimes(1);
  });
});
