import {
  ChangeDetectionStrategy,
  ChangeDetectorRef,
  Component,
  computed,
  inject,
  InjectionToken,
  signal,
  type OnDestroy,
} from '@angular/core';
import {
  backOff,
  defineLane,
  defineTrigger,
  injectEvent,
  injectStatus,
  injectTask,
  provideTriggerScope,
} from 'ngx-triggery';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { EMPTY } from 'rxjs';
import { add, answered, drain, fireAll, go, history, stateOf, stop } from '../define/kit';
import { childInjector, inRoot, mount, owned, runtime, settle, take } from '../harness';
import { api, clock, describeInApp, log, note, OWED, serverError } from '../laws/app';
import { component } from '../laws/pages';
import { describeRules, key, states, task, trigger, type Make } from './kit';

const ids = () =>
  runtime()
    .graph()
    .triggers.map(({ id }) => id);

describeInApp('calling a task', () => {
  it('starts it at once, and returns nothing', () => {
    expect(task()('a')).toBeUndefined();
    expect(api.open()).toEqual(['a']);
  });

  it('never throws: a failure is reported once, and is in its status', () => {
    const boom = new Error('boom');
    const save = task({}, () => {
      throw boom;
    });
    save('a');
    expect([save.error(), take('errors')]).toEqual([boom, [boom]]);
  });

  it('does not throw if its key does', () => {
    const save = task({ key: (payload) => JSON.parse(payload) });
    save('a');
    expect([api.sent(), take('errors').length, states(save)]).toEqual([[], 1, ['a failed']]);
  });

  it('from inside a run starts it as soon as that handler yields', () => {
    const inner = task({}, note);
    task({}, () => {
      inner('inner');
      note(`outer, pending: ${inner.pending()}`);
    })('a');
    expect(log).toEqual(['outer, pending: true', 'inner']);
  });

  it('from inside its own run, under exhaust, goes after that run', async () => {
    const poll = task({ concurrency: 'exhaust' }, (payload) => {
      if (payload === '1') poll('2');
      return api.put(payload);
    });
    poll('1');
    await api.answer('1');
    expect(api.open()).toEqual(['2']);
  });

  it('from a computed tracks nothing that the handler reads, and may write', () => {
    const [read, written] = [signal(0), signal('')];
    const save = task({}, (payload) => written.set(payload + read()));
    const caller = computed(() => [save('a')]);
    const first = caller();
    read.set(1);
    expect(caller()).toBe(first);
    expect(written()).toBe('a0');
  });

  it('in ngOnDestroy does the work, and does not wait for the debounce', async () => {
    @Component({ template: '' })
    class Editor implements OnDestroy {
      readonly save = injectTask(api.put, { concurrency: 'keep-latest', debounce: 500 });

      ngOnDestroy() {
        this.save('last');
      }
    }
    const opening = mount(Editor);
    await clock.advanceAsync(10);
    (await opening).ref.destroy();
    await drain();
    await api.answer('last');
    expect(ids()).toEqual([]);
  });

  it('gives its outcome with `result`, which never rejects', async () => {
    const save = task({ concurrency: 'take-every' }, (text) => (text ? api.put(text) : EMPTY));
    const results = Promise.all(['a', 'b', ''].map((text) => save.result(text)));
    await api.answer('a');
    await api.fail('b');
    expect(await results).toEqual([
      { outcome: 'completed', value: 'A' },
      { outcome: 'errored', error: serverError },
      { outcome: 'skipped', reason: 'no-value' },
    ]);
    expect(take('errors')).toEqual([serverError]);
  });

  it('works with members that were taken off it', async () => {
    const { result, cancel, pending } = task();
    const ending = result('a');
    expect(pending()).toBe(true);
    cancel();
    expect([(await ending).outcome, api.open()]).toEqual(['aborted', []]);
  });

  it('keeps an order for each instance', () => {
    task({ id: 'save' })('a1');
    task({ id: 'save' })('a2');
    expect(api.open()).toEqual(['a1', 'a2']);
  });
});

describeInApp("a task's options and context", () => {
  it('`key` applies the policy to each key apart', () => {
    const save = task({ key });
    ['a1', 'a2', 'b1'].forEach((edit) => save(edit));
    expect(api.open()).toEqual(['a1', 'b1']);
  });

  it('`when` is given the event, and `limit`, `cancelOn` and `timeout` apply', async () => {
    const save = task({
      when: ({ event }) => event.payload !== 'no',
      limit: 2,
      cancelOn: [stop],
      timeout: 100,
    });
    ['no', 'a', 'b', 'c'].forEach((text) => save(text));
    expect(api.open()).toEqual(['a', 'b']);
    await runtime().fire(stop);
    save('d');
    await clock.advanceAsync(100);
    expect([api.open(), api.sent()]).toEqual([[], ['a', 'b', 'd']]);
    expect(take('errors')).toEqual([expect.objectContaining({ name: 'TimeoutError' })]);
  });

  it('the handler gets a signal and `fire`', async () => {
    task({ events: [answered] }, note);
    const ask = task({}, (text, { signal, fire }) => {
      signal.addEventListener('abort', () => note('aborted'));
      fire(answered, text);
      return api.put(text);
    });
    ask('a');
    await drain();
    ask.cancel();
    expect(log).toEqual(['a', 'aborted']);
  });

  it('names its rule and its event after its id, which need not be unique', () => {
    [{ id: 'save' }, { id: 'save' }, {}].forEach((options) => task(options, note)('a'));
    expect(ids()).toEqual(['save', 'save#2', 'task#1']);
    expect(
      runtime()
        .getInspectorBuffer()
        .map(({ eventName }) => eventName),
    ).toEqual(['task:task#1', 'task:save#2', 'task:save']);
  });

  it("does not take a trigger's id", () => {
    trigger({ id: 'save' });
    task({ id: 'save' });
    expect(ids()).toEqual(['save', 'save#1']);
  });
});

