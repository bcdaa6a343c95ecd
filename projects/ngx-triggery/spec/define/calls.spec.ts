import { NgZone } from '@angular/core';
import {
  abortable,
  defineEvent,
  defineTrigger,
  injectEvent,
  provideTriggery,
  typed,
  withConfig,
} from 'ngx-triggery';
import type { ActionCall, ErrorContext } from 'ngx-triggery';
import { EMPTY, map, of, Subject, throwError } from 'rxjs';
import { hasZone, inRoot, provide, runtime, take } from '../harness';
import { boom, explode } from '../rules';
import { add, drain, fireAll, go, history, message, server, stateOf, stop, useClock } from './kit';

/** Runs a handler that has one action, and gives the run's result. */
function run(action: () => unknown, handler: (act: () => ActionCall<unknown>) => unknown) {
  const rule = defineTrigger({
    id: 'rule',
    events: [go],
    concurrency: 'take-latest',
    actions: { action },
    handler: ({ actions }) => handler(actions.action),
  });
  return stateOf(inRoot(() => injectEvent(rule, go)).result('a'));
}

const completed = (value?: unknown) => ({ outcome: 'completed', value });
const errored = { outcome: 'errored', error: boom };

describe.each<[string, () => unknown, unknown]>([
  ['a value', () => 1, 1],
  ["a promise's value", async () => 1, 1],
  ["an Observable's last", () => of(0, 1), 1],
])('%s', (_, give, value) => {
  it('is what an awaited call gives', async () => {
    expect(await run(give, async (act) => [await act()])).toEqual(completed([value]));
  });

  it('is the result of a run that returns the call', async () => {
    expect(await run(give, (act) => act())).toEqual(completed(value));
  });

  it('is the result of a handler that gives it', async () => {
    expect(await run(give, give)).toEqual(completed(value));
  });
});

describe('an Observable that ends with no value', () => {
  const give = () => EMPTY;

  it('rejects an awaited call', async () => {
    const result = await run(give, async (act) => act().catch((error: Error) => error.name));
    expect(result).toEqual(completed('EmptyError'));
  });

  it('skips a run that returns the call', async () => {
    expect(await run(give, (act) => act())).toEqual({ outcome: 'skipped', reason: 'no-value' });
  });

  it('completes the run of a handler that gives it', async () => {
    expect(await run(give, give)).toEqual(completed());
  });
});

describe.each<[string, () => unknown]>([
  ['throws', explode],
  ['rejects', () => Promise.reject(boom)],
  ['errors', () => throwError(() => boom)],
])('an action that %s', (_, action) => {
  it.each<[string, (act: () => ActionCall<unknown>) => unknown]>([
    [
      'try',
      async (act) => {
        try {
          return await act();
        } catch (error) {
          return error;
        }
      },
    ],
    ['catch()', (act) => act().catch((error) => error)],
    [
      'catch() further down',
      (act) =>
        act()
          .then(String)
          .finally(() => 0)
          .catch((error) => error),
    ],
    [
      'allSettled',
      async (act) => ((await Promise.allSettled([act()]))[0] as PromiseRejectedResult).reason,
    ],
    [
      'a later await',
      async (act) => {
        const call = act();
        await of(1).forEach(() => 0);
        return call.catch((error) => error);
      },
    ],
  ])('belongs to the handler, which catches it with %s', async (_, handler) => {
    expect(await run(action, handler)).toEqual(completed(boom));
  });

  it.each<[string, (act: () => ActionCall<unknown>) => unknown]>([
    ['escapes an await', async (act) => void (await act())],
    ['is returned', (act) => act()],
    ['is returned from an async handler', async (act) => act()],
    ['is never awaited', (act) => void act()],
    [
      'is never awaited by an async handler',
      async (act) => {
        act();
        await Promise.resolve();
      },
    ],
  ])('is reported once, as the action, if it %s', async (_, handler) => {
    const reports: [unknown, ErrorContext][] = [];
    provide(provideTriggery(withConfig({ onError: (...report) => void reports.push(report) })));
    expect(await run(action, handler)).toEqual(errored);
    expect(reports).toEqual([
      [boom, expect.objectContaining({ source: 'action', actionName: 'action' })],
    ]);
  });

  it('is reported once if it passes through a then() that nothing follows', async () => {
    await run(action, (act) => void act().then(String));
    expect(take('errors')).toEqual([boom]);
  });

  it('does not throw at the call', async () => {
    const after = jest.fn();
    await run(action, (act) => [act(), after()].length);
    expect([after.mock.calls.length, take('errors')]).toEqual([1, [boom]]);
  });
});

