import { makeStateKey, TransferState } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { createAction, Store } from '@ngrx/store';
import {
  backOff,
  defineEvent,
  defineLane,
  defineTrigger,
  injectStatus,
  provideTriggers,
  provideTriggery,
  withMiddleware,
  withSession,
} from 'ngx-triggery';
import { defineStoreTrigger } from 'ngx-triggery/ngrx';
import { concat, map, of } from 'rxjs';
import { add, answered, drain, fireAll, go, history, stateOf } from '../define/kit';
import { inRoot, provide, runtime, take } from '../harness';
import { api, clock, describeInApp, log, note } from '../laws/app';
import { describeRules, hidePage, key, states, task } from './kit';

const signedOut = defineEvent('signed-out');
const session = withSession({ endsOn: [signedOut] });
const signOut = () => void runtime().fire(signedOut);

describeRules('the end of a session', (make) => {
  beforeEach(() => provide(provideTriggery(session)));

  it("cancels what runs and what waits, in the fire's own turn", async () => {
    const save = make({ key });
    save('a1');
    save('a2');
    await drain();
    save('a3');
    signOut();
    expect([api.open(), save.pending()]).toEqual([[], false]);
    await drain();
    expect(api.sent()).toEqual(['a1']);
    expect(history().sort()).toEqual(
      ['a1', 'a2', 'a3'].map((edit) => `${edit} aborted:session-ended`),
    );
  });

  it('cancels what is debounced, paused or in a lane, and frees that lane', async () => {
    const lane = defineLane({ limit: 1 });
    const save = make({ key, lane, retry: backOff({ delay: 100 }) });
    const draft = make({ debounce: 300 });
    save('a1');
    save('b1');
    draft('c1');
    await drain();
    await api.fail('a1');
    signOut();
    draft.leave();
    hidePage('pagehide');
    save('d1');
    await clock.advanceAsync(1000);
    expect(api.sent()).toEqual(['a1', 'd1']);
  });

  it('cancels the work of an owner who has left', async () => {
    const save = make();
    save('1');
    save('2');
    save.leave();
    await drain();
    signOut();
    await drain();
    expect([api.sent(), api.open()]).toEqual([['1'], []]);
  });

  it('resets every status, so nothing is shown to the next user or retried', async () => {
    const lane = defineLane();
    const statuses = [inRoot(() => injectStatus(lane)), make({ key, lane })] as const;
    const [, save] = statuses;
    save('a1');
    save('b1');
    await drain();
    await api.answer('a1');
    await api.fail('b1');
    signOut();
    for (const status of statuses) {
      status.retry();
      expect([status.value(), status.value('a'), status.error(), status.runs()]).toEqual([
        undefined,
        undefined,
        undefined,
        [],
      ]);
    }
    expect([api.open(), take('errors').length]).toEqual([[], 1]);
  });

  it('resets the status of an owner who has left too', async () => {
    const load = make({}, (text) => text);
    load('private');
    load.leave();
    await drain();
    expect(load.value()).toBe('private');
    signOut();
    expect(load.value()).toBeUndefined();
  });

  it('leaves later fires alone, and the runs that the event starts', async () => {
    const save = make();
    make({ events: [signedOut as never] }, () => api.put('goodbye'));
    signOut();
    save('next');
    await drain();
    expect(api.open().sort()).toEqual(['goodbye', 'next']);
  });

  it('lets the run that fired it go on, and no other of its rule', async () => {
    const leave = make({}, (text, { fire }) => fire(signedOut) ?? api.put(text));
    const before = make();
    before('first');
    task({}, () => [leave('1'), leave('2')])('');
    await drain();
    await api.answer('1');
    expect([api.open(), api.sent(), leave.value()]).toEqual([[], ['first', '1'], '1']);
  });

  it('starts nothing more of a queue in the turn in which it is fired', async () => {
    const save = make({}, (text, { fire }) => {
      if (text === '1') return api.put(text);
      return text === '2' ? fire(signedOut) : note(text);
    });
    ['1', '2', '3'].forEach((text) => save(text));
    await drain();
    await api.answer('1');
    expect(log).toEqual([]);
  });

  it('leaves a rule with `outlivesSession` alone, and its status', async () => {
    const audit = make({ key, outlivesSession: true });
    ['a1', 'b1', 'c1', 'c2'].forEach((line) => audit(line));
    await drain();
    await api.answer('a1');
    await api.fail('b1');
    signOut();
    await api.answer('c1');
    expect([audit.value('a'), states(audit)]).toEqual(['A1', ['b1 failed', 'c2 running']]);
    expect(take('errors')).toHaveLength(1);
  });

  it('answers a flush() that waits', async () => {
    const save = make();
    save('a');
    const flushed = save.flush();
    signOut();
    expect(await stateOf(flushed)).toBe(true);
  });

  it("keeps the server's values from a page that is first opened after it", () => {
    TestBed.inject(TransferState).set(makeStateKey<unknown>('ngx-triggery:load'), [
      { value: 'private' },
    ]);
    signOut();
    expect(make({ id: 'load', transfer: true }).value()).toBeUndefined();
  });
});

describeInApp('the end of a session', () => {
  const base = { id: 'save', events: [go], concurrency: 'queue' } as const;

  it('performs nothing of the cancelled: no finally, abort listener, fire or timed call', async () => {
    provide(provideTriggery(session));
    task({ events: [answered] }, note);
    add(
      defineTrigger({
        ...base,
        actions: { put: api.put, note },
        async handler({ actions, signal, fire }) {
          signal.addEventListener('abort', () => void actions.note('listener'));
          actions.debounce(100).note('debounced');
          actions.defer(100).note('deferred');
          try {
            await actions.put('a');
          } finally {
            void actions.note('finally');
            fire(answered, 'fired');
          }
        },
      }),
    );
    await fireAll('a');
    signOut();
    await clock.advanceAsync(1000);
    expect([log, api.open()]).toEqual([[], []]);
  });

  it('does not come if middleware cancels its fire', async () => {
    const guard = withMiddleware({
      name: 'guard',
      onFire: ({ eventName }) =>
        eventName === signedOut.name ? { cancel: true, reason: 'unsaved' } : undefined,
    });
    provide(provideTriggery(session, guard));
    const save = task();
    save('1');
    save('2');
    signOut();
    await api.answer('1');
    expect(api.open()).toEqual(['2']);
  });

  it('may be an action, and the store trigger that returns it goes on', async () => {
    const [clicked, ended, left] = [
      createAction('clicked'),
      createAction('ended'),
      createAction('left'),
    ];
    const leave = defineStoreTrigger({
      ...base,
      events: [clicked],
      handler: () => concat(of(ended()), api.put('goodbye').pipe(map(() => left()))),
    });
    provide(provideTriggery(withSession({ endsOn: [ended.type] })), provideTriggers(leave));
    task()('a');
    TestBed.inject(Store).dispatch(clicked());
    await drain();
    expect(api.open()).toEqual(['goodbye']);
  });

  it.each([undefined, [], [undefined], signedOut])('needs a list of events, not %p', (endsOn) => {
    expect(() => withSession({ endsOn } as never)).toThrow(/"endsOn".*defineEvent\(\)/);
  });
});