describeInApp('a task with `events`', () => {
  it('is run by their payloads too, in one order with its calls', async () => {
    const save = task({ events: [go] }, note);
    runtime().fire(go, 'fired');
    save('called');
    expect(log).toEqual(['fired', 'called']);
  });

  it('hears what was fired before its owner left, and nothing after', async () => {
    const first = task({ events: [go] }, (text) => note(`first ${text}`));
    task({ events: [go] }, (text) => note(`second ${text}`));
    runtime().fire(go, 'a');
    first.leave();
    await fireAll('b');
    expect([log, ids()]).toEqual([['first a', 'second a', 'second b'], ['task#2']]);
  });

  it("hears its own scope instance and the outside, and its siblings only with scope: ''", async () => {
    const [left, right] = [0, 1].map(() => childInjector([provideTriggerScope('panel')]));
    const all: string[] = [];
    task({ events: [go] }, note, left);
    task({ events: [go], scope: '' }, (text) => all.push(text), left);
    injectEvent(go, { injector: left })('left');
    injectEvent(go, { injector: right })('right');
    await fireAll('outside');
    expect(log).toEqual(['left', 'outside']);
    expect(all).toEqual(['left', 'right', 'outside']);
  });

  it('fires from its scope instance', async () => {
    const [left, right] = [0, 1].map(() => childInjector([provideTriggerScope('panel')]));
    task({ events: [go] }, () => note('left'), left);
    task({ events: [go] }, () => note('right'), right);
    task({}, (text, { fire }) => fire(go, text), left)('a');
    await drain();
    expect(log).toEqual(['left']);
  });
});

describeInApp("when a task's owner has left", () => {
  it.each(OWED)('its run finishes under %s, and then its rule is gone', async (concurrency) => {
    const save = task({ concurrency });
    save('a');
    save.leave();
    await drain();
    await api.answer('a');
    expect([save.value(), ids()]).toEqual(['A', []]);
  });

  it('its run is aborted under take-latest', async () => {
    const search = task({ concurrency: 'take-latest' });
    search('a');
    search.leave();
    await drain();
    expect([history(), api.open()]).toEqual([['a aborted:disposed'], []]);
  });

  it('a call still does its work in order, injects from there, and shows in its status', async () => {
    const { value: save, destroy } = component(() =>
      injectTask((text: string) => inject(ChangeDetectorRef) && api.put(text), {
        concurrency: 'queue',
      }),
    );
    save('a');
    destroy();
    await drain();
    save('b');
    expect(states(save)).toEqual(['a running', 'b waiting']);
    await api.answer('a');
    await api.answer('b');
    save('c');
    await api.answer('c');
    expect([save.value(), ids()]).toEqual(['C', []]);
  });

  it('a failure can still be retried', async () => {
    const save = task();
    save('a');
    save.leave();
    await api.fail('a');
    save.retry();
    await api.answer('a');
    expect([await stateOf(save.flush()), take('errors'), ids()]).toEqual([true, [serverError], []]);
  });
});

describeRules('`meta.idempotencyKey`', (make) => {
  it('is unique to a fire and a rule', async () => {
    const keep: Parameters<Make>[1] = (_, { meta }) => note(meta.idempotencyKey);
    make({ events: [go] }, keep);
    make({ events: [go] }, keep);
    await fireAll('a', 'a');
    expect(new Set(log).size).toBe(4);
  });
});

