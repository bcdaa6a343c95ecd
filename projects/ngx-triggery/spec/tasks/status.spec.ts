import { computed, makeStateKey, TransferState } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  defineTrigger,
  injectAction,
  injectEvent,
  injectStatus,
  provideTriggerScope,
  typed,
} from 'ngx-triggery';
import { add, drain, fireAll, go, stateOf } from '../define/kit';
import { childInjector, inRoot, owned, take } from '../harness';
import { api, byRow, clock, describeInApp, log, note, POLICIES, serverError } from '../laws/app';
import { describeRules, key, states, task } from './kit';

describeRules('its status', (make) => {
  /** A rule whose run for `a1` has failed. */
  async function failed(...args: Parameters<typeof make>) {
    const save = make({ key, ...args[0] }, args[1]);
    save('a1');
    await drain();
    await api.fail('a1');
    expect(take('errors')).toEqual([serverError]);
    return save;
  }

  it('is pending from the fire, so a guard straight after a save is right', async () => {
    const save = make({ key });
    const canLeave = () => !save.pending();
    expect(canLeave()).toBe(true);
    save('a1');
    expect([canLeave(), save.pending('a'), save.pending('b')]).toEqual([false, true, false]);
    await drain();
    await api.answer('a1');
    expect(canLeave()).toBe(true);
  });

  it('has the value of the newest fire, though an older run ends last', async () => {
    const load = make({ concurrency: 'take-every', key });
    ['a1', 'a2', 'b1'].forEach((name) => load(name));
    await drain();
    for (const name of ['b1', 'a2', 'a1']) await api.answer(name);
    expect([load.value('a'), load.value('b'), load.value()]).toEqual(['A2', 'B1', 'B1']);
  });

  it('has the payload of the newest pending fire, which goes when that fails', async () => {
    const save = make({ key });
    ['a1', 'a2', 'b1'].forEach((edit) => save(edit));
    expect([save.payload('a'), save.payload()]).toEqual(['a2', 'b1']);
    await drain();
    await api.answer('a1');
    await api.fail('a2');
    expect([save.payload('a'), take('errors').length]).toEqual([undefined, 1]);
  });

  it('has the progress of the run in flight', async () => {
    const tell: ((fraction: number) => void)[] = [];
    const upload = make({ key }, (file, { progress }) => tell.push(progress) && api.put(file));
    const shown = computed(() => upload.progress('a'));
    upload('a1');
    upload('a2');
    await drain();
    expect(shown()).toBeUndefined();
    tell[0]!(0.5);
    expect([shown(), upload.progress(), upload.progress('b')]).toEqual([0.5, 0.5, undefined]);
    await api.answer('a1');
    tell[0]!(1);
    expect(shown()).toBeUndefined();
  });

  it('lists the pending and the failed runs in the order of their fires', async () => {
    const save = make({ key }, (edit, { progress }) => progress(0.1) ?? api.put(edit));
    ['b1', 'a1', 'b2', 'c1'].forEach((edit) => save(edit));
    await drain();
    await api.fail('a1');
    await api.answer('c1');
    expect(save.runs()).toEqual([
      { key: 'b', payload: 'b1', state: 'running', progress: 0.1 },
      { key: 'a', payload: 'a1', state: 'failed', progress: 0.1, error: take('errors')[0] },
      { key: 'b', payload: 'b2', state: 'waiting' },
    ]);
  });

  it.each(POLICIES)(
    'under %s, keeps a failure or lets a newer fire take it away',
    async (concurrency) => {
      const stays = concurrency === 'queue' || concurrency === 'take-every';
      const save = await failed({ concurrency });
      save('b1');
      expect([save.error('a'), save.error('b')]).toEqual([serverError, undefined]);
      save('a2');
      expect(!!save.error('a')).toBe(stays);
      await drain();
      await api.answer('a2');
      expect([!!save.error('a'), !!save.error()]).toEqual([stays, stays]);
    },
  );

  it('keeps a failure for a newer fire that `when` turns down', async () => {
    const save = await failed({
      concurrency: 'keep-latest',
      when: ({ event }) => event.payload !== 'a2',
    });
    save('a2');
    await drain();
    expect(save.error('a')).toEqual(serverError);
  });

  it('under keep-latest never retries old over new', async () => {
    const save = make({ concurrency: 'keep-latest' });
    save('1');
    save('2');
    await drain();
    await api.fail('1');
    save.retry();
    await api.answer('2');
    save.retry();
    expect([api.sent(), save.error(), take('errors').length]).toEqual([['1', '2'], undefined, 1]);
  });

  it('keeps a failure, and a value that is read, when 1,000 other rows are saved', async () => {
    const save = await failed({ key: (edit) => edit }, (edit) =>
      edit === 'a1' ? api.put(edit) : edit,
    );
    const shown = computed(() => save.value('read'));
    save('read');
    save('unread');
    await drain();
    expect(shown()).toBe('read');
    for (let row = 0; row < 1000; row++) save(`${row}`);
    await drain();
    expect([save.error('a1'), shown(), save.value('0')]).toEqual([serverError, 'read', '0']);
    expect(save.value('unread')).toBeUndefined();
  });

  it("wakes only a key's own readers, and only for a change to what they read", async () => {
    const save = make({ key });
    const readers = [
      computed(() => note(`a ${save.pending('a')}`)),
      computed(() => note(`b ${save.pending('b')}`)),
      computed(() => note(`error ${!!save.error('a')}`)),
    ];
    readers.forEach((read) => read());
    log.length = 0;
    for (const edit of ['a1', 'a2']) {
      save(edit);
      await drain();
      readers.forEach((read) => read());
    }
    expect(log).toEqual(['a true']);
  });

  it('cancels a key, or all, with what waits', async () => {
    const save = make({ key });
    ['a1', 'a2', 'b1'].forEach((edit) => save(edit));
    await drain();
    save.cancel('a');
    expect(api.open()).toEqual(['b1']);
    save('c1');
    save.cancel();
    await drain();
    expect([api.open(), save.runs(), api.sent().includes('a2')]).toEqual([[], [], false]);
  });

  it('resets the values and the failures of a key, or of all, and leaves what is pending', async () => {
    const save = await failed();
    ['a2', 'b1', 'c1'].forEach((edit) => save(edit));
    await drain();
    await api.answer('b1');
    await api.answer('a2');
    save.reset('a');
    expect([save.error(), save.value('a'), save.value('b')]).toEqual([undefined, undefined, 'B1']);
    save.reset();
    expect([save.value('b'), save.value(), states(save)]).toEqual([
      undefined,
      undefined,
      ['c1 running'],
    ]);
  });

  it('retries each failure once, in order, with its idempotency key', async () => {
    const save = await failed({}, (edit, { meta }) => note(meta.idempotencyKey) ?? api.put(edit));
    save('a2');
    await drain();
    await api.fail('a2');
    save.retry();
    save.retry();
    expect([states(save), save.error()]).toEqual([['a1 running', 'a2 waiting'], undefined]);
    await api.answer('a1');
    await api.answer('a2');
    expect([log.slice(2), take('errors').length]).toEqual([log.slice(0, 2), 1]);
  });

  it('retries only its own rule', async () => {
    const save = make({ events: [go] });
    make({ events: [go] }, note);
    await fireAll('a');
    await api.fail('a');
    save.retry();
    await drain();
    expect([api.sent(), log, take('errors').length]).toEqual([['a', 'a'], ['a'], 1]);
  });

  it('flushes to true once nothing is pending, with what came meanwhile', async () => {
    const save = make({ debounce: 300 });
    expect(await stateOf(save.flush())).toBe(true);
    save('1');
    const flushed = save.flush();
    await drain();
    save('2');
    await api.answer('1');
    expect(await stateOf(flushed)).toBe('pending');
    await api.answer('2');
    expect(await stateOf(flushed)).toBe(true);
  });

  it('flushes to false while a failure of that key stands', async () => {
    const save = await failed();
    expect(await Promise.all([save.flush(), save.flush('a'), save.flush('b')])).toEqual([
      false,
      false,
      true,
    ]);
    save.reset();
    expect(await save.flush()).toBe(true);
  });
});

