import { HttpErrorResponse, HttpHeaders } from '@angular/common/http';
import { TestBed } from '@angular/core/testing';
import { createAction, Store } from '@ngrx/store';
import {
  abortable,
  backOff,
  defineTrigger,
  injectAction,
  injectStatus,
  provideTriggers,
  typed,
  untilReachable,
  waitFor,
} from 'ngx-triggery';
import { defineStoreTrigger } from 'ngx-triggery/ngrx';
import { map, throwError } from 'rxjs';
import { add, answered, drain, fireAll, go, history, stateOf } from '../define/kit';
import { inRoot, owned, provide, runtime, take } from '../harness';
import {
  api,
  clock,
  describeInApp,
  isStable,
  log,
  named,
  never,
  note,
  serverError,
} from '../laws/app';
import { describeRules, key, states, task } from './kit';

const retry = backOff({ delay: 100 });

describeRules('`retry`', (make) => {
  /** A rule whose first attempt at `a1` has failed. */
  async function paused(...args: Parameters<typeof make>) {
    const save = make({ retry, key, ...args[0] }, args[1]);
    save('a1');
    await drain();
    await api.fail('a1');
    return save;
  }

  it('calls the handler again, keeps its turn, and reports nothing if that succeeds', async () => {
    const save = await paused();
    save('a2');
    await clock.advanceAsync(99);
    expect([states(save), save.error()]).toEqual([['a1 paused', 'a2 waiting'], undefined]);
    await clock.advanceAsync(1);
    expect(states(save)).toEqual(['a1 running', 'a2 waiting']);
    await api.answer('a1');
    expect([api.open(), save.value(), history()]).toEqual([['a2'], 'A1', ['a1 completed']]);
  });

  it('makes three attempts by default, and reports only the last failure', async () => {
    const save = make({ retry: backOff() }, () => {
      note('tried');
      throw new Error(`${log.length}`);
    });
    save('a');
    await clock.advanceAsync(60_000);
    expect([save.error(), take('errors')]).toEqual([new Error('3'), [new Error('3')]]);
  });

  it('gives each attempt a fresh signal, and the same idempotency key', async () => {
    const signals = new Set<AbortSignal>();
    await paused({}, (payload, { signal, meta }) => {
      signals.add(signal);
      note(meta.idempotencyKey);
      return api.put(payload);
    });
    await clock.advanceAsync(100);
    expect([signals.size, log]).toEqual([2, [log[0], log[0]]]);
  });

  it('counts `timeout` for each attempt, and not for a pause', async () => {
    const save = make({ retry: backOff({ times: 2, delay: 500 }), timeout: 100 });
    save('a');
    await clock.advanceAsync(100);
    expect([api.open(), states(save)]).toEqual([[], ['a paused']]);
    await clock.advanceAsync(599);
    expect(api.open()).toEqual(['a']);
    await clock.advanceAsync(1);
    expect([api.open(), take('errors')]).toEqual([[], [named('TimeoutError')]]);
  });

  it('gives `when` and `delay` the error and the number of the attempt', async () => {
    const [when, delay] = [jest.fn((_: unknown, n: number) => n < 2), jest.fn(() => 7)];
    await paused({ retry: backOff({ times: 9, when, delay }) });
    await clock.advanceAsync(7);
    await api.fail('a1');
    expect(when.mock.calls).toEqual([
      [serverError, 1],
      [serverError, 2],
    ]);
    expect([delay.mock.calls, take('errors')]).toEqual([[[1, serverError]], [serverError]]);
  });

  it('reports both errors if `when` throws, and goes on to the next run', async () => {
    const save = await paused({ retry: backOff({ when: () => JSON.parse('') }) });
    save('a2');
    await drain();
    expect([take('errors'), api.open()]).toEqual([[serverError, named('SyntaxError')], ['a2']]);
  });

  it('holds stability in an attempt, and none in a pause', async () => {
    await paused();
    expect(await isStable()).toBe(true);
    await clock.advanceAsync(100);
    expect(await isStable()).toBe(false);
  });

  it('is not idle between one run and the next', async () => {
    const save = make({ retry });
    save('1');
    save('2');
    await drain();
    const idle = runtime().whenIdle();
    await api.answer('1');
    expect(await stateOf(idle)).toBe('pending');
    await api.answer('2');
    expect(await stateOf(idle)).toBeUndefined();
  });

  it('under keep-latest gives way to a newer run, which may have waited already', async () => {
    const save = await paused({ concurrency: 'keep-latest' });
    save('a2');
    save('a3');
    await drain();
    await api.fail('a2');
    await api.answer('a3');
    await clock.advanceAsync(1000);
    expect([api.sent(), save.error(), save.pending()]).toEqual([
      ['a1', 'a2', 'a3'],
      undefined,
      false,
    ]);
  });

  it('under take-latest is ended by a newer run', async () => {
    const search = await paused({ concurrency: 'take-latest' });
    search('a2');
    await clock.advanceAsync(1000);
    expect([api.sent(), states(search)]).toEqual([['a1', 'a2'], ['a2 running']]);
  });

  it.each([0, 100])('is ended by cancel(), %d ms after a failure', async (ms) => {
    const save = await paused();
    await clock.advanceAsync(ms);
    save.cancel('a');
    await clock.advanceAsync(1000);
    expect([api.open(), history()]).toEqual([[], ['a1 aborted:cancelled-by:handle']]);
  });

  it('reports nothing of an attempt that fails in the turn in which it is superseded', async () => {
    const search = make({ retry, concurrency: 'take-latest' }, (text) => text || JSON.parse(text));
    task({}, () => [search(''), search('a')])('');
    await clock.advanceAsync(1000);
    expect([search.value(), take('errors')]).toEqual(['a', []]);
  });

  it('is woken by retry(), and makes flush() false', async () => {
    const save = await paused();
    expect(await stateOf(save.flush())).toBe(false);
    save.retry('b');
    expect(api.open()).toEqual([]);
    save.retry('a');
    const flushed = save.flush();
    expect(await stateOf(flushed)).toBe('pending');
    await api.fail('a1');
    expect(await stateOf(flushed)).toBe(false);
  });

  it.each([
    ['queue', ['a1']],
    ['take-latest', []],
  ] as const)('under %s, once its owner has left, has %p open', async (concurrency, open) => {
    (await paused({ concurrency })).leave();
    await clock.advanceAsync(100);
    expect(api.open()).toEqual(open);
  });

  it('does not try again what ended with no value', async () => {
    await paused({}, api.putQuietly);
    await clock.advanceAsync(1000);
    expect(api.sent()).toEqual(['a1']);
  });

  it('forgets the progress of a failed attempt', async () => {
    const save = await paused({}, (payload, { progress }) => {
      if (!api.sent().length) progress(0.5);
      return api.put(payload);
    });
    await clock.advanceAsync(100);
    expect([states(save), save.progress()]).toEqual([['a1 running'], undefined]);
  });
});

