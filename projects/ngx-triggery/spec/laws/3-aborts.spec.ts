// Law 3: an abort stops all that the run started, whatever its cause.
import {
  abortable,
  awaitValue,
  injectTriggerScope,
  retrying,
  sleep,
  waitFor,
  waitUntil,
} from 'ngx-triggery';
import { NEVER, tap } from 'rxjs';
import { add, answered, drain, fireAll, go, history, stateOf, stop } from '../define/kit';
import { runtime, take } from '../harness';
import { explode } from '../rules';
import {
  api,
  byRow,
  clock,
  describeForms,
  log,
  named,
  never,
  note,
  unhandledRejections,
  type Define,
} from './app';
import { panel } from './pages';

const base = { id: 'rule', events: [go], concurrency: 'take-latest' } as const;
const handle = () => runtime().getTrigger('rule')!;
let page: { destroy: () => void };

const CAUSES = [
  { cause: 'a newer run', abort: () => runtime().fire(go, 'newer') },
  { cause: 'cancelOn', config: { cancelOn: [stop] }, abort: () => runtime().fire(stop) },
  { cause: 'cancel()', abort: () => handle().cancel() },
  { cause: 'dispose()', abort: () => handle().dispose() },
  { cause: 'its scope leaving', config: { scope: 'page' }, abort: () => page.destroy() },
  { cause: 'its timeout', config: { timeout: 20 }, abort: () => clock.advanceAsync(20) },
];

const WAITS: Record<string, (signal: AbortSignal) => PromiseLike<unknown>> = {
  sleep: (signal) => sleep(30, signal),
  waitFor: (signal) => waitFor(answered, signal, { timeout: 30 }),
  waitUntil: (signal) => waitUntil(() => false, signal, { timeout: 30 }),
  awaitValue: (signal) => awaitValue(api.put('awaited'), signal),
  retrying: (signal) => retrying(() => api.put('attempt'), signal),
};

/** As `fetch`, it rejects with the signal's reason. */
const fetchLike = (signal: AbortSignal) =>
  new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));

