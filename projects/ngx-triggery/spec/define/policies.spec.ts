import { inject, Injectable } from '@angular/core';
import {
  createTrigger,
  defineTrigger,
  injectEvent,
  injectTrigger,
  provideTriggery,
  sleep,
  typed,
  withMiddleware,
} from 'ngx-triggery';
import type { Concurrency } from 'ngx-triggery';
import { inRoot, provide, runtime, take } from '../harness';
import { boom, explode } from '../rules';
import { add, drain, fireAll, go, history, server, stateOf, stop, useClock } from './kit';

let api: ReturnType<typeof server>;
beforeEach(() => (api = server()));

interface Settings {
  concurrency?: Concurrency;
  limit?: number;
  timeout?: number;
  scope?: string;
  keyed?: boolean;
  when?: (context: { event: { payload: string } }) => boolean;
}

/** Asks the server for the payload. With `keyed`, its first letter is the key. */
function loader({ keyed, concurrency = 'take-latest', ...settings }: Settings = {}) {
  return add(
    defineTrigger({
      id: 'load',
      events: [go],
      cancelOn: [stop],
      concurrency,
      concurrencyKey: keyed ? ({ payload }) => payload[0]! : undefined,
      actions: { load: api.request },
      handler: ({ event, actions }) => actions.load(event.payload),
      ...settings,
    }),
  );
}

describe('when', () => {
  it('is asked before the policy, so an ignored event cancels nothing', async () => {
    loader({ when: ({ event }) => event.payload !== 'ignored' });
    await fireAll('a', 'ignored');
    await api.answer('a');
    expect(history()).toEqual(['ignored skipped:when', 'a completed']);
  });

  it('makes an ignored event wait for nothing', async () => {
    loader({ concurrency: 'queue', when: ({ event }) => event.payload !== 'ignored' });
    await fireAll('a');
    expect(await stateOf(runtime().fire(go, 'ignored'))).toBe('skipped');
  });

  it('keeps what it read for the run, while the rest is read at its turn', async () => {
    @Injectable({ providedIn: 'root' })
    class Counter {
      count = 0;
    }
    const count = () => inject(Counter).count;
    const seen: unknown[] = [];
    add(
      defineTrigger({
        id: 'rule',
        events: [go],
        concurrency: 'queue',
        conditions: { early: count, late: count },
        required: ['late'],
        when: ({ conditions }) => conditions.early >= 0,
        handler: ({ event, conditions }) => (
          seen.push({ ...conditions }),
          api.request(event.payload)
        ),
      }),
    );
    await fireAll('a', 'b');
    inRoot(() => inject(Counter).count++);
    await api.answer('a');
    expect(seen).toEqual([
      { early: 0, late: 0 },
      { early: 0, late: 1 },
    ]);
  });

  it('skips the run if it reads a required condition that is missing', async () => {
    const conditions = { user: (): { name: string } | null => null };
    add(
      defineTrigger({
        id: 'rule',
        events: [go],
        conditions,
        required: ['user'],
        when: ({ conditions }) => !!conditions.user.name,
        handler: explode,
      }),
    );
    await fireAll('a');
    expect(history()).toEqual(['a skipped:missing-required-condition:user']);
  });

  it('fails the run if it throws', async () => {
    loader({ when: explode });
    await fireAll('a');
    expect([history(), take('errors'), api.asked]).toEqual([['a errored'], [boom], []]);
  });
});

describe('keep-latest', () => {
  it('runs one, lets only the newest wait, and aborts those that it displaces', async () => {
    loader({ concurrency: 'keep-latest' });
    await fireAll('a', 'b', 'c', 'd');
    expect(history()).toEqual(['b aborted:superseded-by-latest', 'c aborted:superseded-by-latest']);
    expect(api.asked).toEqual(['a']);
    await api.answer('a');
    expect(api.asked).toEqual(['a', 'd']);
  });
});