describeRules('untilReachable()', (make) => {
  /** A rule that always fails. Gives the times of its attempts. */
  function failing(error: unknown, options?: Parameters<typeof untilReachable>[0]) {
    const times: number[] = [];
    const start = Date.now();
    make({ retry: untilReachable(options) }, () => {
      times.push(Date.now() - start);
      return throwError(() => error);
    })('a');
    return times;
  }

  it.each([0, 408, 429, 502, 503, 504])('goes on after a %d', async (status) => {
    const times = failing({ status });
    await clock.advanceAsync(5000);
    expect(times.length).toBeGreaterThan(3);
  });

  it.each([
    'Failed to fetch',
    'Failed to fetch (example.com)',
    'fetch failed',
    'Load failed',
    'NetworkError when attempting to fetch resource.',
  ])("goes on after fetch's %p", async (message) => {
    const times = failing(new TypeError(message));
    await clock.advanceAsync(5000);
    expect(times.length).toBeGreaterThan(3);
  });

  it.each([
    { status: 400 },
    { status: 401 },
    { status: 500 },
    new TypeError('fetch'),
    new TypeError('Failed to fetch dynamically imported module: /a.js'),
    undefined,
  ])('gives up after %p', async (error) => {
    const times = failing(error);
    await clock.advanceAsync(5000);
    expect([times, take('errors')]).toEqual([[0], [error]]);
  });

  it('goes on after a timeout', async () => {
    make({ retry: untilReachable(), timeout: 100 })('a');
    await clock.advanceAsync(350);
    expect(api.sent().slice(0, 2)).toEqual(['a', 'a']);
  });

  it.each([
    [0.5, 1],
    [0, 0.75],
  ])(
    'backs off from 200 ms to 30 s, with a random number of %p times %p',
    async (random, factor) => {
      const spy = jest.spyOn(Math, 'random').mockReturnValue(random);
      const times = failing({ status: 0 });
      await clock.advanceAsync(120_000);
      spy.mockRestore();
      const pauses = times.slice(1, 11).map((time, index) => (time - times[index]!) / factor);
      expect(pauses).toEqual([200, 400, 800, 1600, 3200, 6400, 12_800, 25_600, 30_000, 30_000]);
    },
  );

  it.each([
    ['5', 5000],
    ['0', 1000],
    ['soon', 1000],
  ])('waits for the longer of its delay and a Retry-After of %p', async (after, ms) => {
    const headers = new HttpHeaders({ 'Retry-After': after });
    const times = failing(new HttpErrorResponse({ status: 429, headers }), { delay: 1000 });
    await clock.advanceAsync(ms);
    expect(times).toEqual([0, ms]);
  });

  it('obeys a Retry-After that is a date', async () => {
    const headers = new HttpHeaders({ 'Retry-After': new Date(Date.now() + 9000).toUTCString() });
    const times = failing(new HttpErrorResponse({ status: 503, headers }));
    await clock.advanceAsync(7999);
    expect(times).toEqual([0]);
    await clock.advanceAsync(1001);
    expect(times.length).toBeGreaterThan(1);
  });

  it('tries once at once on `online`, whatever navigator.onLine says', async () => {
    const onLine = jest.spyOn(navigator, 'onLine', 'get').mockReturnValue(false);
    const times = failing({ status: 0 }, { delay: 1000 });
    await clock.advanceAsync(10);
    window.dispatchEvent(new Event('online'));
    await clock.advanceAsync(1000);
    onLine.mockRestore();
    expect(times).toEqual([0, 10, 1010]);
  });

  it('takes `when` and `times`', async () => {
    const times = failing(new TypeError('fetch'), {
      times: 2,
      when: (error) => error instanceof TypeError,
    });
    await clock.advanceAsync(5000);
    expect([times.length, take('errors').length]).toEqual([2, 1]);
  });
});

