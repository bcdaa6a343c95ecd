import { NEVER } from 'rxjs';
import { bare, drain, go, history, into, newRuntime, next, rule, stateOf, wired } from './harness';

describe('addTrigger', () => {
  it('returns the handle that getTrigger finds by definition or id', () => {
    const { runtime, trigger, handle } = bare();
    expect(runtime.getTrigger(trigger)).toBe(handle);
    expect(runtime.getTrigger('rule')).toBe(handle);
    expect(runtime.getTrigger('other')).toBeUndefined();
  });

  it('changes nothing when given the same definition again', () => {
    const handler = jest.fn(() => NEVER);
    const { runtime, trigger, handle } = bare({ handler });
    runtime.fireSync(go);
    handle.disable();
    expect(runtime.addTrigger(trigger)).toBe(handle);
    expect(handle.isEnabled()).toBe(false);
    expect(handler).toHaveBeenCalledTimes(1);
    expect(history(runtime)).toEqual([]);
  });

  it('starts afresh with a definition that was disposed', () => {
    const { runtime, trigger, handle, sent } = wired();
    handle.disable();
    handle.dispose();
    expect(runtime.addTrigger(trigger)).not.toBe(handle);
    runtime.fireSync(go, 1);
    expect(history(runtime)).toEqual(['completed']);
    expect(sent).toEqual([]);
  });
});

describe('addTrigger with another definition of an id', () => {
  it('replaces the first, events and all', () => {
    const [before, after] = [jest.fn(), jest.fn()];
    const { runtime, handle } = bare({ handler: before });
    const successor = runtime.addTrigger(rule({ events: [next], handler: after }));
    runtime.fireSync(go);
    runtime.fireSync(next);
    expect(before).not.toHaveBeenCalled();
    expect(after).toHaveBeenCalledTimes(1);
    expect(successor).not.toBe(handle);
    expect(runtime.getTrigger('rule')).toBe(successor);
    expect(runtime.graph().eventIndex).toEqual({ next: ['rule'] });
  });

  it('aborts the run in flight and ends those that wait', async () => {
    const handler = jest.fn(() => NEVER);
    const { runtime } = bare({ concurrency: 'queue', handler });
    const fires = [runtime.fireSync(go), runtime.fireSync(go)];
    runtime.addTrigger(rule());
    expect(await stateOf(Promise.all(fires))).not.toBe('pending');
    expect(handler).toHaveBeenCalledTimes(1);
    expect(history(runtime)).toContain('aborted:replaced');
    expect(runtime.getInspectorBuffer().map(({ reason }) => reason)).toEqual([
      'replaced',
      'replaced',
    ]);
  });

  it('takes over the registrations, whose tokens still work', () => {
    const { runtime, trigger, owner, sent } = wired();
    runtime.registerCondition(trigger, 'user', () => 'ada');
    runtime.actions$(trigger, 'out').subscribe(into(sent));
    runtime.addTrigger(rule({ required: ['user'] }));
    runtime.fireSync(go, 1);
    owner.unregister();
    runtime.fireSync(go, 2);
    expect(sent).toEqual([1, 1, 2]);
  });

  it('takes over the registrations of each scope instance', async () => {
    const { runtime, trigger } = bare({ scope: 'chat' });
    const reactor = jest.fn();
    runtime.createScope('chat').registerAction(trigger, 'out', reactor);
    runtime.addTrigger(rule({ scope: 'chat' }));
    runtime.fire(go, 1);
    await drain();
    expect(reactor.mock.calls).toEqual([[1]]);
  });

  it('brings its own functions, and stays disabled if the first was', () => {
    const { runtime, handle } = bare({ conditions: { user: () => 'old' } });
    const seen: unknown[] = [];
    handle.disable();
    const successor = runtime.addTrigger(
      rule({
        conditions: { user: () => 'new' },
        actions: { out: into(seen) },
        handler: ({ conditions, actions }) => actions.out(conditions.user),
      }),
    );
    expect(successor.isEnabled()).toBe(false);
    successor.enable();
    runtime.fireSync(go);
    expect(seen).toEqual(['new']);
  });

  it('moves the trigger to the end of the order in which triggers run', () => {
    const order: string[] = [];
    const named = (id: string) => rule({ id, handler: () => void order.push(id) });
    const runtime = newRuntime({ triggers: [named('a'), named('b')] });
    runtime.addTrigger(named('a'));
    runtime.fireSync(go);
    expect(order).toEqual(['b', 'a']);
  });

  it('is not replaced in turn by a registration that names the old one', () => {
    const { runtime, trigger } = bare();
    const successor = runtime.addTrigger(rule());
    runtime.registerAction(trigger, 'out', jest.fn());
    expect(runtime.getTrigger('rule')).toBe(successor);
  });
});

describe('graph', () => {
  it('describes triggers and events as plain JSON', () => {
    const { runtime } = bare();
    const config = { schedule: 'sync', concurrency: 'exhaust', scope: 'chat' } as const;
    runtime
      .addTrigger(rule({ id: 'save', events: [go, next], required: ['user'], ...config }))
      .disable();
    const graph = runtime.graph();
    expect(graph).toEqual({
      triggers: [
        {
          id: 'rule',
          scope: '',
          events: ['go'],
          required: [],
          schedule: 'microtask',
          concurrency: 'queue',
          enabled: true,
        },
        { id: 'save', events: ['go', 'next'], required: ['user'], enabled: false, ...config },
      ],
      eventIndex: { go: ['rule', 'save'], next: ['save'] },
    });
    expect(JSON.parse(JSON.stringify(graph))).toEqual(graph);
  });

  it('forgets a disposed trigger', () => {
    const runtime = newRuntime();
    runtime.addTrigger(rule()).dispose();
    expect(runtime.graph()).toEqual({ triggers: [], eventIndex: {} });
  });
});
