import { computed, signal } from '@angular/core';
import {
  backOff,
  defineEvent,
  defineLane,
  defineTrigger,
  injectEvent,
  TriggerRuntime,
  typed,
  type RunMeta,
} from 'ngx-triggery';
import { createRuntime } from 'ngx-triggery/core';
import { defineOutbox } from 'ngx-triggery/outbox';
import { throwError } from 'rxjs';
import { take } from '../../spec/harness';
import {
  browser,
  clock,
  describeOutbox,
  drain,
  onDisk,
  openTab,
  outbox,
  reported,
  server,
  states,
  userOf,
} from './kit';

describeOutbox('at its edges', () => {
  it('tells a reader of `runs()` when a waiting run is stored', async () => {
    const save = openTab('A').rule('save');
    const stored = computed(() => save.runs().map((run) => run.stored));
    save('a1');
    await drain();
    save('a2');
    expect(stored()).toEqual([true, false]);
    await drain();
    expect(stored()).toEqual([true, true]);
  });

  it('gives a run that came back the time of its fire, and no cause', async () => {
    await clock.advanceAsync(5);
    const firedAt = Date.now();
    const first = openTab('A');
    first.rule('save')('a1');
    first.close();
    await clock.advanceAsync(1000);
    openTab('B').rule('save');
    await drain();
    const expected: Partial<RunMeta> = { scheduledAt: firedAt, cascadeDepth: 0 };
    expect(server.requests[0]?.meta).toMatchObject(expected);
  });

  it('retries a failed run when it is full, and without asking `when` again', async () => {
    let isWanted = true;
    const save = openTab('A', 'ann', { maxQueued: 1 }).rule('save', { when: () => isWanted });
    save('a1');
    await server.fail('a1', 422);
    isWanted = false;
    save.retry();
    expect([await server.open(), reported()]).toEqual([['A:a1'], [422]]);
  });

  it('keeps as failed a run that times out for good', async () => {
    const save = openTab('A').rule('save', { timeout: 100, retry: backOff({ times: 1 }) });
    save('a1');
    await clock.advanceAsync(1000);
    expect([await states(save), await server.sent()]).toEqual([['a1 failed'], ['A:a1']]);
    expect(reported()).toEqual([expect.stringMatching(/timed out/)]);
  });

  it.each([
    [null, { name: 'Error', status: undefined }],
    [
      { name: 'Refused', status: 'secret' },
      { name: 'Refused', status: undefined },
    ],
  ])('stores of the error %p only a name and a number', async (error, expected) => {
    const first = openTab('A');
    first.rule('save', {}, () => throwError(() => error))('a1');
    await drain();
    first.close();
    const save = openTab('B').rule('save');
    await drain();
    expect(save.error()).toMatchObject({ ...expected, message: expect.stringMatching(/"save"/) });
    expect(take('errors')).toEqual([error]);
  });

  it('leaves alone the rules of other lanes, signed in or not', async () => {
    const tab = openTab('A');
    tab.rule('save');
    const other = tab.rule('other', { lane: defineLane() });
    other('a1');
    await drain();
    tab.user.set(null);
    await drain();
    expect([await server.open(), server.requests[0]?.meta.user]).toEqual([['A:a1'], '']);
    expect(await onDisk()).toEqual([]);
    tab.signOut();
    expect(await server.open()).toEqual([]);
  });

  it('gives no run to a rule of that id which has moved out of it', async () => {
    const first = openTab('A');
    first.rule('save')('a1');
    first.close();
    const tab = openTab('B');
    tab.rule('save', { lane: undefined });
    expect([await states(tab.status()), await server.sent()]).toEqual([['a1 paused'], []]);
  });

  it('lets `user` set a signal, as a service that it creates may', async () => {
    const isReady = signal(false);
    const user = () => (isReady.set(true), 'ann');
    openTab('A').rule('save', { lane: defineOutbox('rows', { user }) });
    await drain();
    expect([isReady(), reported()]).toEqual([true, []]);
  });

  it('stops reading `user` when the app ends', async () => {
    const id = signal('ann');
    const user = jest.fn(() => id());
    const tab = openTab('A');
    tab.rule('save', { lane: defineOutbox('rows', { user }) });
    await drain();
    tab.injector.get(TriggerRuntime).dispose();
    await drain();
    user.mockClear();
    id.set('bob');
    await drain();
    expect(user).not.toHaveBeenCalled();
  });

  it("keeps the order of the fires when its user is back, where a tab's own came before it had read", async () => {
    const first = openTab('A');
    ['a1', 'a2'].forEach(first.rule('save'));
    first.close();
    const tab = openTab('B');
    const save = tab.rule('save');
    save('a3');
    for (const user of ['bob', 'ann']) {
      await drain();
      tab.user.set(user);
    }
    expect(await states(save)).toEqual(['a1 running', 'a2 waiting', 'a3 waiting']);
    expect(save.payload('a')).toBe('a3');
  });

  it('resolves `flush()` to false for a key that waits for a place which a paused one holds', async () => {
    const lane = defineOutbox('rows', { user: userOf, limit: 1 });
    const save = openTab('A').rule('save', { lane });
    ['a1', 'b1'].forEach(save);
    await server.fail('a1', 0);
    expect(await save.flush('b')).toBe(false);
  });

  it('gives the place of a run that is cancelled as it waits to the next', async () => {
    const lane = defineOutbox('rows', { user: userOf, limit: 1 });
    const save = openTab('A').rule('save', { lane });
    ['a1', 'b1', 'c1'].forEach(save);
    await drain();
    save.cancel('b');
    expect(await server.answerAll()).toEqual(['A:a1', 'A:c1']);
  });

  it('tells the other tabs that an attempt has stopped', async () => {
    const a = openTab('A');
    const save = a.rule('save');
    const status = openTab('B').status();
    save('a1');
    await drain();
    a.close();
    expect(await states(status)).toEqual(['a1 paused']);
  });

  it("keeps another user's runs from a new status, as they come and go in that user's tab", async () => {
    const bobs = openTab('A', 'bob');
    const anns = openTab('B');
    anns.rule('save');
    await drain();
    const [save, remove] = [anns.rule('add'), anns.rule('remove')];
    bobs.rule('save');
    save('a1');
    remove('a2');
    await drain();
    const status = bobs.status();
    bobs.user.set(null);
    await server.answerAll();
    expect([await states(status), status.value(), reported()]).toEqual([[], undefined, []]);
  });

  it("forgets a key's value in another tab if the newest cannot be cloned", async () => {
    const saveA = openTab('A').rule('save', {}, (payload) => (payload === 'a1' ? 1 : () => 2));
    const saveB = openTab('B').rule('save');
    saveA('a1');
    await drain();
    expect(saveB.value('a')).toBe(1);
    saveA('a2');
    await drain();
    expect(saveB.value('a')).toBeUndefined();
  });

  it('finds the runs of a rule that has been made a dozen times', async () => {
    const first = openTab('A');
    for (let times = 0; times < 11; times++) {
      first.rule('save').leave();
      await drain();
    }
    first.rule('save')('a1');
    first.close();
    openTab('B').rule('save');
    expect(await server.answerAll()).toEqual(['B:a1']);
  });

  it('reports what it cannot store as an error of the queue', async () => {
    const onError = jest.fn();
    const save = openTab('A', 'ann', { onError }).rule('save');
    await drain();
    browser.storage.error = new Error('No room.');
    save('a1');
    await drain();
    expect(onError).toHaveBeenCalledWith(expect.any(Error), { source: 'queue' });
  });
});