describe.each([backOff, untilReachable])('%p', (plan) => {
  it.each([{ times: 0 }, { delay: -1 }, { when: true }])('refuses %p by name', (options) => {
    expect(() => plan(options as never)).toThrow(`"${Object.keys(options)[0]}" for ${plan.name}()`);
  });
});

describeInApp("a trigger's `retry`", () => {
  const base = { id: 'save', events: [go], concurrency: 'queue', retry } as const;

  it('tries again after a call that was not awaited, and reads its conditions again', async () => {
    let token = 'old';
    add(
      defineTrigger({
        ...base,
        conditions: { token: () => token },
        actions: { put: api.put },
        handler: ({ actions, conditions }) => void actions.put(conditions.token),
      }),
    );
    await fireAll('a');
    await api.fail('old');
    token = 'new';
    await clock.advanceAsync(100);
    await api.answer('new');
    expect(history()).toEqual(['a completed']);
  });

  it('aborts an abortable action at the timeout of its attempt', async () => {
    const put = abortable((_: void, signal) => {
      note('called');
      signal.addEventListener('abort', () => note('aborted'));
      return never();
    });
    add(
      defineTrigger({
        ...base,
        timeout: 50,
        actions: { put },
        handler: ({ actions }) => actions.put(),
      }),
    );
    await fireAll('a');
    await clock.advanceAsync(150);
    expect(log).toEqual(['called', 'aborted', 'called']);
  });

  it('lets an attempt wait for an event', async () => {
    add(
      defineTrigger({
        ...base,
        async handler({ signal }) {
          return api.put((await waitFor(answered, signal)).payload);
        },
      }),
    );
    await fireAll('a');
    await runtime().fire(answered, 'first');
    await drain();
    await api.fail('first');
    await clock.advanceAsync(100);
    await runtime().fire(answered, 'second');
    await drain();
    expect(api.sent()).toEqual(['first', 'second']);
  });

  it('keeps the owner of its fire, who has left', async () => {
    const save = defineTrigger({
      ...base,
      actions: { put: typed<(text: string) => unknown>() },
      handler: ({ event, actions }) => actions.put(event.payload),
    });
    const page = owned(() => injectAction(save, 'put', (text) => api.put(`old ${text}`)));
    await fireAll('a');
    page.destroy();
    inRoot(() => injectAction(save, 'put', (text) => api.put(`new ${text}`)));
    await api.fail('old a');
    await clock.advanceAsync(100);
    expect(api.open()).toEqual(['old a']);
  });

  it("dispatches the result of a store trigger's last attempt", async () => {
    const [edited, saved] = [createAction('edited'), createAction('saved')];
    const save = defineStoreTrigger({
      ...base,
      events: [edited],
      handler: () => api.put('a').pipe(map(() => saved())),
    });
    provide(
      provideTriggers(
        save,
        defineStoreTrigger({ id: 'hear', events: [saved], handler: () => note('saved') }),
      ),
    );
    const status = inRoot(() => injectStatus(save));
    TestBed.inject(Store).dispatch(edited());
    await api.fail('a');
    await clock.advanceAsync(100);
    await api.answer('a');
    expect([log, status.value()]).toEqual([['saved'], saved()]);
  });
});
