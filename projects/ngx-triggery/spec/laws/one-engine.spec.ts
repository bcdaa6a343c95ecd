// Every form of trigger makes the same kind of rule, and no run starts inside another.
import { TestBed } from '@angular/core/testing';
import { createAction, Store } from '@ngrx/store';
import {
  abortable,
  createTrigger,
  defineEvent,
  defineTrigger,
  injectAction,
  injectActionStream,
  injectEvent,
  injectStatus,
  provideTriggery,
  typed,
  withConfig,
  withMiddleware,
  type TriggerConfig,
} from 'ngx-triggery';
import { defineStoreTrigger } from 'ngx-triggery/ngrx';
import { mockAction } from 'ngx-triggery/testing';
import { first, of, type Observable } from 'rxjs';
import { add, answered, drain, fireAll, go, history, message, stop } from '../define/kit';
import { inRoot, provide, runtime, take } from '../harness';
import { boom, explode } from '../rules';
import { api, clock, describeForms, describeInApp, log, never, note, serverError } from './app';

const base = { id: 'rule', events: [go], concurrency: 'queue' } as const;
const cancel = () => runtime().getTrigger('rule')!.cancel();

describeInApp('createTrigger', () => {
  interface Schema {
    events: { go: string };
    conditions: { user: string };
    actions: { save: string; queue: string };
  }
  const rule = (config: Partial<TriggerConfig<Schema>>) =>
    add(createTrigger<Schema>({ id: 'rule', events: ['go'], handler() {}, ...config }));

  it('takes `when`, and conditions as getters', async () => {
    let user = 'ann';
    rule({
      conditions: { user: () => user },
      when: ({ event, conditions }) => event.payload === conditions.user,
    });
    await fireAll('ann', 'bob');
    user = 'bob';
    await fireAll('bob');
    expect(history()).toEqual(['ann completed', 'bob skipped:when', 'bob completed']);
  });

  it('fires by name and by definition', async () => {
    add(defineTrigger({ id: 'hears', events: [answered], handler: (c) => note(c.event.payload) }));
    rule({
      handler({ fire }) {
        fire('answered', 'by name');
        fire(answered, 'by definition');
      },
    });
    await fireAll('');
    expect(log).toEqual(['by name', 'by definition']);
  });

  it('has a function for an action that is declared or registered, and else undefined', async () => {
    const trigger = rule({
      actions: { save: note },
      handler: ({ actions }) => [typeof actions.save, typeof actions.queue],
    });
    const { result } = inRoot(() => injectEvent(trigger, 'go'));
    expect(await result('')).toEqual({ outcome: 'completed', value: ['function', 'undefined'] });
    inRoot(() => injectAction(trigger, 'queue', note));
    expect(await result('')).toEqual({ outcome: 'completed', value: ['function', 'function'] });
  });

  it('skips an optional call, and development warns of it', async () => {
    rule({ handler: ({ actions }) => actions.save?.('1') });
    await fireAll('1');
    expect(history()).toEqual(['1 completed']);
    expect(take('unwired')).toEqual([expect.stringContaining('save')]);
  });
});