describe('share', () => {
  const ask = (...payloads: string[]) => {
    const rule = loader({ concurrency: 'share' });
    return Promise.all(payloads.map(inRoot(() => injectEvent(rule, go)).result));
  };

  it("starts nothing during a run, and gives that run's result", async () => {
    const results = ask('a', 'b', 'c');
    await drain();
    await api.answer('a');
    expect(await results).toEqual(Array(3).fill({ outcome: 'completed', value: 'A' }));
    await fireAll('d');
    expect(api.asked).toEqual(['a', 'd']);
  });

  it('gives each its failure, which is reported once', async () => {
    const results = ask('a', 'b');
    await drain();
    await api.fail('a', boom);
    expect(await results).toEqual(Array(2).fill({ outcome: 'errored', error: boom }));
    expect(take('errors')).toEqual([boom]);
  });
});

describe('limit', () => {
  it('runs so many at once for each key, and the rest in order', async () => {
    loader({ concurrency: 'queue', limit: 2, keyed: true });
    await fireAll('a1', 'a2', 'a3', 'a4', 'b1');
    expect(api.asked).toEqual(['a1', 'a2', 'b1']);
    await api.answer('a2');
    expect(api.asked).toEqual(['a1', 'a2', 'b1', 'a3']);
  });
});

describe('cancelOn', () => {
  it.each<Concurrency>(['take-latest', 'take-every', 'exhaust', 'queue', 'keep-latest', 'share'])(
    'ends all runs under %s, and later fires run as usual',
    async (concurrency) => {
      loader({ concurrency });
      const fired = ['a', 'b'].map((payload) => runtime().fire(go, payload));
      await drain();
      const asked = [...api.asked];
      runtime().fire(stop);
      await fireAll('c');
      expect(await Promise.all(fired)).toEqual([
        'aborted',
        concurrency === 'exhaust' ? 'skipped' : 'aborted',
      ]);
      expect(history()).toContainEqual(expect.stringMatching(/aborted:cancelled-by:stop$/));
      expect(api.asked).toEqual([...asked, 'c']);
    },
  );

  it('takes the earlier fires with it when it is fired at once, and ends their runs', async () => {
    loader();
    runtime().fire(go, 'a');
    runtime().fireSync(stop);
    await fireAll('b');
    expect([history(), api.asked]).toEqual([['a aborted:cancelled-by:stop'], ['a', 'b']]);
  });

  it('works in each instance that the event reaches', async () => {
    loader({ scope: 'chat' });
    const scopes = ['left', 'right'].map(() => runtime().createScope('chat'));
    for (const [index, scope] of scopes.entries()) scope.fireSync(go, `${index}`);
    await scopes[1]!.fire(stop);
    expect(history()).toEqual(['1 aborted:cancelled-by:stop']);
    await runtime().fire(stop);
    expect(history()).toHaveLength(2);
  });

  it('lets an event both cancel and start a run', async () => {
    add(
      defineTrigger({
        id: 'rule',
        events: [go],
        cancelOn: [go],
        concurrency: 'queue',
        handler: ({ event }) => api.request(event.payload),
      }),
    );
    await fireAll('a', 'b');
    expect([history(), api.asked]).toEqual([['a aborted:cancelled-by:go'], ['a', 'b']]);
  });

  it('ignores a fire that middleware cancelled, and ends with its trigger', async () => {
    provide(
      provideTriggery(
        withMiddleware({
          name: 'm',
          onFire: ({ eventName }) =>
            eventName === 'stop' ? { cancel: true, reason: 'no' } : undefined,
        }),
      ),
    );
    const rule = loader();
    await fireAll('a');
    await runtime().fire(stop);
    expect(history()).toEqual([]);
    runtime().getTrigger(rule)!.dispose();
    await runtime().fire(stop);
    expect(take('warnings')).toEqual([
      expect.stringContaining('No trigger hears the event "stop"'),
    ]);
  });
});

describe.each([
  ['cancelOn', () => runtime().fireSync(stop), []],
  ["a handle's cancel()", () => runtime().getTrigger('later')!.cancel(), []],
  ["a handle's cancel(key)", () => runtime().getTrigger('later')!.cancel('a'), ['b']],
])('%s', (_, cancel, left) => {
  const clock = useClock();

  it('drops timed calls', async () => {
    add(
      defineTrigger({
        id: 'later',
        events: [go],
        cancelOn: [stop],
        concurrencyKey: ({ payload }) => payload,
        concurrency: 'queue',
        actions: { send: api.request },
        handler: ({ event, actions }) => actions.debounce(10).send(event.payload),
      }),
    );
    await fireAll('a', 'b');
    void cancel();
    await clock.advanceAsync(10);
    expect(api.asked).toEqual(left);
  });
});