describe('when a run is aborted', () => {
  it('each call that it awaits or makes later rejects at once, unreported, and a promise that then fails is reported', async () => {
    const api = server();
    const caught: string[] = [];
    add(
      defineTrigger({
        id: 'rule',
        events: [go],
        cancelOn: [stop],
        concurrency: 'queue',
        actions: { load: api.request },
        async handler({ actions }) {
          const calls = [actions.load('a'), actions.load('b')];
          const note = (error: unknown) => caught.push((error as Error).name);
          const awaitCall = async (call: ActionCall<string>) => await call;
          await Promise.all(calls.map((call) => awaitCall(call).catch(note)));
          await awaitCall(calls[0]!).catch(note);
          await actions.load('later').catch(note);
          await actions.load('last');
          caught.push('went on');
        },
      }),
    );
    await fireAll('x');
    await runtime().fire(stop);
    await drain();
    expect(caught).toEqual(Array(4).fill('AbortError'));
    expect(api.asked).toEqual(['a', 'b']);
    expect(take('errors')).toEqual([]);

    await api.fail('a', boom);
    expect(take('errors')).toEqual([boom]);
  });

  it("an abortable action's signal aborts and its Observable is unsubscribed from", async () => {
    const signals: AbortSignal[] = [];
    const responses: Subject<string>[] = [];
    const find = abortable((_: string, signal) => {
      signals.push(signal);
      responses.push(new Subject());
      return responses.at(-1)!;
    });
    add(
      defineTrigger({
        id: 'rule',
        events: [go],
        concurrency: 'take-latest',
        actions: { find },
        handler: ({ event, actions }) => actions.find(event.payload),
      }),
    );
    await fireAll('a', 'b');
    expect(responses.map(({ observed }) => observed)).toEqual([false, true]);
    responses[1]!.next('found');
    responses[1]!.complete();
    await drain();
    expect(signals.map(({ aborted }) => aborted)).toEqual([true, false]);
    expect(history()).toEqual(['a aborted:superseded-by-latest', 'b completed']);
  });

  it("an abortable action's promise may reject with the signal's reason, unreported", async () => {
    const wait = abortable(
      (_: void, signal) =>
        new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason))),
    );
    add(
      defineTrigger({
        id: 'rule',
        events: [go],
        concurrency: 'take-latest',
        actions: { wait },
        handler: ({ actions }) => actions.wait(),
      }),
    );
    await fireAll('a', 'b');
    expect(history()).toEqual(['a aborted:superseded-by-latest']);
  });
});

describe('timed calls', () => {
  const clock = useClock();

  it('go out in their time, and keep no run in flight', async () => {
    const sent: string[] = [];
    const rule = defineTrigger({
      id: 'rule',
      events: [go],
      concurrency: 'take-every',
      actions: { send: (text: string) => sent.push(text) },
      handler({ event: { payload }, actions }) {
        actions.debounce(10).send(`debounced ${payload}`);
        actions.throttle(10).send(`throttled ${payload}`);
        actions.defer(20).send(`deferred ${payload}`);
        return payload;
      },
    });
    const emit = inRoot(() => injectEvent(rule, go));
    emit('a');
    expect(await stateOf(emit.result('b'))).toEqual(completed('b'));
    await clock.advanceAsync(20);
    expect(sent).toEqual(['throttled a', 'debounced b', 'deferred a', 'deferred b']);
  });

  it('fail when nobody performs them', async () => {
    const actions = { send: typed<() => void>() };
    add(
      defineTrigger({
        id: 'rule',
        events: [go],
        actions,
        handler: ({ actions }) => [actions.debounce(5).send(), actions.defer(5).send()].length,
      }),
    );
    await fireAll('a');
    await clock.advanceAsync(5);
    expect(take('errors')).toEqual([message(/Nobody performs/), message(/Nobody performs/)]);
  });
});