describeOutbox("under 'keep-latest', in several tabs", () => {
  const concurrency = 'keep-latest';

  it("removes a failed run for a newer one of its rule, across another rule's", async () => {
    const first = openTab('A');
    const [save, remove] = [first.rule('save', { concurrency }), first.rule('remove')];
    save('a1');
    remove('a2');
    save('a3');
    await server.fail('a1', 422);
    expect([await onDisk(), reported()]).toEqual([['a2', 'a3'], [422]]);
  });

  it("keeps a failed run that only another rule's follows, and an earlier failure of `queue`", async () => {
    const tab = openTab('A');
    const [save, add] = [tab.rule('save', { concurrency }), tab.rule('add')];
    save('a1');
    add('a2');
    add('a3');
    await server.fail('a1', 422);
    await server.fail('a2', 422);
    expect([await onDisk(), reported()]).toEqual([
      ['a1', 'a2', 'a3'],
      [422, 422],
    ]);
  });

  it('lets a paused run that it has taken over give way', async () => {
    const first = openTab('A');
    first.rule('save', { concurrency })('a1');
    first.close();
    const save = openTab('B').rule('save', { concurrency });
    await server.fail('a1', 0);
    save('a2');
    expect([await server.open(), await onDisk()]).toEqual([['B:a2'], ['a2']]);
  });

  it('drops a replaced run from the status of each tab', async () => {
    const saveA = openTab('A').rule('save', { concurrency });
    const saveB = openTab('B').rule('save', { concurrency });
    saveA('a1');
    await drain();
    saveA('a2');
    await drain();
    saveB('a3');
    await drain();
    expect([await states(saveA), await states(saveB)]).toEqual(
      Array(2).fill(['a1 running', 'a3 waiting']),
    );
  });
});

