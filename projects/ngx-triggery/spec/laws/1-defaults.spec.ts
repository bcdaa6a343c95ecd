// Law 1: no default drops work.
import { TestBed } from '@angular/core/testing';
import { createAction, props, Store } from '@ngrx/store';
import { defineEvent, injectEvent, provideTriggers } from 'ngx-triggery';
import { defineStoreTrigger } from 'ngx-triggery/ngrx';
import { add, drain, fireAll, go, history, stop } from '../define/kit';
import { inRoot, provide, runtime } from '../harness';
import { api, describeForms, describeInApp, log, NO_POLICY, note, POLICIES } from './app';

describeForms('with no policy', (define) => {
  const base = { id: 'save', events: [go], ...NO_POLICY };

  it('saves both rows, one after the other', async () => {
    const save = add(define({ ...base, handler: ({ event }) => api.put(event.payload) }));
    await fireAll('1', '2');
    expect(api.open()).toEqual(['1']);
    await api.answer('1');
    await api.answer('2');
    expect(history()).toEqual(['1 completed', '2 completed']);
    expect(save.concurrency).toBe('queue');
  });

  it('queues behind an action that the handler does not await', async () => {
    add(
      define({
        ...base,
        actions: { save: api.put },
        handler: ({ event, actions }) => void actions.save(event.payload),
      }),
    );
    await fireAll('1', '2');
    expect(api.open()).toEqual(['1']);
    await api.answer('1');
    expect(api.open()).toEqual(['2']);
  });

  it('queues behind a call that is chained to such an action', async () => {
    add(
      define({
        ...base,
        actions: { save: api.put },
        handler({ event: { payload }, actions }) {
          actions.save(payload).then(() => actions.save(`${payload} again`));
        },
      }),
    );
    await fireAll('1', '2');
    await api.answer('1');
    expect(api.open()).toEqual(['1 again']);
  });

  it('keeps only the latest run of a background rule', async () => {
    const poll = add(
      define({ ...base, background: true, handler: ({ event }) => api.put(event.payload) }),
    );
    await fireAll('1', '2');
    expect(api.open()).toEqual(['2']);
    expect(poll.concurrency).toBe('take-latest');
  });
});

describeForms('a rule takes its fires in order', (define) => {
  const base = { id: 'save', events: [go], cancelOn: [stop] };

  it.each(POLICIES)('under %s, a sync fire takes the earlier ones with it', async (concurrency) => {
    add(define({ ...base, concurrency, handler: ({ event }) => note(event.payload) }));
    const emit = inRoot(() => injectEvent(go));
    emit('old');
    emit.sync('new');
    expect(log).toEqual(['old', 'new']);
    await drain();
    expect(log).toEqual(['old', 'new']);
  });

  it('so take-latest ends on the newer request', async () => {
    add(
      define({
        ...base,
        concurrency: 'take-latest',
        handler: ({ event }) => api.put(event.payload),
      }),
    );
    runtime().fire(go, 'old');
    runtime().fireSync(go, 'new');
    await drain();
    expect(api.open()).toEqual(['new']);
  });

  it('across its events, and leaves the fires of other rules to their microtask', async () => {
    const now = defineEvent('now');
    add(define({ id: 'both', events: [go, now], handler: ({ event }) => note(event.name) }));
    add(define({ id: 'other', events: [go], handler: () => note('other') }));
    runtime().fire(go, '');
    runtime().fireSync(now);
    expect(log).toEqual(['go', 'now']);
    await drain();
    expect(log).toEqual(['go', 'now', 'other']);
  });

  describe.each(POLICIES)('cancels included, under %s', (concurrency) => {
    beforeEach(() => {
      add(define({ ...base, concurrency, handler: ({ event }) => api.put(event.payload) }));
    });

    it('an earlier cancel spares a sync fire', async () => {
      await fireAll('before');
      runtime().fire(stop);
      runtime().fireSync(go, 'after');
      await drain();
      expect(api.open()).toEqual(['after']);
      expect(history()).toEqual(['before aborted:cancelled-by:stop']);
    });

    it.each(['fire', 'fireSync'] as const)('a cancel by %s parts its tick in two', async (fire) => {
      runtime().fire(go, 'before');
      runtime()[fire](stop);
      await fireAll('after');
      expect(api.open()).toEqual(['after']);
      expect(history()).toEqual(['before aborted:cancelled-by:stop']);
    });
  });
});

describeInApp('the other adapters', () => {
  const edited = createAction('edited', props<{ row: string }>());

  it("a store trigger with no policy queues the store's actions behind an earlier fire", async () => {
    const save = defineStoreTrigger({
      id: 'save',
      events: [go, edited],
      ...NO_POLICY,
      dispatch: false,
      handler: ({ event }) => api.put(event.name === 'go' ? event.payload : event.payload.row),
    });
    provide(provideTriggers(save));
    runtime().fire(go, '1');
    TestBed.inject(Store).dispatch(edited({ row: '2' }));
    TestBed.inject(Store).dispatch(edited({ row: '3' }));
    expect(api.open()).toEqual(['1']);
    await api.answer('1');
    await api.answer('2');
    expect(api.sent()).toEqual(['1', '2', '3']);
  });
});
