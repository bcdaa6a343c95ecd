import { defineEvent, defineTrigger } from 'ngx-triggery/core';
import { go, into, newRuntime, next, rule, type Config } from './harness';

describe('a trigger definition', () => {
  it('does nothing until a runtime adds it', () => {
    const runtime = newRuntime();
    const handler = jest.fn();
    const trigger = rule({ handler });
    runtime.fireSync(go);
    expect(handler).not.toHaveBeenCalled();
    expect(runtime.getTrigger(trigger)).toBeUndefined();
  });

  it('is frozen', () => {
    expect(Object.isFrozen(rule())).toBe(true);
  });

  it('is not changed by later changes to its config', () => {
    const events: Config['events'] = [go];
    const required: 'user'[] = [];
    const conditions = { user: (): string | null => null };
    const seen: unknown[] = [];
    const trigger = defineTrigger({
      id: 'rule',
      events,
      required,
      conditions,
      handler: (run) => void seen.push(run.conditions.user),
    });
    events.push(next);
    required.push('user');
    conditions.user = () => 'bob';

    const runtime = newRuntime({ triggers: [trigger] });
    runtime.fireSync(go);
    runtime.fireSync(next);
    expect(seen).toEqual([null]);
  });

  it('serves many runtimes, which share nothing', () => {
    const trigger = rule({
      conditions: { user: () => 'nobody' },
      handler: ({ conditions, actions }) => void actions.out(conditions.user),
    });
    const [first, second] = [newRuntime(), newRuntime()];
    const [toFirst, toSecond] = [jest.fn(), jest.fn()];
    first.registerAction(trigger, 'out', toFirst);
    second.registerAction(trigger, 'out', toSecond);
    first.registerCondition(trigger, 'user', () => 'ada');

    first.fireSync(go);
    first.addTrigger(trigger).disable();
    second.fireSync(go);
    expect(toFirst.mock.calls).toEqual([['ada']]);
    expect(toSecond.mock.calls).toEqual([['nobody']]);
  });

  it("may list an action creator, whose type is the event's name", () => {
    const creator = Object.assign(() => ({}), { type: '[Books] Load' });
    expect(rule({ events: [creator as never, go] }).events).toEqual(['[Books] Load', 'go']);
  });

  it('runs once for an event that it lists twice', () => {
    const handler = jest.fn();
    newRuntime({ triggers: [rule({ events: [go, go], handler })] }).fireSync(go);
    expect(handler).toHaveBeenCalledTimes(1);
  });

  it('gets the name and payload of each event it lists, and no other', () => {
    const events: unknown[] = [];
    const trigger = rule({ events: [go, next], handler: (run) => into(events)(run.event) });
    const runtime = newRuntime({ triggers: [trigger] });
    runtime.fireSync(go, 1);
    runtime.fireSync('other', 2);
    runtime.fireSync(next);
    expect(events).toEqual([
      { name: 'go', payload: 1 },
      { name: 'next', payload: undefined },
    ]);
  });

  it.each(['constructor', '__proto__', 'toString', 'hasOwnProperty', 'then'])(
    'may use "%s" as an id, an event, a condition and an action',
    (name) => {
      const seen: unknown[] = [];
      const trigger = defineTrigger({
        id: name,
        events: [defineEvent(name)],
        conditions: { [name]: () => 'declared' },
        actions: { [name]: into(seen) },
        handler({ conditions, actions }: any) {
          actions[name](conditions[name]);
          actions.defer(1)[name]('deferred');
        },
      });
      const runtime = newRuntime({ triggers: [trigger] });
      runtime.fireSync(name);
      runtime.registerCondition(name, name, () => 'registered');
      runtime.fireSync(name);
      jest.advanceTimersByTime(1);

      expect(seen).toEqual(['declared', 'registered', 'deferred', 'deferred']);
      expect(Object.entries(runtime.graph().eventIndex)).toEqual([[name, [name]]]);
    },
  );
});