describeForms('in each form', (define) => {
  it('a call gives its result, and a failure that is caught is not reported', async () => {
    add(
      define({
        ...base,
        actions: { queue: api.put },
        async handler({ event, actions }) {
          note(await actions.queue(event.payload).catch(() => 'caught'));
        },
      }),
    );
    await fireAll('a', 'b');
    await api.answer('a');
    await api.fail('b');
    expect([log, history()]).toEqual([
      ['A', 'caught'],
      ['a completed', 'b completed'],
    ]);
  });

  it('`when` comes before the policy, and `required` after it', async () => {
    let user: string | null = null;
    add(
      define({
        ...base,
        conditions: { user: () => user },
        required: ['user'],
        when: ({ event }) => event.payload !== 'unwanted',
        handler: ({ event }) => api.put(event.payload),
      }),
    );
    user = 'ann';
    await fireAll('1', '2', 'unwanted');
    expect(history()).toEqual(['unwanted skipped:when']);
    user = null;
    await api.answer('1');
    expect(history().at(-1)).toBe('2 skipped:missing-required-condition:user');
  });

  it('`concurrencyKey` is asked at the fire', async () => {
    const edited = defineEvent('edited', typed<{ id: string }>());
    add(
      define({
        ...base,
        events: [edited],
        concurrencyKey: ({ payload }) => payload.id,
        handler: () => api.put('row'),
      }),
    );
    const row = { id: 'a' };
    runtime().fire(edited, row);
    row.id = 'b';
    runtime().fire(edited, row);
    await drain();
    expect(api.open()).toEqual(['row', 'row']);
  });

  it('what `concurrencyKey` throws counts only if `when` accepts the event', async () => {
    add(
      define({
        ...base,
        concurrencyKey: explode,
        when: ({ event }) => event.payload === 'wanted',
        handler: () => note('ran'),
      }),
    );
    await fireAll('unwanted', 'wanted');
    expect(history()).toEqual(['unwanted skipped:when', 'wanted errored']);
    expect([log, take('errors')]).toEqual([[], [boom]]);
  });

  it('`cascadeDepth` counts the runs that led to the fire, across awaits', async () => {
    const depths: number[] = [];
    const onFire = ({ cascadeDepth }: { cascadeDepth: number }) => void depths.push(cascadeDepth);
    provide(provideTriggery(withMiddleware({ name: 'depths', onFire })));
    add(
      define({
        ...base,
        async handler({ meta, fire }) {
          note(`${meta.cascadeDepth}`);
          await Promise.resolve();
          if (log.length < 6) fire(go, '');
        },
      }),
    );
    await fireAll('');
    const snapshots = runtime().getInspectorBuffer().reverse();
    expect(log.map(Number)).toEqual([0, 1, 2, 3, 4, 5]);
    expect(depths).toEqual([0, 1, 2, 3, 4, 5]);
    expect(snapshots.map(({ cascadeDepth }) => cascadeDepth)).toEqual([0, 1, 2, 3, 4, 5]);
  });

  it('a status follows the run', async () => {
    const rule = define({ ...base, handler: ({ event }) => api.put(event.payload) });
    const status = inRoot(() => injectStatus(rule));
    const read = () => [status.pending(), status.value(), status.error()];
    await fireAll('a', 'b');
    await api.answer('a');
    expect(read()).toEqual([true, 'A', undefined]);
    await api.fail('b');
    expect(read()).toEqual([false, 'A', serverError]);
    take('errors');
  });
});

describeForms('only an abortable function gets a signal', (define) => {
  const make = () =>
    add(
      define({
        ...base,
        actions: { load: typed<(text: string) => unknown>() },
        handler: ({ actions }) => actions.load(''),
      }),
    );
  type Register = (rule: ReturnType<typeof make>, load: any) => unknown;

  describe.each<[string, Register]>([
    ['injectAction', (rule, load) => inRoot(() => injectAction(rule, 'load', load))],
    ['registerAction', (rule, load) => runtime().registerAction(rule, 'load', load)],
    ['mockAction', (rule, load) => mockAction(rule, 'load', load)],
  ])('from %s', (_, register) => {
    it('an abortable one does', async () => {
      const load = jest.fn<Promise<unknown>, [string, AbortSignal]>(never);
      register(make(), abortable(load));
      await fireAll('');
      const signal = load.mock.calls[0]![1];
      expect(signal.aborted).toBe(false);
      cancel();
      expect(signal.aborted).toBe(true);
    });

    it('a plain one gets its payload alone', async () => {
      const load = jest.fn();
      register(make(), load);
      await fireAll('');
      expect(load.mock.calls).toEqual([['']]);
    });
  });
});

