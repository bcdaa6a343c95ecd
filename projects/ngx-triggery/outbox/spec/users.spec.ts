import { defineEvent, injectTask, sleep } from 'ngx-triggery';
import { defineOutbox } from 'ngx-triggery/outbox';
import { clock, describeOutbox, drain, onDisk, openTab, reported, server, states } from './kit';

const sentAs = () => server.requests.map(({ payload, meta }) => `${payload} as ${meta.user}`);

describeOutbox('and its user', () => {
  it('aborts the attempt on a change, and keeps the runs for when that user is back', async () => {
    const tab = openTab('A');
    const save = tab.rule('save');
    ['a1', 'a2', 'b1'].forEach(save);
    await server.fail('b1', 422);
    tab.user.set('bob');
    expect([await server.open(), await states(save), save.error()]).toEqual([[], [], undefined]);
    save('a3');
    await server.answerAll();
    tab.user.set('ann');
    expect(await states(save)).toEqual(['a1 running', 'a2 waiting', 'b1 failed']);
    await server.answerAll();
    expect(sentAs()).toEqual(['a1 as ann', 'b1 as ann', 'a3 as bob', 'a1 as ann', 'a2 as ann']);
    expect(reported()).toEqual([422]);
  });

  it('makes no attempt in the very tick of a change', async () => {
    const tab = openTab('A');
    const save = tab.rule('save');
    save('a1');
    await server.fail('a1', 0);
    tab.user.set('bob');
    save.retry();
    expect(await server.sent()).toEqual(['A:a1']);
    expect(await onDisk()).toEqual(['a1']);
  });

  it.each(['this', 'another'])(
    'drops the `finally` of an attempt when %s tab changes user',
    async (which) => {
      const [a, b] = [openTab('A'), openTab('B')];
      const tidied = defineEvent('tidied');
      const tidy = jest.fn();
      b.status();
      a.run(() => injectTask(tidy, { concurrency: 'queue', events: [tidied] }));
      a.rule('save', {}, async (_, { signal, fire }) => {
        try {
          await sleep(1000, signal);
        } finally {
          fire(tidied);
        }
      })('a1');
      await drain();
      (which === 'this' ? a : b).user.set('bob');
      await drain();
      expect(tidy).not.toHaveBeenCalled();
      (which === 'this' ? a : b).user.set('ann');
      await drain();
      await clock.advanceAsync(1000);
      expect(tidy).toHaveBeenCalledTimes(1);
    },
  );

  it('fails a fire with no user', async () => {
    const tab = openTab('A', null);
    const save = tab.rule('save');
    save('a1');
    expect(await states(save)).toEqual(['a1 failed']);
    tab.user.set('bob');
    save.retry();
    expect(await server.sent()).toEqual([]);
    expect(reported()).toEqual(Array(2).fill(expect.stringMatching(/Nobody is signed in/)));
  });

  it("keeps all at a session's end, even a fire of that tick", async () => {
    const tab = openTab('A');
    const save = tab.rule('save');
    ['a1', 'b1', 'c1'].forEach(save);
    await server.fail('b1', 422);
    await server.answer('c1');
    save('a2');
    tab.signOut();
    await clock.advanceAsync(60_000);
    expect([await server.open(), await states(save), save.value()]).toEqual([[], [], undefined]);
    tab.user.set(null);
    await drain();
    tab.user.set('ann');
    expect(await states(save)).toEqual(['a1 running', 'b1 failed', 'a2 waiting']);
    expect(await server.answerAll()).toEqual(['A:a1', 'A:a2']);
    expect(reported()).toEqual([422]);
  });

  it('stores what a run fires just before it signs out', async () => {
    const tab = openTab('A');
    const save = tab.rule('save');
    const leave = () => {
      save('a1');
      tab.signOut();
      tab.user.set(null);
    };
    tab.rule('leave', { lane: undefined }, leave)('x');
    expect(await server.sent()).toEqual([]);
    expect(await onDisk()).toEqual(['a1']);
  });

  it.each([null, 'bob'])('stops a tab when another comes to have the user %s', async (next) => {
    const [a, b] = [openTab('A'), openTab('B')];
    const save = a.rule('save');
    b.rule('save');
    save('a1');
    await drain();
    b.user.set(next);
    await drain();
    save('b1');
    await clock.advanceAsync(60_000);
    expect(await server.open()).toEqual([]);
    expect(await states(save)).toEqual(['a1 paused', 'b1 paused']);
    b.user.set('ann');
    await server.answerAll();
    expect(sentAs().sort()).toEqual(['a1 as ann', 'a1 as ann', 'b1 as ann']);
  });

  it('is not stopped by a tab that learns late of an earlier sign-out', async () => {
    const [a, b] = [openTab('A'), openTab('B')];
    const save = a.rule('save');
    b.rule('save');
    await drain();
    a.user.set('bob');
    await drain();
    b.user.set(null);
    await drain();
    save('a1');
    expect(await server.open()).toEqual(['A:a1']);
  });

  it('is not stopped by a tab that has yet to learn who is signed in', async () => {
    openTab('A').rule('save')('a1');
    await drain();
    openTab('B', null).rule('save');
    await drain();
    expect(await server.sent()).toEqual(await server.open());
  });

  it('reports a user that is no string, and one that throws', async () => {
    const tab = openTab('A');
    tab.rule('one', { lane: defineOutbox('one', { user: () => 7 as never }) });
    tab.rule('two', { lane: defineOutbox('two', { user: () => JSON.parse('?') }) });
    await drain();
    expect(reported()).toEqual([
      expect.stringMatching(/returns a string, or null/),
      expect.stringMatching(/JSON/),
    ]);
  });
});