describeInApp('a run that ended with no value', () => {
  it('is no error, makes flush() false, and is run again by retry()', async () => {
    const save = task({}, api.putQuietly);
    save('a');
    const flushed = save.flush();
    await api.fail('a');
    expect([await flushed, save.error(), save.runs()]).toEqual([false, undefined, []]);
    save.retry();
    await api.answer('a');
    expect(await save.flush()).toBe(true);
  });
});

describeInApp("a trigger's status", () => {
  const base = { id: 'save', events: [go], concurrency: 'queue', concurrencyKey: byRow } as const;
  const plain = {
    ...base,
    handler: ({ event }: { event: { payload: string } }) => api.put(event.payload),
  };
  const timed = (timing: 'debounce' | 'defer') => {
    const save = defineTrigger({
      ...base,
      actions: { put: api.put },
      handler: ({ event, actions }) => actions[timing](300).put(event.payload),
    });
    return inRoot(() => injectStatus(save));
  };

  it('is pending until a debounced call has ended, which flush() sends', async () => {
    const status = timed('debounce');
    await fireAll('a1');
    expect([status.payload('a'), states(status)]).toEqual(['a1', ['a1 waiting']]);
    const flushed = status.flush();
    expect(status.pending('a')).toBe(true);
    await api.answer('a1');
    expect(await stateOf(flushed)).toBe(true);
  });

  it("has a timed call's failure, and retries that call", async () => {
    const status = timed('debounce');
    await fireAll('a1');
    await clock.advanceAsync(300);
    await api.fail('a1');
    expect([status.error('a')]).toEqual(take('errors'));
    status.retry();
    expect(states(status)).toEqual(['a1 running']);
    await api.answer('a1');
    expect(await status.flush()).toBe(true);
  });

  it('is not pending for a deferred call, which flush() leaves and cancel() drops', async () => {
    const status = timed('defer');
    await fireAll('a1', 'b1');
    expect([status.pending(), await status.flush(), api.sent()]).toEqual([false, true, []]);
    status.cancel('a');
    await clock.advanceAsync(300);
    expect(api.sent()).toEqual(['b1']);
  });

  it('retries with the owners of the first fire', async () => {
    const save = defineTrigger({
      ...base,
      actions: { put: typed<() => unknown>() },
      handler: ({ actions }) => actions.put(),
    });
    const status = inRoot(() => injectStatus(save));
    const page = owned(() => injectAction(save, 'put', () => api.put('first')));
    await fireAll('a');
    await api.fail('first');
    page.destroy();
    inRoot(() => injectAction(save, 'put', () => api.put('second')));
    await drain();
    status.retry();
    expect([api.open(), take('errors').length]).toEqual([['first'], 1]);
  });

  it('is one tally for all who ask, which goes with the last of them', async () => {
    const save = add(defineTrigger(plain));
    const first = owned(() => injectStatus(save));
    await fireAll('a1');
    await api.answer('a1');
    const second = owned(() => injectStatus(save));
    first.destroy();
    expect(second.value.value('a')).toBe('A1');
    second.destroy();
    expect(inRoot(() => injectStatus(save)).value('a')).toBeUndefined();
  });

  it('does work in proportion to the rows, when each of 2,000 has one and is saved once', async () => {
    const concurrencyKey = jest.fn(({ payload }: { payload: string }) => payload);
    const save = defineTrigger({ ...base, concurrencyKey, handler: ({ event }) => event.payload });
    const ids = Array.from({ length: 2000 }, (_, row) => `${row}`);
    const rows = ids.map((id) => {
      const status = inRoot(() => injectStatus(save));
      return computed(() => note(id) ?? status.value(id));
    });
    rows.forEach((row) => row());
    await fireAll(...ids.slice(1));
    expect(rows.map((row) => row())).toEqual([undefined, ...ids.slice(1)]);
    expect([log.length, concurrencyKey.mock.calls.length]).toEqual([2000 + 1999, 1999]);
  });

  it("is a scope instance's own there, and covers all outside", async () => {
    const save = defineTrigger({ ...plain, scope: 'panel' });
    const panels = [0, 1].map(() => childInjector([provideTriggerScope('panel')]));
    const [left, right] = panels.map((injector) => injectStatus(save, { injector }));
    const all = inRoot(() => injectStatus(save));
    panels.forEach((injector, index) => injectEvent(go, { injector })(`a${index}`));
    await drain();
    left!.cancel();
    expect([left!, right!, all].map(states)).toEqual([[], ['a1 running'], ['a1 running']]);
  });
});

describeRules('`transfer`, in the browser', (make) => {
  const options = { id: 'load', key, transfer: true };
  beforeEach(() => {
    const values = [{ value: 'all' }, { key: 'a', value: 'rendered' }];
    TestBed.inject(TransferState).set(makeStateKey<unknown>('ngx-triggery:load'), values);
  });

  it("starts with the server's values, until a run of its own completes", async () => {
    const load = make(options);
    load('a1');
    await drain();
    expect([load.value('a'), load.value()]).toEqual(['rendered', 'all']);
    await api.answer('a1');
    expect([load.value('a'), load.value()]).toEqual(['A1', 'A1']);
  });

  it('is opt-in', () => {
    expect(make({ ...options, transfer: false }).value('a')).toBeUndefined();
  });

  it('gives them only to the first page', () => {
    make(options).leave();
    expect(task(options).value('a')).toBeUndefined();
  });
});
