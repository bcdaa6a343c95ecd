import { computed, inject, Injectable, signal } from '@angular/core';
import {
  createTrigger,
  defineTrigger,
  injectEvent,
  retrying,
  sleep,
  waitFor,
  waitUntil,
} from 'ngx-triggery';
import type { RetryOptions } from 'ngx-triggery';
import { createTestRuntime } from 'ngx-triggery/testing';
import { of, Subject, throwError } from 'rxjs';
import { becomesStable, inRoot, runtime, settle, take } from '../harness';
import { boom, explode } from '../rules';
import {
  add,
  answered,
  drain,
  fireAll,
  go,
  history,
  message,
  server,
  stateOf,
  stop,
  useClock,
} from './kit';

/** Starts a run of `body`, which has one action, and gives its result. */
function start(
  body: (signal: AbortSignal, act: () => PromiseLike<unknown>) => unknown,
  action: () => unknown = () => undefined,
) {
  const rule = defineTrigger({
    id: 'rule',
    events: [go],
    cancelOn: [stop],
    concurrency: 'take-latest',
    actions: { action },
    handler: ({ signal, actions }) => body(signal, actions.action),
  });
  return inRoot(() => injectEvent(rule, go)).result('a');
}

const completed = (value?: unknown) => ({ outcome: 'completed', value });
const answer = (payload: string) => ({ name: 'answered', payload });

describe('on abort', () => {
  const where = jest.fn();

  it.each<[string, (signal: AbortSignal) => Promise<unknown>]>([
    ['sleep', (signal) => sleep(54_321, signal)],
    ['waitFor', (signal) => waitFor(answered, signal, { where, timeout: 54_321 })],
    ['waitUntil', (signal) => waitUntil(() => false, signal, { timeout: 54_321 })],
    ['retrying', (signal) => retrying(explode, signal, { delay: 54_321 })],
  ])("%s rejects with the signal's reason, and leaves no timer or listener", async (_, wait) => {
    const [set, clear] = [
      jest.spyOn(globalThis, 'setTimeout'),
      jest.spyOn(globalThis, 'clearTimeout'),
    ];
    const reasons: boolean[] = [];
    void start(async (signal) => {
      for (let round = 0; round < 2; round++)
        await wait(signal).catch((error) => reasons.push(error === signal.reason));
    });
    await drain();
    await runtime().fire(stop);
    await drain();
    const timers = set.mock.results.filter((_, index) => set.mock.calls[index]![1] === 54_321);
    expect([reasons, timers.length]).toEqual([[true, true], 1]);
    expect(clear).toHaveBeenCalledWith(timers[0]!.value);
    runtime().events$.subscribe();
    await runtime().fire(answered, 'late');
    expect(where).not.toHaveBeenCalled();
  });
});

