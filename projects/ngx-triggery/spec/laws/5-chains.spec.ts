// Law 5: nothing runs away.
import { ErrorHandler } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { createAction, Store } from '@ngrx/store';
import {
  defineEvent,
  injectEvent,
  provideTriggery,
  sleep,
  typed,
  withConfig,
  withMiddleware,
} from 'ngx-triggery';
import { defineStoreTrigger } from 'ngx-triggery/ngrx';
import { from, map } from 'rxjs';
import { add, answered, drain, fireAll, go } from '../define/kit';
import { inRoot, provide, runtime, take } from '../harness';
import { boom, explode } from '../rules';
import { api, clock, describeForms, describeInApp, log, never, note, serverError } from './app';

/** A chain that is not stopped ends here, so that a fault can't freeze the test. */
const GIVE_UP = 60_000;
let runs: number;
const goesOn = () => ++runs < GIVE_UP;
beforeEach(() => (runs = 0));

async function untilQuiet() {
  for (let before = -1; before !== runs; await drain()) before = runs;
}

// These take seconds, so they leave out `createTrigger`, which makes the same definition as `defineTrigger`.
describeForms(
  'an endless chain',
  (define) => {
    const base = { id: 'rule', events: [go], concurrency: 'take-every' } as const;
    let skips: Set<string>;

    beforeEach(() => {
      skips = new Set();
      provide(
        provideTriggery(
          withConfig({ inspector: false, onError: (_, { source }) => note(`report: ${source}`) }),
          withMiddleware({
            name: 'watch',
            onSkip: ({ reason }) => void skips.add(reason),
            onCascade: ({ kind }) => note(`onCascade: ${kind}`),
          }),
        ),
      );
    });

    async function expectStopped() {
      runtime().fire(go, '');
      await untilQuiet();
      expect(runs).toBeGreaterThanOrEqual(10_000);
      expect(runs).toBeLessThan(21_000);
      expect(log.sort()).toEqual(['onCascade: overflow', 'report: cascade']);
      expect([...skips]).toEqual(['cascade-overflow']);
    }

    it('of two rules that each fire their shared event again is stopped', async () => {
      for (const id of ['one', 'two']) {
        add(define({ ...base, id, handler: ({ fire }) => void (goesOn() && fire(go, '')) }));
      }
      await expectStopped();
    });

    it('of two rules that fire each other after an await is stopped', async () => {
      for (const [heard, fired] of [
        [go, answered],
        [answered, go],
      ] as const) {
        add(
          define({
            ...base,
            id: heard.name,
            events: [heard],
            async handler({ fire }) {
              await Promise.resolve();
              if (goesOn()) fire(fired, '');
            },
          }),
        );
      }
      await expectStopped();
    });

    it('of sync fires from an action is stopped, with no stack overflow', async () => {
      const again = () => void (goesOn() && runtime().fireSync(go, ''));
      add(define({ ...base, actions: { again }, handler: ({ actions }) => void actions.again() }));
      await expectStopped();
    });

    it('whose fires an action makes after its own await is stopped', async () => {
      const again = async () => {
        await Promise.resolve();
        if (goesOn()) runtime().fire(go, '');
      };
      add(define({ ...base, actions: { again }, handler: ({ actions }) => actions.again() }));
      await expectStopped();
    });

    it('whose action fires twice after its own await is stopped', async () => {
      const again = async () => {
        await Promise.resolve();
        if (goesOn()) ['left', 'right'].forEach((branch) => void runtime().fire(go, branch));
      };
      add(define({ ...base, actions: { again }, handler: ({ actions }) => actions.again() }));
      runtime().fire(go, '');
      await untilQuiet();
      expect(runs).toBeLessThan(GIVE_UP);
      expect(log).toContain('report: cascade');
    });

    it('whose handler fires through a service after an await is stopped', async () => {
      const emit = inRoot(() => injectEvent(go));
      add(
        define({
          ...base,
          async handler() {
            await Promise.resolve();
            if (goesOn()) emit('');
          },
        }),
      );
      await expectStopped();
    });

    it('leaves the rule working for the next fire', async () => {
      add(
        define({
          ...base,
          handler: ({ event, fire }) => void (!event.payload && goesOn() && fire(go, '')),
        }),
      );
      await expectStopped();
      expect(await runtime().fire(go, 'once')).toBe('completed');
    });
  },
  'createTrigger',
);

