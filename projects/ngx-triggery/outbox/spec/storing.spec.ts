import { defineOutbox } from 'ngx-triggery/outbox';
import { take } from '../../spec/harness';
import {
  browser,
  clock,
  describeOutbox,
  drain,
  onDisk,
  openTab,
  reported,
  server,
  states,
  userOf,
} from './kit';

const latest = { concurrency: 'keep-latest' } as const;

describeOutbox('storing', () => {
  it('stores a fire before its first attempt, and removes it when that completes', async () => {
    const tab = openTab('A');
    const seen: unknown[] = [];
    const save = tab.rule('save', {}, (payload, context) => {
      seen.push(save.runs()[0]?.stored);
      return tab.send(payload, context);
    });
    save('a1');
    expect(save.runs()).toEqual([{ key: 'a', payload: 'a1', state: 'waiting', stored: false }]);
    expect(await onDisk()).toEqual(['a1']);
    expect(seen).toEqual([true]);
    await server.answer('a1');
    expect([save.pending(), save.value('a')]).toEqual([false, 'A1']);
    expect(await onDisk()).toEqual([]);
  });

  it('brings runs back after a reload, once and in order, with their idempotency keys', async () => {
    let tab = openTab('A');
    ['a1', 'b1', 'a2'].forEach((payload) => tab.rule(`save-${payload}`)(payload));
    await drain();
    for (const name of ['B', 'C']) {
      tab.close();
      tab = openTab(name);
      ['a2', 'b1', 'a1'].forEach((payload) => tab.rule(`save-${payload}`));
      expect(await states(tab.status())).toEqual(['a1 running', 'b1 running', 'a2 waiting']);
    }
    expect(await server.answerAll()).toEqual(['C:a1,C:b1', 'C:a2']);
    const metas = server.requests.filter(({ payload }) => payload === 'a1').map(({ meta }) => meta);
    const { idempotencyKey, scheduledAt } = metas[0]!;
    expect(metas).toMatchObject(Array(3).fill({ idempotencyKey, scheduledAt, user: 'ann' }));
    expect(new Set(server.requests.map(({ meta }) => meta.idempotencyKey)).size).toBe(3);
    expect(await onDisk()).toEqual([]);
  });

  it('puts a fire at start-up behind what is still being read, and shows it as the newest', async () => {
    const first = openTab('A');
    ['a1', 'a2'].forEach(first.rule('save'));
    first.close();
    const save = openTab('B').rule('save');
    save('a3');
    expect(await states(save)).toEqual(['a1 running', 'a2 waiting', 'a3 waiting']);
    expect(save.payload('a')).toBe('a3');
    expect(await server.answerAll()).toEqual(['B:a1', 'B:a2', 'B:a3']);
  });

  it('keeps a File, a Date and a Map', async () => {
    const payload = { file: new File(['x'], 'x.txt'), at: new Date(5), tags: new Map([[1, [2]]]) };
    openTab('A').rule('save')(payload);
    expect(await onDisk()).toEqual([payload]);
  });

  it('stores a fire during its debounce, and only the one that stands', async () => {
    const tab = openTab('A');
    const save = tab.rule('save', { debounce: 100 });
    save('a1');
    save('a2');
    expect(await onDisk()).toEqual(['a2']);
    expect(await server.sent()).toEqual([]);
    await clock.advanceAsync(100);
    expect(await server.sent()).toEqual(['A:a2']);
  });

  it("ends a debounce for another rule's later run of the key", async () => {
    const tab = openTab('A');
    tab.rule('save', { debounce: 100 })('a1');
    tab.rule('remove')('a2');
    expect(await server.answerAll()).toEqual(['A:a1', 'A:a2']);
  });

  it('removes what is cancelled, in flight or not', async () => {
    const save = openTab('A').rule('save');
    ['a1', 'a2', 'b1'].forEach(save);
    await drain();
    save.cancel('a');
    save('c1');
    save.cancel('c');
    expect(await server.open()).toEqual(['A:b1']);
    expect(await onDisk()).toEqual(['b1']);
  });

  it('stores nothing that `when` turns down, and does not ask it again', async () => {
    const first = openTab('A');
    ['a1', 'b1'].forEach(first.rule('save', { when: ({ event }) => event.payload === 'a1' }));
    first.close();
    openTab('B').rule('save', { when: () => false });
    expect(await server.answerAll()).toEqual(['B:a1']);
  });

  it('runs `limit` keys at once', async () => {
    const save = openTab('A').rule('save', {
      lane: defineOutbox('few', { user: userOf, limit: 2 }),
    });
    ['a1', 'b1', 'a2', 'c1'].forEach(save);
    expect(await server.answerAll()).toEqual(['A:a1,A:b1', 'A:c1,A:a2']);
  });

  it('refuses a fire past `maxQueued`, and keeps the rest', async () => {
    const save = openTab('A', 'ann', { maxQueued: 2 }).rule('save', { debounce: 10 });
    ['a1', 'b1', 'b2'].forEach(save);
    expect(await onDisk()).toEqual(['a1', 'b1']);
    expect(reported()).toEqual([expect.stringMatching(/queue-full: 2/)]);
    await clock.advanceAsync(10);
    await server.answerAll();
    save.retry('b');
    expect(await server.open()).toEqual(['A:b2']);
  });

  it('finishes the runs of a rule whose owner has left', async () => {
    const save = openTab('A').rule('save');
    ['a1', 'a2'].forEach(save);
    save.leave();
    expect(await server.answerAll()).toEqual(['A:a1', 'A:a2']);
  });
});