describe('a handler', () => {
  it.each([false, true])('runs inside NgZone unless it is background (%p)', async (background) => {
    const rule = defineTrigger({
      id: 'rule',
      events: [go],
      background,
      handler: () => NgZone.isInAngularZone(),
    });
    expect(await inRoot(() => injectEvent(rule, go)).result('a')).toEqual(
      completed(hasZone && !background),
    );
  });
});

describe("a handler's fire", () => {
  const page = defineEvent('page', typed<number>());

  it('comes from its scope instance, as a consequence of its run, also after an await', async () => {
    const seen: unknown[] = [];
    const asker = defineTrigger({
      id: 'asker',
      scope: 'chat',
      events: [go],
      concurrency: 'queue',
      async handler({ fire, meta }) {
        await Promise.resolve();
        fire(stop);
        seen.push(meta.runId);
      },
    });
    const hearer = defineTrigger({
      id: 'hearer',
      scope: 'chat',
      events: [stop],
      conditions: { room: typed<string>() },
      handler: ({ conditions, meta }) => seen.push(conditions.room, meta.parentRunId),
    });
    add(asker);
    const [left] = ['left', 'right'].map((room) => {
      const scope = runtime().createScope('chat');
      scope.registerCondition(hearer, 'room', () => room);
      return scope;
    });
    left!.fire(go, 'a');
    await drain();
    expect(seen).toEqual(['run-1', 'left', 'run-1']);
  });

  it('is dropped once its run is aborted', async () => {
    const api = server();
    const stopped = jest.fn();
    add(defineTrigger({ id: 'hearer', events: [stop], handler: stopped }));
    add(
      defineTrigger({
        id: 'rule',
        events: [go],
        concurrency: 'take-latest',
        handler: ({ event, fire }) => api.request(event.payload).then(() => fire(stop)),
      }),
    );
    await fireAll('a', 'b');
    await api.answer('a');
    expect(stopped).not.toHaveBeenCalled();
    await api.answer('b');
    expect(stopped).toHaveBeenCalledTimes(1);
  });

  it('refuses a name', async () => {
    add(
      defineTrigger({
        id: 'rule',
        events: [go],
        handler: ({ fire }) => fire('stop' as never, undefined),
      }),
    );
    await fireAll('a');
    expect(take('errors')).toEqual([message(/fired by trigger "rule".*defineEvent/)]);
  });

  describe.each(['microtask', 'sync'] as const)('with the schedule %s', (schedule) => {
    function pageTo(last: number, answer: (next: () => void) => unknown) {
      provide(provideTriggery(withConfig({ inspector: false })));
      const progress = { page: 0 };
      add(
        defineTrigger({
          id: 'paging',
          events: [page],
          schedule,
          concurrency: 'take-latest',
          handler({ event, fire }) {
            progress.page = event.payload;
            return answer(() => event.payload < last && fire(page, event.payload + 1));
          },
        }),
      );
      runtime().fire(page, 1);
      return runtime()
        .whenIdle()
        .then(() => progress.page);
    }

    it.each<[string, (next: () => void) => unknown]>([
      ['at once', (next) => next()],
      ['from a cache', (next) => of(1).pipe(map(next))],
      ['later', (next) => Promise.resolve().then(next)],
    ])('makes a chain with no depth or cycle limit, answered %s', async (_, answer) => {
      expect(await pageTo(3000, answer)).toBe(3000);
    });

    it('is stopped after 10,000 fires in which no timer could run, with the stack intact', async () => {
      expect(await pageTo(Infinity, (next) => next())).toBe(10_001);
      expect(take('errors')).toEqual([message(/cascade-overflow.*10000 fires/)]);
    });
  });
});
