import {
  advance,
  bare,
  forward,
  forwardAndStay,
  go,
  history,
  into,
  rule,
  sleep,
  takeErrors,
  throwing,
  wired,
  type Context,
} from './harness';

describe('a snapshot', () => {
  it('tells what a run read, called and took', async () => {
    let meta!: Context['meta'];
    const { runtime } = wired({
      required: ['user'],
      conditions: { user: () => 'ada', flag: () => true },
      async handler(run) {
        meta = run.meta;
        run.actions.extra(1);
        await sleep(25);
        run.actions.out(run.conditions.user);
      },
    });
    await advance(1000);
    runtime.fire(go, { row: 1 });
    await advance(25);
    expect(runtime.getInspectorBuffer()).toEqual([
      {
        triggerId: 'rule',
        runId: meta.runId,
        eventName: 'go',
        payload: { row: 1 },
        scope: '',
        outcome: 'completed',
        durationMs: 25,
        executedActions: ['extra', 'out'],
        snapshotKeys: ['user'],
        cascadeDepth: 0,
      },
    ]);
  });

  it('of a skip has its reason, and the conditions that the gate read', () => {
    const { runtime } = bare({
      scope: 'chat',
      required: ['user', 'flag'],
      conditions: { user: () => 'ada', flag: () => null },
    });
    runtime.fireSync(go, 1);
    expect(runtime.inspect()).toMatchObject({
      runId: expect.any(String),
      payload: 1,
      scope: 'chat',
      outcome: 'skipped',
      reason: 'missing-required-condition:flag',
      durationMs: 0,
      executedActions: [],
      snapshotKeys: ['user', 'flag'],
    });
  });

  it('of a run that never started took no time', async () => {
    const { runtime, handle } = bare();
    handle.disable();
    await advance(10);
    runtime.fireSync(go);
    expect(runtime.inspect()!.durationMs).toBe(0);
  });

  it('of a failed run is errored', () => {
    const { runtime } = bare({ handler: throwing('broken') });
    runtime.fireSync(go);
    expect(runtime.getInspectorBuffer()).toMatchObject([{ outcome: 'errored' }]);
    expect(takeErrors()).toEqual(['broken']);
  });

  it('of an aborted run is left at the abort, and is its only one', async () => {
    const { runtime, handle } = wired({ handler: forwardAndStay });
    runtime.fireSync(go);
    await advance(4);
    handle.dispose();
    const expected = [{ outcome: 'aborted', reason: 'disposed', durationMs: 4 }];
    expect(runtime.getInspectorBuffer()).toMatchObject(expected);
    await advance(100);
    expect(runtime.getInspectorBuffer()).toMatchObject(expected);
  });

  it('has no field for a reason or a parent that it lacks', () => {
    const { runtime } = bare();
    runtime.fireSync(go);
    expect(runtime.inspect()).not.toHaveProperty('reason');
    expect(runtime.inspect()).not.toHaveProperty('parentRunId');
  });

  it('lists the first 1,000 actions of a long run', () => {
    const { runtime } = wired({
      handler(run) {
        for (let n = 0; n <= 1000; n++) forward(run);
      },
    });
    runtime.fireSync(go);
    expect(runtime.inspect()!.executedActions).toHaveLength(1000);
  });

  it('does not change once it is taken', async () => {
    const { runtime } = wired({
      conditions: { user: () => 'ada' },
      handler: (run) => void setTimeout(() => void run.actions.out(run.conditions.user), 10),
    });
    runtime.fireSync(go);
    await advance(10);
    expect(runtime.inspect()).toMatchObject({ executedActions: [], snapshotKeys: [] });
  });

  it('is left for each trigger of a fire, and for none when no trigger hears it', () => {
    const { runtime } = bare();
    runtime.addTrigger(rule({ id: 'other' }));
    runtime.fireSync(go);
    runtime.fireSync('unheard');
    const snapshots = runtime.getInspectorBuffer();
    expect(snapshots.map(({ triggerId }) => triggerId)).toEqual(['other', 'rule']);
    expect(snapshots[0]!.runId).not.toBe(snapshots[1]!.runId);
  });
});

describe('the inspector', () => {
  it('is on in dev mode, and empty at first', () => {
    const { runtime } = bare();
    expect(runtime.inspectorEnabled).toBe(true);
    expect(runtime.inspect()).toBeUndefined();
    expect(runtime.getInspectorBuffer()).toEqual([]);
  });

  it.each([
    [undefined, 50],
    [3, 3],
    [1, 1],
  ])('with the buffer size %p keeps the last %d, newest first', (inspectorBufferSize, kept) => {
    const { runtime } = bare({}, { inspectorBufferSize });
    for (let n = 1; n <= 61; n++) {
      runtime.fireSync(go, n);
      expect(runtime.getInspectorBuffer()).toHaveLength(Math.min(n, kept));
    }
    expect(runtime.getInspectorBuffer().map(({ payload }) => payload)).toEqual(
      Array.from({ length: kept }, (_, age) => 61 - age),
    );
    expect(runtime.inspect()?.payload).toBe(61);
  });

  it('gives out a buffer that later runs do not change', () => {
    const { runtime } = bare();
    runtime.fireSync(go);
    const buffer = runtime.getInspectorBuffer();
    runtime.fireSync(go);
    expect(buffer).toHaveLength(1);
  });

  it('gives subscribers each snapshot once it is in the buffer, until they leave', () => {
    const { runtime } = bare();
    const seen: unknown[] = [];
    const subscription = runtime.runs$.subscribe(({ payload }) =>
      into(seen)([payload, runtime.inspect()?.payload]),
    );
    runtime.fireSync(go, 1);
    subscription.unsubscribe();
    runtime.fireSync(go, 2);
    expect(seen).toEqual([[1, 1]]);
  });

  it('records nothing when it is switched off', () => {
    const { runtime, handle, sent } = wired({}, { inspector: false });
    const subscriber = jest.fn();
    runtime.runs$.subscribe(subscriber);
    runtime.fireSync(go, 1);
    expect(sent).toEqual([1]);
    expect(runtime.inspectorEnabled).toBe(false);
    expect(history(runtime)).toEqual([]);
    expect(runtime.inspect()).toBeUndefined();
    expect(handle.inspect()).toBeUndefined();
    expect(subscriber).not.toHaveBeenCalled();
  });
});