describeForms(
  'no endless chain is',
  (define) => {
    const base = { id: 'rule', events: [go], concurrency: 'take-every' } as const;
    beforeEach(() => provide(provideTriggery(withConfig({ inspector: false }))));

    it('a fan-out of 100,000', async () => {
      add(define({ id: 'each', events: [answered], handler: () => void runs++ }));
      add(
        define({
          ...base,
          handler({ fire }) {
            for (let row = 0; row < 100_000; row++) fire(answered, '');
          },
        }),
      );
      await fireAll('');
      await untilQuiet();
      expect(runs).toBe(100_000);
    });

    it("a caller's own loop", async () => {
      add(
        define({
          ...base,
          actions: { count: async () => runs++ },
          handler: (c) => c.actions.count(),
        }),
      );
      for (let turn = 0; turn < 12_000; turn++) await runtime().fire(go, '');
      expect(runs).toBe(12_000);
    });

    it("a caller's own loop of sync fires, whose requests are all in flight", async () => {
      const save = () => (runs++, never());
      add(define({ ...base, actions: { save }, handler: ({ actions }) => actions.save() }));
      for (let row = 0; row < 12_000; row++) runtime().fireSync(go, '');
      await untilQuiet();
      expect(runs).toBe(12_000);
    });

    it("a caller's own loop that awaits one rule, while another's requests are in flight", async () => {
      const actions = { track: never };
      add(define({ ...base, id: 'track', actions, handler: ({ actions }) => actions.track() }));
      const rule = define({ ...base, handler: () => void runs++ });
      const { result } = inRoot(() => injectEvent(rule, go));
      for (let row = 0; row < 12_000; row++) await result('');
      expect(runs).toBe(12_000);
    });

    it('12,000 short chains in one tick, as of rules that each fetch a second page', async () => {
      add(
        define({
          ...base,
          handler({ event, fire }) {
            runs++;
            if (event.payload === 'first') fire(go, 'second');
          },
        }),
      );
      for (let row = 0; row < 12_000; row++) runtime().fire(go, 'first');
      await untilQuiet();
      expect(runs).toBe(24_000);
    });

    it('one with a timer between', async () => {
      add(
        define({
          ...base,
          async handler({ fire, signal }) {
            if (++runs % 4000 === 0) await sleep(1, signal);
            if (runs < 15_000) fire(go, '');
          },
        }),
      );
      runtime().fire(go, '');
      for (let timer = 0; timer < 4; timer++) {
        await untilQuiet();
        await clock.advanceAsync(1);
      }
      expect(runs).toBe(15_000);
    });
  },
  'createTrigger',
  'defineStoreTrigger',
);

describeInApp('store triggers that dispatch their shared action again', () => {
  const again = createAction('again');
  const next = () => (goesOn() ? again() : undefined);

  it.each<{ how: string; handler: () => any }>([
    { how: 'at once', handler: next },
    { how: 'from a promise', handler: async () => next() },
    { how: 'from an Observable', handler: () => from(Promise.resolve()).pipe(map(next)) },
  ])('$how are stopped and reported', async ({ handler }) => {
    for (const id of ['one', 'two']) {
      add(defineStoreTrigger({ id, events: [again], concurrency: 'take-every', handler }));
    }
    TestBed.inject(Store).dispatch(again());
    await untilQuiet();
    expect(runs).toBeLessThan(21_000);
    expect(take('errors')).toHaveLength(1);
  });
});

describeForms('when the ErrorHandler fires a logging rule', (define) => {
  const failed = defineEvent('failed', typed<unknown>());
  const logger = { id: 'log', events: [failed], concurrency: 'take-every' } as const;

  beforeEach(() => {
    const handleError = (error: unknown) => void runtime().fire(failed, error);
    provide({ provide: ErrorHandler, useValue: { handleError } });
    add(define({ id: 'broken', events: [go], handler: explode }));
  });

  async function expectOneRequest() {
    await fireAll('');
    await clock.advanceAsync(100);
    await api.fail('log');
    await clock.advanceAsync(100);
    expect(api.sent()).toEqual(['log']);
    expect(take('logged')).toContainEqual(serverError);
  }

  it('its failed request goes to the console', async () => {
    add(define({ ...logger, handler: () => api.put('log') }));
    await expectOneRequest();
  });

  it('so does that of its timed call', async () => {
    add(
      define({
        ...logger,
        actions: { send: api.put },
        handler: ({ actions }) => actions.debounce(50).send('log'),
      }),
    );
    await expectOneRequest();
  });

  it('and that of a rule which it fires later', async () => {
    add(define({ ...logger, id: 'send', events: [answered], handler: () => api.put('log') }));
    add(
      define({
        ...logger,
        async handler({ fire, signal }) {
          await sleep(50, signal);
          fire(answered, '');
        },
      }),
    );
    await expectOneRequest();
  });

  it('the next failure of the app is reported as usual', async () => {
    const heard: unknown[] = [];
    add(
      define({
        ...logger,
        handler({ event }) {
          heard.push(event.payload);
          return api.put('log');
        },
      }),
    );
    await expectOneRequest();
    await fireAll('');
    expect(heard).toEqual([boom, boom]);
  });
});