describeForms('a run that is aborted', (form) => {
  describe.each(CAUSES)('by $cause', ({ cause, config, abort }) => {
    const timedOut = cause === 'its timeout';

    // The newer run does nothing, so the log is that of the aborted one.
    const define = ((own: any) =>
      add(
        form({
          ...own,
          ...config,
          handler: (context: any) => context.event.payload === 'newer' || own.handler(context),
        }),
      )) as Define;

    async function startAndAbort() {
      page = panel(injectTriggerScope);
      const outcome = runtime().fire(go, '1');
      await drain();
      await Promise.all([abort(), drain()]);
      expect(await stateOf(outcome)).toBe(timedOut ? 'errored' : 'aborted');
      await clock.advanceAsync(5000);
      expect(take('errors')).toEqual(timedOut ? [named('TimeoutError')] : []);
    }

    it("cancels its handler's and its actions' requests, awaited or not", async () => {
      define({
        ...base,
        actions: { save: api.put, promised: async (name: string) => api.put(name) },
        handler({ actions }) {
          actions.save('plain');
          actions.promised('promised');
          return api.put('returned');
        },
      });
      await startAndAbort();
      expect(api.sent().sort()).toEqual(['plain', 'promised', 'returned']);
      expect(api.open()).toEqual([]);
    });

    it('does not subscribe to an Observable that a promise gives afterwards', async () => {
      const late = (name: string) =>
        new Promise((done) => setTimeout(() => done(api.put(name)), 100));
      define({
        ...base,
        actions: { late },
        handler({ actions }) {
          actions.late('action');
          return late('handler');
        },
      });
      await startAndAbort();
      expect(api.sent()).toEqual([]);
    });

    it('aborts its signals, and a fetch that rejects for it adds no report', async () => {
      const load = (name: string, signal: AbortSignal) =>
        fetchLike(signal).finally(() => note(name));
      define({
        ...base,
        actions: { load: abortable(load) },
        async handler({ actions, signal }) {
          actions.load('action');
          await load('handler', signal);
        },
      });
      await startAndAbort();
      expect(log.sort()).toEqual(['action', 'handler']);
    });

    it('rejects the calls and waits that it awaits', async () => {
      define({
        ...base,
        actions: { load: never },
        async handler({ actions, signal }) {
          const waits = [actions.load(), ...Object.values(WAITS).map((wait) => wait(signal))];
          for (const { status } of await Promise.allSettled(waits)) note(status);
        },
      });
      await startAndAbort();
      expect([log, api.open()]).toEqual([Array(6).fill('rejected'), []]);
    });

    it('gets no call and no fire done after awaiting again', async () => {
      add(form({ id: 'hears', events: [answered], handler: () => note('fire') }));
      define({
        ...base,
        actions: { load: never, note },
        async handler({ actions, fire }) {
          await actions.load().catch(() => undefined);
          await new Promise((done) => setTimeout(done, 10));
          actions.note('call');
          actions.debounce(10).note('timed call');
          fire(answered, '');
          note('went on');
        },
      });
      await startAndAbort();
      expect(log.filter((entry) => entry !== 'went on')).toEqual([]);
    });

    it('gets no call done between a promise that ignores the abort and one that heeds it', async () => {
      define({
        ...base,
        actions: { note },
        async handler({ actions, signal }) {
          await new Promise((done) => setTimeout(done, 100));
          actions.note('stale');
          // As `await fetch(url, { signal })` does.
          await Promise.reject(signal.reason);
        },
      });
      await startAndAbort();
      expect(log).toEqual([]);
    });

    it.each(['a call', 'sleep', 'waitFor', 'retrying'])(
      'stops a loop that swallows the error of %s',
      async (wait) => {
        let turns = 0;
        define({
          ...base,
          actions: { load: () => NEVER },
          async handler({ actions, signal }) {
            // The bound keeps a fault from freezing the test.
            while (++turns < 5000) {
              try {
                await (wait === 'a call' ? actions.load() : WAITS[wait]!(signal));
                await sleep(1000, signal);
              } catch {
                continue;
              }
            }
          },
        });
        await startAndAbort();
        expect(turns).toBeLessThan(200);
      },
    );

    it("performs an abort listener's calls", async () => {
      define({
        ...base,
        actions: { note },
        handler({ actions, signal }) {
          signal.addEventListener('abort', () => void actions.note('cleaned up'));
          return NEVER;
        },
      });
      await startAndAbort();
      expect(log).toEqual(['cleaned up']);
    });

    it('leaves no rejection unhandled for the waits and calls that it has not awaited', async () => {
      define({
        ...base,
        actions: { load: never },
        async handler({ actions, signal }) {
          const later = [actions.load(), ...Object.values(WAITS).map((wait) => wait(signal))];
          await actions.load();
          await Promise.all(later);
        },
      });
      await startAndAbort();
      expect(await unhandledRejections()).toEqual([]);
    });

    it.each(['a call', ...Object.keys(WAITS)])('performs its finally after %s', async (wait) => {
      define({
        ...base,
        actions: { load: never, spin: (on: boolean) => note(`spin ${on}`) },
        async handler({ actions, signal }) {
          actions.spin(true);
          try {
            await (wait === 'a call' ? actions.load() : WAITS[wait]!(signal));
          } finally {
            actions.spin(false);
          }
        },
      });
      await startAndAbort();
      expect(log).toEqual(['spin true', 'spin false']);
    });

    it('performs its finally after a promise that ignores the abort, if it then throws that', async () => {
      define({
        ...base,
        actions: { note },
        async handler({ actions, signal }) {
          try {
            await new Promise((done) => setTimeout(done, 100));
            throw signal.reason;
          } finally {
            actions.note('spin false');
          }
        },
      });
      await startAndAbort();
      expect(log).toEqual(['spin false']);
    });

    it.each([true, false])("performs a call's .finally (returned: %s)", async (returned) => {
      define({
        ...base,
        actions: { load: never, note },
        handler({ actions }) {
          const loaded = actions.load().finally(() => actions.note('spin false'));
          return returned ? loaded : undefined;
        },
      });
      await startAndAbort();
      expect(log).toEqual(['spin false']);
    });

    it(`${timedOut ? 'performs' : 'drops'} the calls of a catch that swallows the error`, async () => {
      define({
        ...base,
        actions: { submit: api.put, showToast: note },
        async handler({ actions }) {
          try {
            await actions.submit('order');
            actions.showToast('Thank you');
          } catch {
            actions.showToast('The order failed');
          }
        },
      });
      await startAndAbort();
      expect(log).toEqual(timedOut ? ['The order failed'] : []);
    });
  });
});

