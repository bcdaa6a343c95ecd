// Law 6: production is as right as development.
import {
  defineEvent,
  defineTrigger,
  injectAction,
  injectEvent,
  injectStatus,
  provideTriggers,
  provideTriggery,
  sleep,
  typed,
  waitFor,
  withConfig,
  type EventDefinition,
} from 'ngx-triggery';
import { createRuntime } from 'ngx-triggery/core';
import { defineStoreTrigger } from 'ngx-triggery/ngrx';
import { add, drain, fireAll, go, message, stateOf } from '../define/kit';
import { childInjector, inRoot, owned, provide, runtime, take } from '../harness';
import { api, clock, describeForms, describeInApp, log, never, note } from './app';

const flags = globalThis as { ngDevMode?: unknown };
const base = { id: 'save-row', events: [go], concurrency: 'queue' } as const;

describe.each(['development', 'production'])('in %s', (mode) => {
  let before: unknown;
  beforeEach(() => {
    before = flags.ngDevMode;
    if (mode === 'production') flags.ngDevMode = false;
  });
  afterEach(() => (flags.ngDevMode = before));

  describeForms('two definitions of one id', (define) => {
    const version = (name: string) =>
      define({ ...base, handler: ({ event }) => api.put(`${name} ${event.payload}`) });

    it('are an error in one list', () => {
      const triggers = [version('old'), version('new')];
      expect(() => childInjector([provideTriggers(...triggers)])).toThrow(/save-row/);
    });

    it.each([
      ['provideTriggers', (rule: any) => childInjector([provideTriggers(rule)])],
      ['injectEvent', (rule: any) => owned(() => injectEvent<any, string>(rule, go))],
      ['injectStatus', (rule: any) => owned(() => injectStatus(rule))],
    ])('are an error while %s uses the first, which goes on working', async (_, use) => {
      use(version('old'));
      expect(() => childInjector([provideTriggers(version('new'))])).toThrow(/save-row/);
      expect(() => inRoot(() => injectStatus(version('new')))).toThrow(/save-row/);
      await fireAll('1');
      expect(api.sent()).toEqual(['old 1']);
    });

    it.each([
      ['provider', (rule: any) => childInjector([provideTriggers(rule)])],
      ['helper', (rule: any) => owned(() => injectStatus(rule))],
    ])('are no error once its %s has gone, and the writes keep their order', async (_, use) => {
      const old = use(version('old'));
      await fireAll('1');
      runtime().fire(go, '2');
      old.destroy();
      use(version('new'));
      await fireAll('3');
      for (const name of ['old 1', 'old 2', 'new 3']) {
        expect(api.open()).toEqual([name]);
        await api.answer(name);
      }
      expect(api.open()).toEqual([]);
    });

    it('are no error for addTrigger, which aborts the runs of the first', async () => {
      const old = version('old');
      const result = inRoot(() => injectEvent(old, go)).result('1');
      await drain();
      add(version('new'));
      await fireAll('2');
      expect(await stateOf(result)).toEqual({ outcome: 'aborted', reason: 'replaced' });
      expect(api.open()).toEqual(['new 2']);
    });
  });

  describeForms(
    'two definitions of one event name',
    (define) => {
      const twin = defineEvent('go', typed<string>());
      const hearer = (id: string, event: EventDefinition<string>) =>
        define({ id, events: [event], handler: () => note(id) });

      it('are an error when a trigger lists the second', () => {
        childInjector([provideTriggers(hearer('first', go))]);
        expect(() => childInjector([provideTriggers(hearer('second', twin))])).toThrow(/"go"/);
      });

      it('also in its cancelOn', () => {
        childInjector([provideTriggers(hearer('first', go))]);
        const events = [defineEvent('other')];
        const second = define({ id: 'second', events, cancelOn: [twin], handler() {} });
        expect(() => childInjector([provideTriggers(second)])).toThrow(/"go"/);
      });

      it('a fire of the second is reported, and reaches nobody', async () => {
        add(hearer('first', go));
        expect(await runtime().fire(twin, '')).not.toBe('completed');
        expect([log, take('errors')]).toEqual([[], [message(/"go"/)]]);
      });

      it('are no error once nothing uses the first', async () => {
        childInjector([provideTriggers(hearer('first', go))]).destroy();
        childInjector([provideTriggers(hearer('second', twin))]);
        await runtime().fire(twin, '');
        expect(log).toEqual(['second']);
      });

      it('are no error in a hot reload of a page, which makes both its event and its rule anew', async () => {
        const [old, fresh] = [hearer('page', go), hearer('page', twin)];
        owned(() => injectStatus(old)).destroy();
        await owned(() => injectEvent(fresh, twin)).value.result('');
        expect(log).toEqual(['page']);
      });
    },
    'createTrigger',
  );

  describeForms('a config that would misbehave', (define) => {
    it.each([
      ['timeout', Infinity],
      ['timeout', NaN],
      ['timeout', -1],
      ['timeout', 2 ** 31],
      ['limit', 0],
      ['limit', NaN],
      ['concurrency', 'take-first'],
      ['concurrency', 'sync'],
      ['schedule', 'later'],
      ['id', ''],
      ['events', []],
    ])('with %s: %p is refused by name', (field, value) => {
      expect(() => define({ ...base, handler: never, [field]: value })).toThrow(field);
    });

    it.each(['sleep', 'waitFor', 'debounce'])('so is an endless delay of %s', async (wait) => {
      add(
        define({
          ...base,
          actions: { note },
          async handler({ actions, signal }) {
            if (wait === 'sleep') await sleep(Infinity, signal);
            if (wait === 'waitFor') await waitFor(go, signal, { timeout: Infinity });
            actions.debounce(Infinity).note('too early');
          },
        }),
      );
      await fireAll('');
      expect(take('errors')).toEqual([message(/ngx-triggery/)]);
    });
  });

  describeForms('no error message quotes', (define) => {
    const SECRET = 'hunter2';
    const texts = () => [...take('errors'), ...take('warnings')].map(String);

    it('a payload', async () => {
      provide(provideTriggery(withConfig({ maxQueued: 1 })));
      const rule = define({
        ...base,
        timeout: 10,
        concurrencyKey: ({ payload }) => payload,
        actions: { missing: typed<(text: string) => void>(), slow: typed<() => unknown>() },
        async handler({ event, actions }) {
          actions.defer(1).missing(event.payload);
          await actions.slow();
        },
      });
      inRoot(() => injectAction(rule, 'slow', never));
      await fireAll(SECRET, SECRET, SECRET);
      runtime().fire(defineEvent('unheard', typed<string>()), SECRET);
      await clock.advanceAsync(30);
      const all = texts();
      expect(all.length).toBeGreaterThanOrEqual(5);
      expect(all.join()).not.toContain(SECRET);
    });
  });

  describeInApp('also', () => {
    it.each(['hunter2', { token: 'hunter2' }, ['hunter2']])(
      "no message quotes a store trigger's result %j",
      async (result) => {
        add(defineStoreTrigger({ ...base, handler: () => result as never }));
        await fireAll('');
        const [error] = take('errors');
        expect(error).toEqual(message(/save-row/));
        expect(String(error)).not.toContain('hunter2');
      },
    );

    it('createRuntime refuses two definitions of one id', () => {
      const triggers = [1, 2].map(() => defineTrigger({ ...base, handler() {} }));
      expect(() => createRuntime({ triggers })).toThrow(/save-row/);
    });
  });
});
