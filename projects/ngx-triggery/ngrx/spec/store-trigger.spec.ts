import { inject, InjectionToken, NgZone } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { Actions, createEffect, ofType, provideEffects } from '@ngrx/effects';
import {
  createReducer,
  createSelector,
  on,
  provideState,
  ScannedActionsSubject,
  Store,
  type Action,
} from '@ngrx/store';
import { MockStore, provideMockStore } from '@ngrx/store/testing';
import {
  defineEvent,
  defineTrigger,
  injectStatus,
  provideTriggers,
  provideTriggery,
  waitFor,
  withIsolation,
} from 'ngx-triggery';
import { createRuntime } from 'ngx-triggery/core';
import { defineStoreTrigger, fromStore } from 'ngx-triggery/ngrx';
import { map, NEVER, of, Subject } from 'rxjs';
import { childInjector, hasZone, inRoot, provide, runtime, settle, take } from '../../spec/harness';
import { answered, asked, failed, openShop, provideShop, selectCount, stopped } from './shop';

const answer = defineStoreTrigger({
  id: 'answer',
  events: [asked],
  conditions: { count: fromStore(selectCount) },
  handler: ({ conditions }) => answered({ id: conditions.count }),
});

function giving(result: () => any) {
  return provideTriggers(
    defineStoreTrigger({ id: 'give', events: [stopped], concurrency: 'queue', handler: result }),
  );
}

describe('hearing actions', () => {
  it('runs during the dispatch, after the reducers', () => {
    const { log, store } = openShop(provideTriggers(answer));

    store.dispatch(asked({ id: 7 }));

    expect(log).toEqual(['asked 7', 'answered 1']);
  });

  it('fires each action once, however many triggers list it, and is silent about the unheard', () => {
    const other = defineStoreTrigger({
      id: 'other',
      events: [asked, 'asked'],
      handler: () => failed(),
    });
    const { log, store } = openShop(provideTriggers(answer), provideTriggers(other, answer));
    const fired: string[] = [];
    runtime().events$.subscribe(({ name }) => fired.push(name));

    store.dispatch(asked({ id: 7 }));

    expect(log).toEqual(['asked 7', 'answered 1', 'failed']);
    expect(fired).toEqual(['asked', 'answered', 'failed']);
    expect(take('warnings')).toEqual([]);
  });

  it('hears an action by its type, and an event that is no action', () => {
    const opened = defineEvent('opened');
    const both = defineStoreTrigger({
      id: 'both',
      events: ['old', opened],
      handler: ({ event }) => ({ type: `${event.name}: ${JSON.stringify(event.payload)}` }),
    });
    const { log, store } = openShop(provideTriggers(both));

    store.dispatch({ type: 'old' });
    void runtime().fireSync(opened);

    expect(log).toEqual(['old', 'old: {"type":"old"}', 'opened: undefined']);
  });

  it('waits for an action, also for one that has answered at once', async () => {
    const ask = defineStoreTrigger({
      id: 'ask',
      events: [stopped],
      concurrency: 'queue',
      actions: { ask: (id: number) => store.dispatch(asked({ id })) },
      async handler({ actions, signal }) {
        await Promise.resolve();
        void actions.ask(7);
        const { payload } = await waitFor(answered, signal);
        return { type: `got ${payload.id}` };
      },
    });
    const shop = openShop(provideTriggers(answer, ask));
    const store: { dispatch(action: Action): void } = shop.store;

    store.dispatch(stopped());
    await settle();

    expect(shop.log).toEqual(['stopped', 'asked 7', 'answered 1', 'got 1']);
  });

  it.each([
    [undefined, ['answered 3', 'answered 4']],
    ['dispatch' as const, ['answered 2', 'answered 3']],
  ])('reads the store for a queued run with readAt %s', (readAt, expected) => {
    const gate = new Subject<Action>();
    const queued = defineStoreTrigger({
      id: 'queued',
      events: [asked],
      concurrency: 'queue',
      conditions: { count: fromStore(selectCount) },
      readAt,
      when: ({ event }) => event.payload.id >= 0,
      handler: ({ event, conditions }) =>
        event.payload.id ? answered({ id: conditions.count }) : gate,
    });
    const { log, store } = openShop(provideTriggers(queued));

    for (const id of [0, 1, 2]) store.dispatch(asked({ id }));
    gate.complete();

    expect(log.slice(3)).toEqual(expected);
  });

  it('follows a long chain to its end, and stops an endless one', () => {
    const again = defineStoreTrigger({
      id: 'again',
      events: [asked],
      handler: ({ event: { payload } }) =>
        payload.id === 0 ? undefined : asked({ id: payload.id - 1 }),
    });
    const { log, store } = openShop(provideTriggers(again));

    store.dispatch(asked({ id: 5000 }));
    expect(log).toHaveLength(5001);
    expect(take('errors')).toEqual([]);

    store.dispatch(asked({ id: -1 }));
    expect(String(take('errors'))).toContain('10000 fires');
  });

  it('starts the run of each of very many dispatches in that dispatch', () => {
    let runs = 0;
    const count = defineStoreTrigger({
      id: 'count',
      events: [stopped],
      concurrency: 'take-every',
      handler: () => (runs++, NEVER),
    });
    const { store } = openShop(provideTriggers(count));

    for (let n = 0; n < 6000; n++) store.dispatch(stopped());

    expect(runs).toBe(6000);
  });
});

