import { describeOutbox, drain, onDisk, openTab, reported, server, states } from './kit';

function openTwo(options = {}) {
  const [a, b] = [openTab('A'), openTab('B')];
  return { a, b, saveA: a.rule('save', options), saveB: b.rule('save', options) };
}

describeOutbox('in several tabs', () => {
  it("has each tab perform its own runs, in one order for a key, and show the others'", async () => {
    const { saveA, saveB } = openTwo();
    saveA('a1');
    saveB('a2');
    saveA('a3');
    saveB('b1');
    for (const save of [saveA, saveB]) {
      expect((await states(save)).filter((state) => state[0] === 'a')).toEqual([
        'a1 running',
        'a2 waiting',
        'a3 waiting',
      ]);
      expect([save.payload('a'), save.pending('b')]).toEqual(['a3', true]);
    }
    expect((await server.open()).sort()).toEqual(['A:a1', 'B:b1']);
    await server.answer('b1');
    expect(await server.answerAll()).toEqual(['A:a1', 'B:a2', 'A:a3']);
    expect([saveB.pending(), saveB.value('a'), saveA.value('b')]).toEqual([false, 'A3', 'B1']);
  });

  it('has one other tab take over from one that closes', async () => {
    const { a, saveA } = openTwo();
    openTab('C').rule('save');
    ['a1', 'a2'].forEach(saveA);
    await drain();
    a.close();
    const steps = await server.answerAll();
    expect(steps).toEqual([expect.stringMatching(/^[BC]:a1$/), expect.stringMatching(/^[BC]:a2$/)]);
  });

  it('shows a new tab that a run is paused, and lets it wake that', async () => {
    openTab('A').rule('save')('a1');
    await server.fail('a1', 0);
    const save = openTab('B').rule('save');
    expect(await states(save)).toEqual(['a1 paused']);
    expect(await save.flush()).toBe(false);
    save.retry('a');
    expect(await server.open()).toEqual(['A:a1']);
    expect(await states(save)).toEqual(['a1 running']);
  });

  it("shows another tab's progress", async () => {
    const a = openTab('A');
    const saveB = openTab('B').rule('save');
    a.rule('save', {}, (payload, context) => {
      context.progress(0.5);
      return a.send(payload, context);
    })('a1');
    await drain();
    expect(saveB.progress('a')).toBe(0.5);
  });

  it("cancels another tab's run", async () => {
    const { saveA, saveB } = openTwo();
    const result = saveA.result('a1');
    await drain();
    saveB.cancel('a');
    expect(await result).toEqual({ outcome: 'aborted', reason: 'cancelled-by:handle' });
    expect(await server.open()).toEqual([]);
  });

  it('shows a failure in all, reports it in one, and retries it once if both do', async () => {
    const { saveA, saveB } = openTwo();
    saveA('a1');
    await server.fail('a1', 422);
    expect(await states(saveB)).toEqual(['a1 failed']);
    expect(reported()).toEqual([422]);
    saveB.retry();
    saveA.retry();
    expect(await states(saveA)).toEqual(['a1 running']);
    expect(await server.answerAll()).toEqual(['B:a1']);
    expect([await states(saveA), await states(saveB), await onDisk()]).toEqual([[], [], []]);
  });

  it("replaces another tab's waiting run, but not its run in flight", async () => {
    const { saveA, saveB } = openTwo({ concurrency: 'keep-latest' });
    saveA('a1');
    await drain();
    saveA('a2');
    saveB('a3');
    expect(await server.answerAll()).toEqual(['A:a1', 'B:a3']);
  });

  it('leaves a run that a tab with no rule retries to a tab that has the rule', async () => {
    openTab('A').rule('save')('a1');
    await server.fail('a1', 422);
    const status = openTab('B').status();
    await drain();
    status.retry();
    expect(await server.answerAll()).toEqual(['A:a1']);
    expect(await states(status)).toEqual([]);
    expect(reported()).toEqual([422]);
  });

  it('completes in another tab a run whose result cannot be cloned', async () => {
    const a = openTab('A');
    const saveB = openTab('B').rule('save');
    a.rule('save', {}, () => ({ undo: () => 1 }))('a1');
    expect(await states(saveB)).toEqual([]);
    expect(await onDisk()).toEqual([]);
  });
});