describeForms('so', (define) => {
  it('the newer answer wins when one action loads and stores', async () => {
    add(
      define({
        ...base,
        actions: { load: (text: string) => api.put(text).pipe(tap(note)) },
        handler: ({ event, actions }) => actions.load(event.payload),
      }),
    );
    await fireAll('old');
    await fireAll('new');
    await api.answer('new');
    expect([log, api.open()]).toEqual([['NEW'], []]);
  });

  it('a PUT that has timed out is cancelled before the next one is sent', async () => {
    const save = (row: string) => {
      note(`${row} beside ${api.open().length}`);
      return api.put(row);
    };
    add(
      define({
        ...base,
        concurrency: 'queue',
        timeout: 100,
        actions: { save },
        handler: ({ event, actions }) => actions.save(event.payload),
      }),
    );
    await fireAll('1', '2');
    await clock.advanceAsync(100);
    expect(log).toEqual(['1 beside 0', '2 beside 0']);
    expect(take('errors')).toEqual([named('TimeoutError')]);
  });

  it('the abort of a call that is chained to another is not reported', async () => {
    add(
      define({
        ...base,
        actions: { save: api.put },
        handler: ({ actions }) => void actions.save('1').then(() => actions.save('2')),
      }),
    );
    await fireAll('');
    await api.answer('1');
    handle().cancel();
    await drain();
    expect([api.open(), take('errors')]).toEqual([[], []]);
  });

  it('a timed call survives a supersede, also in flight', async () => {
    add(
      define({
        ...base,
        actions: { save: api.put },
        handler({ event, actions }) {
          if (event.payload === '1') actions.debounce(10).save('debounced');
          return NEVER;
        },
      }),
    );
    await fireAll('1', '2');
    await clock.advanceAsync(10);
    await fireAll('3');
    expect(api.open()).toEqual(['debounced']);
  });
});

describeForms('the way out of an aborted run', (define) => {
  const spinner = (config: object) =>
    add(
      define({
        ...base,
        ...config,
        cancelOn: [stop],
        actions: { load: api.put, note },
        async handler({ event: { payload }, actions }) {
          actions.note(`${payload} on`);
          try {
            await actions.load(payload);
          } finally {
            actions.note(`${payload} off`);
          }
        },
      }),
    );

  it('is not performed once a newer run of its key is in flight', async () => {
    spinner({});
    await fireAll('1');
    await fireAll('2');
    expect(log).toEqual(['1 on', '2 on']);
  });

  it('nor when a newer fire follows the cancel in its tick', async () => {
    spinner({ concurrency: 'exhaust' });
    await fireAll('1');
    runtime().fire(stop);
    await fireAll('2');
    expect(log.at(-1)).toBe('2 on');
  });

  it('nor when its queue goes on after a timeout', async () => {
    spinner({ concurrency: 'queue', timeout: 100 });
    await fireAll('1', '2');
    await clock.advanceAsync(100);
    expect(log.at(-1)).toBe('2 on');
    take('errors');
  });

  it('is performed beside a newer run of another key', async () => {
    spinner({ concurrencyKey: byRow });
    await fireAll('a', 'b');
    handle().cancel('a');
    await drain();
    expect(log).toEqual(['a on', 'b on', 'a off']);
  });

  it('is performed beside an older run of its key', async () => {
    spinner({ concurrency: 'take-every' });
    await fireAll('1', '2');
    handle().cancel();
    await drain();
    expect(log.slice(2).sort()).toEqual(['1 off', '2 off']);
  });

  it('sends the request that it makes, also from a nested function', async () => {
    add(
      define({
        ...base,
        actions: { send: api.put },
        async handler({ actions }) {
          const edit = async () => {
            try {
              await actions.send('edit');
            } finally {
              actions.send('unlock');
            }
          };
          await edit();
        },
      }),
    );
    await fireAll('1');
    handle().cancel();
    await drain();
    expect(api.open()).toEqual(['unlock']);
  });

  it('is not performed if the handler awaits a call again', async () => {
    add(
      define({
        ...base,
        actions: { load: never, note },
        async handler({ actions }) {
          try {
            await actions.load();
          } catch {
            await actions.note('fallback');
          }
        },
      }),
    );
    await fireAll('1');
    handle().cancel();
    await drain();
    expect([log, history()]).toEqual([[], ['1 aborted:cancelled-by:handle']]);
  });
});

describeForms('a wait that is left behind', (define) => {
  it.each(Object.keys(WAITS))('%s ends with the run, and never settles', async (wait) => {
    add(
      define({
        ...base,
        async handler({ signal }) {
          const loser = WAITS[wait]!(signal).then(
            () => note('resolved'),
            () => note('rejected'),
          );
          await Promise.race([loser, sleep(10, signal)]);
        },
      }),
    );
    await fireAll('1');
    await clock.advanceAsync(10);
    expect([history(), api.open()]).toEqual([['1 completed'], []]);
    await clock.advanceAsync(5000);
    expect(log).toEqual([]);
  });

  it('retrying makes no attempt after the run has ended', async () => {
    const attempt = jest.fn(explode);
    add(
      define({
        ...base,
        handler: ({ signal }) =>
          Promise.race([retrying(attempt, signal, { times: 20, delay: 10 }), sleep(15, signal)]),
      }),
    );
    await fireAll('1');
    await clock.advanceAsync(5000);
    expect(attempt).toHaveBeenCalledTimes(2);
  });
});