describe('a task in a component', () => {
  it('injects from it, and with `events` refreshes its view', async () => {
    const PREFIX = new InjectionToken<string>('prefix');
    @Component({
      template: '{{ label }}',
      providers: [{ provide: PREFIX, useValue: '> ' }],
      changeDetection: ChangeDetectionStrategy.OnPush,
    })
    class Echo {
      label = '';
      readonly echo = injectTask((text: string) => (this.label = inject(PREFIX) + text), {
        concurrency: 'queue',
        events: [go],
      });
    }
    const view = await mount(Echo);
    runtime().fire(go, 'a');
    await settle();
    expect(view.text()).toBe('> a');
  });

  it('is collected with it, once its work is done', async () => {
    setFlagsFromString('--expose-gc');
    const lane = defineLane({ limit: 2 });
    const watched: WeakRef<object>[] = [];
    const saving = inRoot(() => injectStatus(lane));
    @Component({ selector: 'app-row', template: '{{ save.pending("a") }}' })
    class Row {
      readonly save = injectTask(async (text: string) => text + typeof this, {
        concurrency: 'keep-latest',
        key,
        lane,
        debounce: 60_000,
        retry: backOff(),
        events: [go],
      });

      constructor() {
        watched.push(new WeakRef(this));
        this.save('a1');
      }
    }
    @Component({ imports: [Row], template: '@for (id of ids(); track id) { <app-row /> }' })
    class Table {
      readonly ids = signal([...Array(20).keys()]);
    }
    const table = await mount(Table);
    table.instance.ids.set([]);
    await settle();
    (runInNewContext('gc') as () => void)();
    expect([watched.length, saving.pending(), ids()]).toEqual([20, false, []]);
    // Angular keeps the latest view for its own debugging.
    expect(watched.filter((row) => row.deref()).length).toBeLessThanOrEqual(1);
  });
});

describe('a wrong option', () => {
  const lane = defineLane();
  const make = (options: object) => () =>
    inRoot(() => injectTask(note, { id: 'save', concurrency: 'queue', ...options }));
  const define = (options: object) => () =>
    add(defineTrigger({ id: 'save', events: [go], handler: () => undefined, ...options }));
  const shared: [string, object, RegExp][] = [
    ['debounce', { debounce: -1 }, /Pass a number of ms/],
    ['debounce', { debounce: Infinity }, /Pass a number of ms/],
    ['debounce', { debounce: '300' }, /Pass a number of ms/],
    ['retry', { retry: 3 }, /Pass backOff\(\) or untilReachable\(\)/],
    ['retry', { retry: backOff }, /Pass backOff\(\) or untilReachable\(\)/],
    ['lane', { lane: 'rows' }, /Pass what defineLane\(\) returned/],
    ['limit', { lane, limit: 2 }, /defineLane\(\{ limit \}\)/],
    ['concurrency', { concurrency: 'switch' }, /Use one of/],
    ['timeout', { timeout: Infinity }, /Pass a number of ms/],
  ];
  const notInLanes = ['take-latest', 'take-every', 'exhaust', 'share'];

  it.each(shared)('"%s" in %p is refused with the fix', (field, options, fix) => {
    for (const use of [make(options), define(options)]) {
      expect(use).toThrow(new RegExp(`"${field}".*${fix.source}`));
    }
    expect(ids()).toEqual([]);
  });

  it.each(notInLanes)('%s with a lane is refused with the fix', (concurrency) => {
    expect(make({ lane, concurrency })).toThrow(/use 'queue' or 'keep-latest'/);
    expect(define({ lane, concurrency })).toThrow(/use 'queue' or 'keep-latest'/);
  });

  it.each<[object, RegExp]>([
    [{ concurrency: undefined }, /"concurrency".*'take-latest' for a read/],
    [{ key: 'id' }, /"key".*\(row\) => row.id/],
    [{ events: go }, /"events".*Pass an array/],
    [{ events: [undefined] }, /"events".*circular import/],
    [{ concurrencyKey: key }, /"concurrencyKey".*has "key"/],
    [{ transfer: true, id: undefined }, /"transfer" needs an id/],
  ])('of a task, %p, is refused with the fix', (options, fix) => {
    expect(make(options)).toThrow(fix);
  });

  it('a handler that is no function is refused', () => {
    const use = () => injectTask({} as never, { concurrency: 'queue' });
    expect(() => inRoot(use)).toThrow(/Pass a function first/);
  });

  it('`transfer` is refused with a scope, and for an id that a living task has', () => {
    expect(define({ transfer: true, scope: 'page' })).toThrow(/"transfer".*concurrencyKey/);
    const first = owned(() =>
      injectTask(note, { id: 'save', concurrency: 'queue', transfer: true }),
    );
    expect(make({ transfer: true })).toThrow(/two living tasks are "save"/);
    first.destroy();
    expect(make({ transfer: true })).not.toThrow();
  });

  it.each([0, 1.5, NaN])("a lane's limit of %p is refused", (limit) => {
    expect(() => defineLane({ limit })).toThrow(/"limit".*whole number/);
  });

  describe('in production', () => {
    const flags = globalThis as { ngDevMode?: unknown };
    let before: unknown;
    beforeEach(() => {
      before = flags.ngDevMode;
      flags.ngDevMode = false;
    });
    afterEach(() => (flags.ngDevMode = before));

    it.each(shared)('"%s" in %p is refused by name', (field, options) => {
      expect(make(options)).toThrow(`"${field}"`);
      expect(define(options)).toThrow(`"${field}"`);
    });

    it('so are a lane with another policy, no policy, and `transfer` with a scope', () => {
      for (const concurrency of notInLanes) expect(make({ lane, concurrency })).toThrow('"lane"');
      expect(make({ concurrency: undefined })).toThrow('"concurrency"');
      expect(define({ transfer: true, scope: 'page' })).toThrow('"transfer"');
    });
  });
});