describe('dispatching', () => {
  it.each([
    ['returns', () => failed(), ['failed']],
    ['lists', () => [failed(), undefined, asked({ id: 1 })], ['failed', 'asked 1']],
    ['resolves to', async () => failed(), ['failed']],
    ['resolves to a list of', async () => [failed(), failed()], ['failed', 'failed']],
    ['emits', () => of(failed(), undefined, failed()), ['failed', 'failed']],
    ['leaves out', () => undefined, []],
  ])('dispatches what a handler %s', async (_, result, expected) => {
    const { log, store } = openShop(giving(result));

    store.dispatch(stopped());
    await settle();

    expect(log.slice(1)).toEqual(expected);
  });

  it.each([
    [null, 'set dispatch: false'],
    [true, 'set dispatch: false'],
    [{ type: 1 }, 'set dispatch: false'],
    [[failed()], 'set dispatch: false'],
    [failed, 'Call the action creator'],
  ])('reports %p, and goes on with that run and with later ones', (value, fix) => {
    const { log, store } = openShop(giving(() => of(value, failed())));

    for (let n = 0; n < 12; n++) store.dispatch(stopped());

    expect(log.filter((line) => line === 'failed')).toHaveLength(12);
    const errors = take('errors').map(String);
    expect(errors).toHaveLength(12);
    expect(errors[0]).toMatch(new RegExp(`action from trigger "give".*${fix}`));
  });

  it('dispatches nothing with dispatch: false, and keeps the result either way', async () => {
    const silent = defineStoreTrigger({
      id: 'silent',
      events: [asked],
      dispatch: false,
      concurrency: 'queue',
      handler: async () => failed(),
    });
    const { log, store } = openShop();
    const statuses = inRoot(() => [injectStatus(silent), injectStatus(answer)]);

    store.dispatch(asked({ id: 7 }));
    await settle();

    expect(log).toEqual(['asked 7', 'answered 1']);
    expect(statuses.map((status) => status.value())).toEqual([failed(), answered({ id: 1 })]);
  });

  it('dispatches nothing more once the run is aborted', async () => {
    const cancelled = { events: [asked], cancelOn: ['stopped'], concurrency: 'queue' as const };
    const { log, store } = openShop(
      provideTriggers(
        defineStoreTrigger({ ...cancelled, id: 'late', handler: async () => failed() }),
        defineStoreTrigger({
          ...cancelled,
          id: 'half',
          handler: async () => [stopped(), failed()],
        }),
      ),
    );

    store.dispatch(asked({ id: 1 }));
    store.dispatch(stopped());
    await settle();
    store.dispatch(asked({ id: 2 }));
    await settle();

    expect(log).toEqual(['asked 1', 'stopped', 'asked 2', 'failed', 'stopped']);
  });

  it('dispatches inside the zone for a background run', () => {
    const poll = defineStoreTrigger({
      id: 'poll',
      events: [stopped],
      background: true,
      handler: () => failed(),
    });
    openShop(provideTriggers(poll));
    const zones: boolean[] = [];
    TestBed.inject(ScannedActionsSubject).subscribe(() =>
      zones.push(hasZone && NgZone.isInAngularZone()),
    );

    void runtime().fireSync(stopped.type, stopped());

    expect(zones).toEqual([hasZone]);
  });
});