describeOutbox("under 'keep-latest'", () => {
  it('never sends a run that was replaced, now or after a reload', async () => {
    const tab = openTab('A');
    const save = tab.rule('save', latest);
    save('a1');
    await drain();
    const replaced = save.result('a2');
    await drain();
    save('a3');
    expect(await replaced).toEqual({ outcome: 'aborted', reason: 'superseded-by-latest' });
    expect(await onDisk()).toEqual(['a1', 'a3']);
    tab.close();
    openTab('B').rule('save', latest);
    expect(await server.answerAll()).toEqual(['B:a3']);
  });

  it('lets a paused run give way', async () => {
    const save = openTab('A').rule('save', latest);
    save('a1');
    await server.fail('a1', 0);
    save('a2');
    await drain();
    save('a3');
    await server.fail('a2', 0);
    expect(await server.sent()).toEqual(['A:a1', 'A:a2', 'A:a3']);
    expect(await onDisk()).toEqual(['a3']);
  });

  it("replaces nothing across another rule's run", async () => {
    const tab = openTab('A');
    const [save, remove] = [tab.rule('save', latest), tab.rule('remove')];
    save('a1');
    remove('a2');
    save('a3');
    expect(await server.answerAll()).toEqual(['A:a1', 'A:a2', 'A:a3']);
  });

  it('removes a failed run for a newer one, so that no retry writes old over new', async () => {
    const save = openTab('A').rule('save', latest);
    save('a1');
    await server.fail('a1', 422);
    save('a2');
    await drain();
    save('a3');
    await server.fail('a2', 422);
    expect(await onDisk()).toEqual(['a3']);
    expect(await states(save)).toEqual(['a3 running']);
    expect(reported()).toEqual([422, 422]);
  });
});

