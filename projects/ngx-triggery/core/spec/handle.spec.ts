import { bare, drain, go, history, into, newRuntime, next, rule, wired } from './harness';

describe('a handle', () => {
  it('has the id of its trigger', () => {
    expect(bare({ id: 'save' }).handle.id).toBe('save');
  });

  it('is accepted wherever a definition is', () => {
    const { runtime, handle } = bare({ required: ['user'] });
    const sent: unknown[] = [];
    runtime.registerCondition(handle, 'user', () => 'ada');
    runtime.registerAction(handle, 'out', into(sent));
    runtime.actions$(handle, 'out').subscribe(into(sent));
    expect(runtime.addTrigger(handle)).toBe(handle);
    expect(runtime.getTrigger(handle)).toBe(handle);
    runtime.fireSync(go, 1);
    expect(sent).toEqual([1, 1]);
  });

  it('stands for its definition in another runtime', () => {
    const handler = jest.fn();
    const { handle } = bare({ handler });
    handle.disable();
    newRuntime({ triggers: [handle] }).fireSync(go);
    expect(handler).toHaveBeenCalledTimes(1);
  });

  it('skips runs between disable() and enable()', () => {
    const { runtime, handle, sent } = wired();
    expect(handle.isEnabled()).toBe(true);
    handle.disable();
    expect(handle.isEnabled()).toBe(false);
    runtime.fireSync(go, 1);
    handle.enable();
    expect(handle.isEnabled()).toBe(true);
    runtime.fireSync(go, 2);
    expect(sent).toEqual([2]);
    expect(history(runtime)).toEqual(['skipped:disabled', 'completed']);
  });

  it('skips a run that was still waiting at disable()', async () => {
    const { runtime, handle, sent } = wired();
    runtime.fire(go, 1);
    handle.disable();
    await drain();
    expect(sent).toEqual([]);
    expect(history(runtime)).toEqual(['skipped:disabled']);
  });

  it('inspects the latest run of its own trigger', () => {
    const { runtime, handle } = bare();
    runtime.addTrigger(rule({ id: 'other', events: [next] }));
    expect(handle.inspect()).toBeUndefined();
    runtime.fireSync(go, 1);
    runtime.fireSync(go, 2);
    runtime.fireSync(next, 3);
    expect(handle.inspect()).toMatchObject({ triggerId: 'rule', payload: 2 });
  });

  it('removes its trigger, and no other, on dispose()', () => {
    const { runtime, handle, sent } = wired();
    const other = jest.fn();
    runtime.addTrigger(rule({ id: 'other', handler: other }));
    handle.dispose();
    runtime.fireSync(go, 1);
    expect(sent).toEqual([]);
    expect(other).toHaveBeenCalledTimes(1);
    expect(runtime.getTrigger('rule')).toBeUndefined();
  });
});

describe.each(['disposed', 'replaced'])('a handle whose trigger was %s', (how) => {
  function stale() {
    const { runtime, handle } = bare();
    if (how === 'disposed') handle.dispose();
    const seen: unknown[] = [];
    const current = runtime.addTrigger(
      rule({
        conditions: { user: () => 'ada' },
        handler({ conditions, actions }) {
          seen.push(conditions.user);
          actions.out(1);
        },
      }),
    );
    return { runtime, handle, current, seen };
  }

  it('cannot disable or dispose its successor', () => {
    const { runtime, handle, seen } = stale();
    handle.disable();
    handle.dispose();
    runtime.fireSync(go);
    expect(seen).toEqual(['ada']);
  });

  it('cannot enable its successor, and is not enabled itself', () => {
    const { handle, current } = stale();
    expect(handle.isEnabled()).toBe(false);
    current.disable();
    handle.enable();
    expect([handle.isEnabled(), current.isEnabled()]).toEqual([false, false]);
  });

  it("cannot cancel its successor's runs, and sees nothing of them", async () => {
    const { runtime, handle, seen } = stale();
    runtime.fire(go);
    handle.cancel();
    await drain();
    expect(seen).toEqual(['ada']);
    expect(handle.inspect()).toBeUndefined();
  });
});