describeOutbox(
  'that was a trigger in an earlier release',
  () => {
    it('takes its stored runs, whatever their event', async () => {
      const edited = defineEvent('edited', typed<string>());
      const first = openTab('A');
      const old = defineTrigger({ id: 'save', events: [edited], lane: outbox, handler() {} });
      first.run(() => injectEvent(old, edited))('a1');
      first.close();
      openTab('B').rule('save');
      expect(await server.answerAll()).toEqual(['B:a1']);
    });
  },
  ['task'],
);

describeOutbox('and the mode of the app', () => {
  const globals = globalThis as { ngDevMode?: unknown };
  const { ngDevMode } = globals;
  const config = { id: 'save', events: [defineEvent('go')], lane: outbox, handler() {} };
  afterEach(() => (globals.ngDevMode = ngDevMode));

  async function messageForUncloneable(mode: unknown) {
    const save = openTab('A').rule('save', {}, () => 'sent');
    await drain();
    globals.ngDevMode = mode;
    save(() => 'a1');
    await drain();
    return reported();
  }

  it('names only the field and the cause in production', async () => {
    expect(await messageForUncloneable(false)).toEqual([expect.stringMatching(/DataCloneError$/)]);
    expect(() => defineTrigger({ ...config, scope: 'row' })).toThrow(/"scope" .* outbox "rows"$/);
  });

  it('gives the fix too where Angular has yet to say which it is', async () => {
    expect(await messageForUncloneable(undefined)).toEqual([expect.stringMatching(/plain data/)]);
    expect(() => defineOutbox('', { user: userOf })).toThrow(/never changes/);
    expect(() => createRuntime({ triggers: [defineTrigger(config)] })).toThrow(/Angular app/);
  });
});

describeOutbox('on a server', () => {
  beforeEach(() => Object.assign(globalThis, { ngServerMode: true }));
  afterEach(() => Object.assign(globalThis, { ngServerMode: undefined }));

  it('is a plain lane with its limit, which needs no user and stores nothing', async () => {
    const lane = defineOutbox('rows', { user: userOf, limit: 1 });
    const tab = openTab('A', null);
    const save = tab.rule('save', { lane });
    ['a1', 'b1'].forEach(save);
    expect(await states(save)).toEqual(['a1 running', 'b1 waiting']);
    expect(await states(tab.status(lane))).toEqual(['a1 running', 'b1 waiting']);
    expect(save.runs().map(({ stored }) => stored)).toEqual([undefined, undefined]);
    expect(await server.answerAll()).toEqual(['A:a1', 'A:b1']);
  });
});