describe("a handle's cancel", () => {
  it('ends the runs of one key, those still to be routed too, and keeps the ports', async () => {
    const rule = defineTrigger({
      id: 'rule',
      events: [go],
      concurrency: 'queue',
      concurrencyKey: ({ payload }) => payload[0]!,
      actions: { load: typed<(name: string) => Promise<string>>() },
      handler: ({ event, actions }) => actions.load(event.payload),
    });
    runtime().registerAction(rule, 'load', api.request);
    await fireAll('a1', 'a2', 'b1');
    runtime().fire(go, 'a3');
    runtime().fire(go, 'c1');
    inRoot(() => injectTrigger(rule)).cancel('a');
    await fireAll('a4');
    expect(history()).toEqual(
      ['a1', 'a2', 'a3'].map((name) => `${name} aborted:cancelled-by:handle`),
    );
    expect(api.asked).toEqual(['a1', 'b1', 'c1', 'a4']);
  });
});

describe('timeout', () => {
  const clock = useClock();
  const timedOut = expect.objectContaining({ name: 'TimeoutError' });

  it("counts from a run's start, fails it once, and lets its queue go on", async () => {
    const rule = loader({ concurrency: 'queue', timeout: 100 });
    const [first, second] = ['a', 'b'].map(inRoot(() => injectEvent(rule, go)).result);
    await clock.advanceAsync(100);
    expect(await first).toEqual({ outcome: 'errored', error: timedOut });
    expect(take('errors')).toEqual([timedOut]);
    await clock.advanceAsync(99);
    await api.answer('b');
    await clock.advanceAsync(100);
    expect(await second).toEqual({ outcome: 'completed', value: 'B' });
  });

  it("is its signal's reason, which the handler may throw on", async () => {
    const signals: AbortSignal[] = [];
    add(
      defineTrigger({
        id: 'rule',
        events: [go],
        concurrency: 'queue',
        timeout: 5,
        handler: ({ signal }) => (signals.push(signal), sleep(50, signal)),
      }),
    );
    await fireAll('a');
    await clock.advanceAsync(5);
    expect([signals[0]!.reason, take('errors'), history()]).toEqual([
      timedOut,
      [timedOut],
      ['a errored:timeout'],
    ]);
  });
});

describe('result', () => {
  it("is that trigger's, whoever else hears the event, and settled stays as it is", async () => {
    const rule = add(defineTrigger({ id: 'mine', events: [go], handler: () => 1 }));
    loader();
    add(defineTrigger({ id: 'broken', events: [go], handler: explode }));
    const emit = inRoot(() => injectEvent(rule, 'go'));
    expect(await stateOf(emit.result('a'))).toEqual({ outcome: 'completed', value: 1 });
    expect(await stateOf(emit.settled('b'))).toBe('pending');
    take('errors');
  });

  it('says why there was no run', async () => {
    const rule = defineTrigger({
      id: 'rule',
      events: [go],
      conditions: { user: typed<string>() },
      handler: explode,
    });
    const { result } = inRoot(() => injectEvent(rule, go));
    const handle = runtime().getTrigger(rule)!;
    handle.disable();
    expect(await result('a')).toEqual({ outcome: 'skipped', reason: 'disabled' });
    handle.dispose();
    expect(await result('a')).toEqual({ outcome: 'skipped', reason: 'unheard' });
    take('warnings');
  });

  it('works for the schema form', async () => {
    const rule = createTrigger<{ events: { go: string } }>({
      id: 'schema',
      events: ['go'],
      concurrency: 'take-latest',
      handler: () => api.request('a').then(explode),
    });
    const { result } = inRoot(() => injectEvent(rule, 'go'));
    const [first, second] = [result('a'), result('b')];
    await drain();
    await api.answer('a');
    expect(await first).toEqual({ outcome: 'aborted', reason: 'superseded-by-latest' });
    expect(await second).toEqual({ outcome: 'errored', error: boom });
    take('errors');
  });
});