describe('bad input', () => {
  const foreign = new AbortController().signal;

  it.each<[() => unknown, RegExp]>([
    [() => waitFor(answered, foreign), /"signal" for waitFor\(\).*the handler was given/],
    [() => waitUntil(() => true, foreign), /"signal" for waitUntil\(\).*the handler was given/],
    [() => waitFor('answered' as never, foreign), /event for waitFor\(\).*defineEvent/],
    [() => waitUntil(true as never, foreign), /waitUntil\(\).*signal, or a function/],
    [() => sleep(-1, foreign), /"ms" for sleep\(\).*from 0/],
    [() => sleep(1, undefined as never), /"signal" for sleep\(\).*handler's signal/],
    [() => retrying(explode, foreign, { times: 0 }), /"times" for retrying\(\).*1 or more/],
    [() => retrying(explode, foreign, { delay: -1 }), /"delay" for retrying\(\).*from 0/],
    [() => retrying(Promise.resolve() as never, foreign), /attempt for retrying\(\).*function/],
  ])('%p names the field and the fix', (call, error) => expect(call).toThrow(error));

  it('refuses a negative timeout', async () => {
    await start((signal) => waitFor(answered, signal, { timeout: -1 }));
    expect(take('errors')).toEqual([message(/"timeout" for waitFor\(\)/)]);
  });
});

describe('with a test clock', () => {
  const clock = useClock();

  it('sleep gives nothing after its time, in the schema form too', async () => {
    add(
      createTrigger<{ events: { go: string } }>({
        id: 'schema',
        events: ['go'],
        handler: ({ signal }) => sleep(10, signal),
      }),
    );
    await fireAll('a');
    await clock.advanceAsync(9);
    expect(history()).toEqual([]);
    await clock.advanceAsync(1);
    expect(history()).toEqual(['a completed']);
  });

  it('waitFor and waitUntil give null at the timeout', async () => {
    const result = start(async (signal) => [
      await waitFor(answered, signal, { timeout: 10 }),
      await waitUntil(() => 0, signal, { timeout: 10 }),
    ]);
    await clock.advanceAsync(19);
    expect(await stateOf(result)).toBe('pending');
    await clock.advanceAsync(1);
    expect(await result).toEqual(completed([null, null]));
  });

  describe('retrying', () => {
    async function retry(attempt: (n: number) => unknown, options?: RetryOptions) {
      const times: number[] = [];
      const result = start((signal) =>
        retrying((n) => (times.push(clock.now()), attempt(n)), signal, options),
      );
      await clock.advanceAsync(5000);
      return { times, result: await result };
    }

    it('gives the first success of a value, a promise or an Observable', async () => {
      const attempts = [
        explode,
        () => Promise.reject(boom),
        () => throwError(() => boom),
        () => of(1, 2),
      ];
      const outcome = await retry((n) => attempts[n - 1]!(), {
        times: 9,
        delay: (n, error) => (error === boom ? n * 10 : 0),
      });
      expect(outcome).toEqual({ times: [0, 10, 30, 60], result: completed(2) });
    });

    it.each([
      [0, [0, 150, 450]],
      [1, [0, 250, 750]],
    ])(
      'gives the last error after three attempts, doubling from 200 with jitter (%p)',
      async (random, times) => {
        jest.spyOn(Math, 'random').mockReturnValue(random);
        expect(await retry((n) => Promise.reject(n))).toEqual({
          times,
          result: { outcome: 'errored', error: 3 },
        });
        expect(take('errors')).toEqual([3]);
      },
    );

    it('stops at a failure that when turns down', async () => {
      expect(
        (await retry((n) => Promise.reject(n), { delay: 1, when: (error) => error !== 2 })).times,
      ).toEqual([0, 1]);
      take('errors');
    });

    it("keeps an action's failed attempts out of the reports", async () => {
      const action = jest.fn().mockRejectedValueOnce(boom).mockResolvedValue('saved');
      const result = start((signal, act) => retrying(act, signal), action);
      await clock.advanceAsync(300);
      expect(await result).toEqual(completed('saved'));
    });

    it('unsubscribes from the attempt in flight on abort', async () => {
      const response = new Subject();
      void start((signal) => retrying(() => response, signal));
      await drain();
      expect(response.observed).toBe(true);
      await runtime().fire(stop);
      expect(response.observed).toBe(false);
    });
  });
});

describe('waitFor', () => {
  it('gives the next matching event of some, and counts as hearing it', async () => {
    const result = start((signal) =>
      waitFor([go, answered], signal, { where: ({ payload }) => payload !== 'no' }),
    );
    for (const payload of ['no', 'yes']) runtime().fire(answered, payload);
    expect(await result).toEqual(completed(answer('yes')));
    take('warnings');
  });

  it('gives no warning of the event that it takes', async () => {
    const result = start((signal) => waitFor(answered, signal));
    await drain();
    runtime().fire(answered, 'yes');
    expect(await result).toEqual(completed(answer('yes')));
  });

  it("doesn't take the fire that started its run", async () => {
    add(
      defineTrigger({
        id: 'rule',
        events: [go],
        schedule: 'sync',
        concurrency: 'take-latest',
        handler: ({ signal }) => waitFor(go, signal),
      }),
    );
    await fireAll('a');
    expect(history()).toEqual([]);
  });

  it.each(['fire', 'fireSync'] as const)(
    "doesn't miss the answer, by %s, to an action called just before, and takes it once",
    async (method) => {
      let count = 0;
      const result = start(
        async (signal, act) => {
          void act();
          const first = await waitFor(answered, signal);
          await act();
          await sleep(0, signal);
          return [
            first,
            await waitFor(answered, signal),
            await waitFor(answered, signal, { timeout: 0 }),
          ];
        },
        () => void runtime()[method](answered, `${++count}`),
      );
      expect(await result).toEqual(completed([answer('1'), answer('2'), null]));
    },
  );

  it('leaves an event from before that action', async () => {
    const api = server();
    const result = start(async (signal, act) => {
      await act();
      await api.request('pause');
      await act();
      return waitFor(answered, signal, { timeout: 0 });
    });
    await drain();
    await runtime().fire(answered, 'stale');
    await api.answer('pause');
    expect(await result).toEqual(completed(null));
  });

  it('hears what reaches its scope instance', async () => {
    add(
      defineTrigger({
        id: 'rule',
        scope: 'chat',
        concurrency: 'take-latest',
        events: [go],
        handler: ({ signal }) => waitFor(answered, signal),
      }),
    );
    const scopes = [0, 1, 2].map(() => runtime().createScope('chat'));
    for (const [index, scope] of scopes.entries()) scope.fireSync(go, `${index}`);
    scopes[1]!.fire(answered, 'own');
    await drain();
    expect(history()).toEqual(['1 completed']);
    runtime().fire(answered, 'all');
    await drain();
    expect(history()).toEqual(['1 completed', '0 completed', '2 completed']);
  });

  it('fails the run if where throws', async () => {
    const result = start((signal) => waitFor(answered, signal, { where: explode }));
    runtime().fire(answered, 'a');
    expect([await result, take('errors')]).toEqual([{ outcome: 'errored', error: boom }, [boom]]);
  });

  it('ends with its run when it has lost a race', async () => {
    const where = jest.fn();
    expect(
      await start((signal) =>
        Promise.race([waitFor(answered, signal, { where }), sleep(0, signal)]),
      ),
    ).toEqual(completed());
    await runtime().fire(answered, 'late');
    expect(where).not.toHaveBeenCalled();
  });
});

describe('waitUntil', () => {
  @Injectable({ providedIn: 'root' })
  class Session {
    readonly user = signal<string | null>(null);
  }

  it('gives the present value if that is truthy', async () => {
    expect(await stateOf(start((abort) => waitUntil(signal('ann'), abort)))).toEqual(
      completed('ann'),
    );
  });

  it('gives the first truthy value, may inject after an await, and then stops reading', async () => {
    const read = jest.fn(() => inject(Session).user());
    const result = start((signal) => Promise.resolve().then(() => waitUntil(read, signal)));
    const { user } = inRoot(() => inject(Session));
    for (const next of ['', 'ann']) {
      await settle();
      user.set(next);
    }
    expect(await result).toEqual(completed('ann'));
    read.mockClear();
    user.set('bob');
    await settle();
    expect(read).not.toHaveBeenCalled();
  });

  it('fails the run if the function throws', async () => {
    const broken = signal(false);
    const result = start((abort) =>
      waitUntil(
        computed(() => broken() && explode()),
        abort,
      ),
    );
    await settle();
    broken.set(true);
    expect([await result, take('errors')]).toEqual([{ outcome: 'errored', error: boom }, [boom]]);
  });

  it('gives a value that is truthy only between two renders', async () => {
    const saving = signal(false);
    const result = start((abort) => waitUntil(saving, abort));
    await settle();
    saving.set(true);
    await Promise.resolve();
    saving.set(false);
    expect(await stateOf(result)).toEqual(completed(true));
  });

  it('holds stability from the change to the work that follows', async () => {
    const api = server();
    const ready = signal(false);
    void start((abort) => waitUntil(ready, abort).then(() => api.request('next')));
    await settle();
    ready.set(true);
    const [idle, stable] = [runtime().whenIdle(), becomesStable()];
    expect([await stateOf(idle), await stable]).toEqual(['pending', false]);
    await api.answer('next');
    expect(await becomesStable()).toBe(true);
  });

  it('needs no app', async () => {
    const ready = signal('');
    const rule = defineTrigger({
      id: 'rule',
      events: [go],
      concurrency: 'take-latest',
      handler: ({ signal }) => waitUntil(ready, signal),
    });
    const result = createTestRuntime().result(rule, go, 'a');
    await drain();
    ready.set('now');
    expect(await result).toEqual(completed('now'));
  });
});

describe.each<[string, (signal: AbortSignal) => Promise<unknown>, () => unknown]>(
  (() => {
    const ready = signal(false);
    beforeEach(() => ready.set(false));
    return [
      [
        'waitFor',
        (abort) => waitFor(answered, abort, { timeout: 60_000 }),
        () => runtime().fire(answered, 'yes'),
      ],
      ['waitUntil', (abort) => waitUntil(ready, abort, { timeout: 60_000 }), () => ready.set(true)],
    ];
  })(),
)('a run in %s', (_, wait, end) => {
  it('holds neither stability nor whenIdle() while it only waits, and both when it goes on', async () => {
    const api = server();
    void start((signal) => wait(signal).then(() => api.request('next')));
    expect([await stateOf(runtime().whenIdle()), await becomesStable()]).toEqual([undefined, true]);
    end();
    await settle();
    expect([await stateOf(runtime().whenIdle()), await becomesStable()]).toEqual([
      'pending',
      false,
    ]);
  });

  it('holds them while an action is in flight beside the wait', async () => {
    const api = server();
    void start(
      (signal, act) => (void act(), wait(signal)),
      () => api.request('beside'),
    );
    expect(await stateOf(runtime().whenIdle())).toBe('pending');
    await api.answer('beside');
    expect(await stateOf(runtime().whenIdle())).toBe(undefined);
  });
});