describeInApp('actions$ and injectActionStream', () => {
  const rule = defineTrigger({
    ...base,
    actions: { save: typed<(text: string) => void>() },
    handler: ({ event, actions }) =>
      event.payload === 'later' ? actions.debounce(10).save('later') : actions.save(event.payload),
  });

  describe.each([
    ['actions$', () => runtime().actions$(add(rule), 'save')],
    ['injectActionStream', () => inRoot(() => injectActionStream(rule, 'save'))],
  ])('%s', (_, stream) => {
    const perform = () => inRoot(() => injectAction(rule, 'save', () => undefined));

    it('sees a call as it goes out', async () => {
      perform();
      stream().subscribe(note);
      await fireAll('now', 'later');
      expect(log).toEqual(['now']);
      await clock.advanceAsync(10);
      expect(log).toEqual(['now', 'later']);
    });

    it('performs nothing', async () => {
      stream().subscribe();
      await fireAll('1');
      expect([history(), take('errors')]).toEqual([['1 errored'], [message(/save/)]]);
    });

    it('keeps no run in flight', async () => {
      const hang: () => unknown = never;
      perform();
      stream().subscribe(hang);
      await fireAll('1');
      expect(history()).toEqual(['1 completed']);
    });

    it("reports what its subscriber throws as that subscriber's", async () => {
      provide(provideTriggery(withConfig({ onError: (_, { source }) => note(source) })));
      perform();
      stream().subscribe(explode);
      await fireAll('1');
      await clock.advanceAsync(0);
      expect([log, history()]).toEqual([['subscriber'], ['1 completed']]);
    });
  });
});

describeForms('no run starts inside another', (define) => {
  const fireNow = () => {
    runtime().fireSync(answered, '');
    note('returned');
    return true;
  };
  const addInner = () =>
    add(define({ id: 'inner', events: [answered], handler: () => note('inner') }));

  it.each<[string, object]>([
    ['a handler', { handler: fireNow }],
    ['`when`', { when: fireNow }],
    ['a condition', { conditions: { now: fireNow }, required: ['now'] }],
    ['an action', { actions: { fireNow }, handler: (context: any) => context.actions.fireNow() }],
  ])('a sync fire by %s starts as soon as that has returned', (_, config) => {
    addInner();
    add(define({ ...base, handler() {}, ...config }));
    runtime().fireSync(go, '');
    expect(log).toEqual(['returned', 'inner']);
  });

  it('also by an action that is called after an await', async () => {
    addInner();
    add(
      define({
        ...base,
        actions: { fireNow },
        async handler({ actions }) {
          await Promise.resolve();
          actions.fireNow();
        },
      }),
    );
    await fireAll('');
    expect(log).toEqual(['returned', 'inner']);
  });

  it('or by a middleware', () => {
    const onActionStart = () => void fireNow();
    provide(provideTriggery(withMiddleware({ name: 'fires', onActionStart })));
    addInner();
    add(define({ ...base, actions: { save: () => of(1) }, handler: (c) => c.actions.save() }));
    runtime().fireSync(go, '');
    expect(log).toEqual(['returned', 'inner']);
  });

  it.each(['events$', 'runs$'] as const)('or by a subscriber of %s', (stream) => {
    addInner();
    add(define({ ...base, handler() {} }));
    (runtime()[stream] as Observable<unknown>).pipe(first()).subscribe(fireNow);
    runtime().fireSync(go, '');
    expect(log).toEqual(['returned', 'inner']);
  });
});

describeInApp("a store's action", () => {
  it('reaches its triggers at once, also from inside a run', async () => {
    const clicked = createAction('clicked');
    add(defineStoreTrigger({ id: 'store', events: [clicked], handler: () => note('heard') }));
    add(
      defineTrigger({
        ...base,
        handler() {
          TestBed.inject(Store).dispatch(clicked());
          note('dispatched');
        },
      }),
    );
    await fireAll('');
    expect(log).toEqual(['heard', 'dispatched']);
  });
});

describeForms('what an abort listener throws', (define) => {
  it('is left to the platform, and the abort goes on', async () => {
    provide(provideTriggery(withConfig({ onError: () => note('reported') })));
    add(
      define({
        ...base,
        cancelOn: [stop],
        handler({ signal }) {
          signal.addEventListener('abort', explode);
          return api.put('1');
        },
      }),
    );
    await fireAll('1');
    await runtime().fire(stop);
    expect([log, api.open(), history()]).toEqual([[], [], ['1 aborted:cancelled-by:stop']]);
    // zone.js gives a listener's error to the ErrorHandler.
    take('errors');
  });
});