describeOutbox('failures', () => {
  it.each([0, 401, 503])('pauses for status %i, and keeps the order', async (status) => {
    const save = openTab('A').rule('save');
    ['a1', 'a2'].forEach(save);
    await server.fail('a1', status);
    expect(await states(save)).toEqual(['a1 paused', 'a2 waiting']);
    expect(await save.flush()).toBe(false);
    await clock.advanceAsync(250);
    expect(await server.answerAll()).toEqual(['A:a1', 'A:a2']);
  });

  it('keeps a refused run as failed through a reload, with no more of its error than the status', async () => {
    const first = openTab('A');
    ['a1', 'a2'].forEach(first.rule('save'));
    await server.fail('a1', 422);
    expect(await server.answerAll()).toEqual(['A:a2']);
    expect(reported()).toEqual([422]);
    first.close();
    const tab = openTab('B');
    const save = tab.rule('save');
    expect(await states(save)).toEqual(['a1 failed']);
    expect({ ...(save.error('a') as object) }).toEqual({ name: 'HttpErrorResponse', status: 422 });
    expect(await states(tab.status())).toEqual(['a1 failed']);
    expect(await server.open()).toEqual([]);
  });

  it('retries a failed run at the back, with its idempotency key', async () => {
    const tab = openTab('A');
    const save = tab.rule('save');
    ['a1', 'a2', 'a3'].forEach(save);
    await server.fail('a1', 422);
    save.retry('a');
    expect(await onDisk()).toEqual(['a2', 'a3', 'a1']);
    expect(await server.answerAll()).toEqual(['A:a2', 'A:a3', 'A:a1']);
    expect(server.requests[3]!.meta.idempotencyKey).toBe(server.requests[0]!.meta.idempotencyKey);
    expect(await onDisk()).toEqual([]);
    expect(reported()).toEqual([422]);
  });

  it('removes a failed run on `reset`, and not on `cancel`', async () => {
    const save = openTab('A').rule('save');
    save('a1');
    await server.fail('a1', 422);
    save.cancel('a');
    expect(await onDisk()).toEqual(['a1']);
    save.reset('a');
    expect(await onDisk()).toEqual([]);
    expect(reported()).toEqual([422]);
  });

  it('keeps a failed run whose retry gets nowhere, as when its key can no longer be read', async () => {
    const first = openTab('A');
    first.rule('save')('a1');
    await server.fail('a1', 422);
    first.close();
    const save = openTab('B').rule('save', { key: (row) => row.owner.id });
    await drain();
    save.retry();
    expect(await onDisk()).toEqual(['a1']);
    expect(await states(save)).toEqual(['a1 failed']);
    expect(take('errors')).toHaveLength(2);
  });

  it('attempts in order what it cannot store, and says why without quoting it', async () => {
    const save = openTab('A').rule('save');
    const unstorable = { onDone: () => 'secret' };
    ['a1', unstorable, 'a3'].forEach(save);
    await drain();
    expect(save.runs().map(({ stored }) => stored)).toEqual([true, false, true]);
    expect(reported()).toEqual([
      '[ngx-triggery] Outbox "rows" can\'t store a run of "save". DataCloneError: Its payload is not plain data. Leave out functions, signals and DOM nodes.',
    ]);
    await server.answer('a1');
    expect(server.requests[1]!.payload).toBe(unstorable);
    server.requests[1]!.reply.next('done');
    server.requests[1]!.reply.complete();
    expect(await server.answerAll()).toEqual(['A:a3']);
  });

  it('works as a lane where storage is refused, and stores again when it can', async () => {
    browser.storage.error = Object.assign(new Error('No room.'), { name: 'QuotaExceededError' });
    const save = openTab('A').rule('save');
    ['a1', 'a2'].forEach(save);
    expect(await server.answerAll()).toEqual(['A:a1', 'A:a2']);
    const messages = reported();
    expect(
      messages.filter((text) => /can't store.*QuotaExceededError: No room/.test(text)),
    ).toHaveLength(2);
    expect(messages.filter((text) => /can't read/.test(text))).toHaveLength(1);
    browser.storage.error = undefined;
    save('a3');
    expect(await onDisk()).toEqual(['a3']);
  });
});

describeOutbox('a run whose rule is not there', () => {
  async function leaveBehind() {
    const first = openTab('A');
    first.rule('remove')('a1');
    first.rule('save')('a2');
    first.close();
    await drain();
    server.requests = [];
  }

  it('waits and keeps its place, and goes when the rule comes', async () => {
    await leaveBehind();
    const tab = openTab('B');
    const save = tab.rule('save');
    save('b1');
    expect(await server.answerAll()).toEqual(['B:b1']);
    expect(await states(tab.status())).toEqual(['a1 paused', 'a2 waiting']);
    expect(await save.flush()).toBe(false);
    const remove = tab.rule('remove');
    expect(await states(remove)).toEqual(['a1 running']);
    expect(await server.answerAll()).toEqual(['B:a1', 'B:a2']);
  });

  it("can be cancelled through the outbox's status", async () => {
    await leaveBehind();
    const status = openTab('B').status();
    await drain();
    status.cancel('a');
    expect(await onDisk()).toEqual([]);
  });

  it('shows its failure in a rule that is made again', async () => {
    const tab = openTab('A');
    const first = tab.rule('save');
    first('a1');
    await server.fail('a1', 422);
    first.leave();
    await drain();
    const again = tab.rule('save');
    expect(await states(again)).toEqual(['a1 failed']);
    again.retry();
    expect(await server.answerAll()).toEqual(['A:a1']);
    expect(reported()).toEqual([422]);
  });
});

describeOutbox(
  'an answer with no value',
  () => {
    it('is kept as a failure', async () => {
      const save = openTab('A').rule('save');
      save('a1');
      await server.giveNothing('a1');
      expect(await states(save)).toEqual(['a1 failed']);
      expect(save.error('a')).toMatchObject({ name: 'no-value' });
      save.retry('a');
      expect(await server.answerAll()).toEqual(['A:a1']);
    });
  },
  ['task'],
);