describe('setting up', () => {
  it('works beside effects, in the order in which they are provided', () => {
    const effect = (type: string) =>
      createEffect(
        () =>
          inject(Actions).pipe(
            ofType(asked, answered),
            map((action) => ({ type: `${type} saw ${action.type}` })),
          ),
        { functional: true },
      );
    const { log, store } = openShop(
      provideEffects({ first: effect('first') }),
      provideTriggers(answer),
      provideEffects({ last: effect('last') }),
    );

    store.dispatch(asked({ id: 7 }));

    expect(log).toEqual([
      'asked 7',
      'first saw asked',
      'answered 1',
      'last saw asked',
      'first saw answered',
      'last saw answered',
    ]);
  });

  it('comes and goes with a lazy feature, whose state and services it uses', () => {
    const STEP = new InjectionToken<number>('step');
    const lazy = defineStoreTrigger({
      id: 'lazy',
      events: [stopped],
      conditions: { stops: fromStore((state: { stops: number }) => state.stops) },
      handler: ({ conditions }) => answered({ id: conditions.stops * inject(STEP) }),
    });
    const load = () =>
      childInjector([
        provideTriggers(lazy),
        provideState(
          'stops',
          createReducer(
            0,
            on(stopped, (stops) => stops + 1),
          ),
        ),
        { provide: STEP, useValue: 10 },
      ]);
    const { log, store } = openShop();

    store.dispatch(stopped());
    const feature = load();
    store.dispatch(stopped());
    feature.destroy();
    store.dispatch(stopped());
    load();
    store.dispatch(stopped());

    expect(log).toEqual(['stopped', 'stopped', 'answered 10', 'stopped', 'stopped', 'answered 30']);
  });

  it('finds a store that only its own injector provides', () => {
    const log: string[] = [];
    const remote = childInjector([provideTriggers(answer), provideShop(log)]);

    remote.get(Store).dispatch(asked({ id: 7 }));

    expect(log).toEqual(['asked 7', 'answered 1']);
  });

  it('lets go of the store when a runtime of its own ends', () => {
    const { log, store } = openShop();
    const widget = childInjector([provideTriggery(withIsolation()), provideTriggers(answer)]);

    store.dispatch(asked({ id: 7 }));
    widget.destroy();

    expect(log).toEqual(['asked 7', 'answered 1']);
    expect(TestBed.inject(ScannedActionsSubject).observed).toBe(false);
  });

  it('works with provideMockStore, in order and with its selectors', () => {
    const selectTotal = createSelector(selectCount, (count) => count);
    const total = defineStoreTrigger({
      id: 'total',
      events: [asked],
      conditions: { total: fromStore(selectTotal) },
      handler: ({ conditions }) => answered({ id: conditions.total }),
    });
    const heard: Action[] = [];
    const listen = defineStoreTrigger({
      id: 'listen',
      events: [asked, answered, '@ngrx/store/init'],
      handler: ({ event }) => void heard.push(event.payload),
    });
    provide(
      provideTriggers(total, listen),
      provideMockStore({ selectors: [{ selector: selectTotal, value: 42 }] }),
    );

    TestBed.inject(MockStore).dispatch(asked({ id: 7 }));

    expect(heard).toEqual([asked({ id: 7 }), answered({ id: 42 })]);
  });

  it('gives any trigger a value from the store', async () => {
    const opened = defineEvent('opened');
    const handler = jest.fn();
    const plain = defineTrigger({
      id: 'plain',
      events: [opened],
      conditions: { count: fromStore(selectCount) },
      handler: ({ conditions }) => handler(conditions.count),
    });
    openShop(provideTriggers(plain)).store.dispatch(asked({ id: 7 }));

    await runtime().fire(opened);

    expect(handler.mock.calls).toEqual([[1]]);
  });

  describe('a plain trigger that waits for an action', () => {
    const opened = defineEvent('opened');
    const plain = defineTrigger({
      id: 'plain',
      events: [opened],
      concurrency: 'queue',
      handler: async ({ signal }) => (await waitFor(answered, signal)).payload.id,
    });

    it('hears it once any store trigger has connected the store', async () => {
      const { store } = openShop(provideTriggers(plain, answer));
      const status = inRoot(() => injectStatus(plain));

      void runtime().fireSync(opened);
      store.dispatch(answered({ id: 7 }));
      await settle();

      expect(status.value()).toBe(7);
    });

    it('fails with the fix if none has', async () => {
      openShop(provideTriggers(plain));

      void runtime().fireSync(opened);
      await settle();

      expect(take('errors').map(String)).toEqual([
        expect.stringMatching(/"plain" waits for the action "answered".*use defineStoreTrigger/),
      ]);
    });
  });

  it('says what to add when there is no store', () => {
    expect(() => childInjector([provideTriggers(answer)])).toThrow(
      'Trigger "answer" needs an NgRx store. Add provideStore()',
    );
    expect(() => createRuntime({ triggers: [answer] })).toThrow('test it in TestBed');
  });

  it.each([
    [{ dispatch: 'no' }, /"dispatch" of trigger "bad".*Pass true or false/],
    [{ readAt: 'start' }, /"readAt" of trigger "bad"/],
    [{ handler: undefined }, /handler/],
    [{ events: [undefined] }, /circular import/],
    [{ events: asked }, /events/],
    [{ readAt: 'dispatch', when: true }, /when/],
  ])('refuses %p', (wrong: object, message) => {
    const config = { id: 'bad', events: [asked], handler: () => undefined, ...wrong };

    expect(() => defineStoreTrigger(config)).toThrow(message);
  });
});
