import {
  bare,
  drain,
  go,
  history,
  into,
  newRuntime,
  next,
  rule,
  stateOf,
  wired,
  type Runtime,
} from './harness';

const payloadsOf = (runtime: Runtime) =>
  runtime
    .getInspectorBuffer()
    .map(({ payload, outcome }) => `${String(payload)} ${outcome}`)
    .reverse();

describe('a fire that waits for its microtask', () => {
  it('reaches a trigger and a scope instance that come later in its tick', async () => {
    const runtime = newRuntime();
    const sent: unknown[] = [];
    const fired = runtime.fire(go, 1);
    runtime.createScope('chat').registerAction(rule({ scope: 'chat' }), 'out', into(sent));
    expect(await stateOf(fired)).toBe('completed');
    expect(sent).toEqual([1]);
  });

  it('runs a trigger with the sync schedule once, beside others that come and go', async () => {
    const { runtime, sent } = wired({ schedule: 'sync' });
    runtime.addTrigger(rule({ id: 'later' }));
    runtime.addTrigger(rule({ id: 'gone', schedule: 'sync' })).dispose();
    runtime.fire(go, 1);
    expect(sent).toEqual([1]);
    await drain();
    expect(sent).toEqual([1]);
  });

  it('is skipped if its trigger was disabled, though it is enabled in the same tick', async () => {
    const { runtime, handle, sent } = wired();
    handle.disable();
    runtime.fire(go, 1);
    runtime.fire(next, 'for another trigger');
    runtime.fire(go, 2);
    handle.enable();
    runtime.fire(go, 3);
    await drain();
    expect(sent).toEqual([3]);
    expect(payloadsOf(runtime)).toEqual(['1 skipped', '2 skipped', '3 completed']);
  });

  it('is not started early by enable() on a trigger that is enabled', async () => {
    const { runtime, handle, sent } = wired();
    runtime.fire(go, 1);
    handle.enable();
    expect(sent).toEqual([]);
    await drain();
    expect(sent).toEqual([1]);
  });

  it('is aborted when its trigger is replaced, and does not reach the successor', async () => {
    const { runtime } = bare();
    runtime.fire(go, 1);
    runtime.addTrigger(rule());
    runtime.fire(go, 2);
    await drain();
    expect(payloadsOf(runtime)).toEqual(['1 aborted', '2 completed']);
    expect(history(runtime)[0]).toBe('aborted:replaced');
  });

  it('leaves one snapshot for a trigger that an earlier one disposes of in the batch', async () => {
    const { runtime } = bare({
      handler: ({ event }) => void (event.payload === 2 && victim.dispose()),
    });
    const victim = runtime.addTrigger(rule({ id: 'victim' }));
    for (const n of [1, 2, 3]) runtime.fire(go, n);
    await drain();
    const snapshots = runtime.getInspectorBuffer().filter((run) => run.triggerId === 'victim');
    expect(snapshots.reverse()).toMatchObject([
      { payload: 1, outcome: 'completed' },
      { payload: 2, outcome: 'aborted' },
      { payload: 3, outcome: 'aborted' },
    ]);
  });

  it('from a scope that has ended reaches all but that instance and its siblings', async () => {
    const { runtime, sent } = wired();
    const scoped = rule({ id: 'scoped', scope: 'chat' });
    const [ended, sibling] = [runtime.createScope('chat'), runtime.createScope('chat')];
    for (const scope of [ended, sibling]) scope.registerAction(scoped, 'out', into(sent));
    ended.fire(go, 'goodbye');
    ended.dispose();
    await drain();
    expect(sent).toEqual(['goodbye']);
    expect(history(runtime)).toEqual(['completed', 'aborted:disposed']);
  });
});
