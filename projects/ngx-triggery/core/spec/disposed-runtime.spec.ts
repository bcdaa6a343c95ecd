import { advance, bare, drain, forwardAndStay, go, rule, stateOf, wired } from './harness';

describe('a disposed runtime', () => {
  it('drops the runs that wait, and settles their fires', async () => {
    const { runtime, sent } = wired({ concurrency: 'queue', handler: forwardAndStay });
    const fires = [runtime.fireSync(go, 1), runtime.fireSync(go, 2), runtime.fire(go, 3)];
    runtime.dispose();
    expect(await stateOf(Promise.all(fires))).toEqual(['aborted', 'aborted', 'aborted']);
    await advance(100);
    expect(sent).toEqual([1]);
  });

  it('starts no other run of the tick in which a handler disposed it', async () => {
    const { runtime } = bare({ handler: () => runtime.dispose() });
    const other = jest.fn();
    runtime.addTrigger(rule({ id: 'other', handler: other }));
    const fires = [runtime.fire(go), runtime.fire(go)];
    expect(await stateOf(Promise.all(fires))).not.toBe('pending');
    expect(other).not.toHaveBeenCalled();
  });

  it('tells its subscribers of the runs it aborts', () => {
    const { runtime } = bare({ handler: forwardAndStay });
    const subscriber = jest.fn();
    runtime.runs$.subscribe(subscriber);
    runtime.fireSync(go);
    runtime.dispose();
    expect(subscriber.mock.calls).toMatchObject([[{ outcome: 'aborted', reason: 'disposed' }]]);
  });

  it('holds no triggers and no snapshots', () => {
    const { runtime, handle } = bare();
    runtime.fireSync(go);
    runtime.dispose();
    expect(runtime.graph()).toEqual({ triggers: [], eventIndex: {} });
    expect(runtime.getInspectorBuffer()).toEqual([]);
    expect(runtime.getTrigger('rule')).toBeUndefined();
    expect(runtime.inspect()).toBeUndefined();
    expect(handle.inspect()).toBeUndefined();
    expect(handle.isEnabled()).toBe(false);
  });

  it('does nothing on later calls', async () => {
    const called = jest.fn();
    const { runtime, owner } = wired({}, { middleware: [{ name: 'spy', onFire: called }] });
    runtime.dispose();

    runtime.dispose();
    owner.unregister();
    const late = rule({ id: 'late', handler: called });
    expect(runtime.addTrigger(late).isEnabled()).toBe(false);
    runtime.registerCondition(late, 'user', called).unregister();
    runtime.registerAction('rule', 'out', called).unregister();
    runtime.actions$(late, 'out').subscribe(called);
    runtime.runs$.subscribe(called);
    const scope = runtime.createScope('chat');
    scope.registerAction(rule({ id: 'scoped', scope: 'chat' }), 'out', called);
    const fires = [runtime.fire(go), runtime.fireSync(go), scope.fire(go)];
    scope.dispose();
    await drain();

    expect(await stateOf(Promise.all(fires))).toEqual(['skipped', 'skipped', 'skipped']);
    expect(called).not.toHaveBeenCalled();
    expect(runtime.graph().triggers).toEqual([]);
  });
});
