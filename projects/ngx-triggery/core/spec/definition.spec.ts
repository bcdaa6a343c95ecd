import { createTrigger } from 'ngx-triggery/core';
import { forward, into, newRuntime, Ports, rule } from './harness';

describe('a trigger definition', () => {
  it('does nothing until a runtime adds it', () => {
    const runtime = newRuntime();
    const handler = jest.fn();
    const trigger = rule({ handler });
    runtime.fireSync('go');
    expect(handler).not.toHaveBeenCalled();
    expect(runtime.getTrigger(trigger)).toBeUndefined();
  });

  it('is frozen', () => {
    expect(Object.isFrozen(rule())).toBe(true);
  });

  it('is not changed by later changes to its config', () => {
    const events: ('go' | 'next')[] = ['go'];
    const required: 'flag'[] = [];
    const conditions = { user: 'ada' };
    const seen: unknown[] = [];
    const trigger = rule({
      events,
      required,
      conditions,
      handler: (run) => void seen.push(run.conditions.user),
    });
    events.push('next');
    required.push('flag');
    conditions.user = 'bob';

    const runtime = newRuntime({ triggers: [trigger] });
    runtime.fireSync('go');
    runtime.fireSync('next');
    expect(seen).toEqual(['ada']);
  });

  it('serves many runtimes, which share nothing', () => {
    const trigger = rule({
      conditions: { user: 'nobody' },
      handler: ({ conditions, actions }) => void actions.out?.(conditions.user),
    });
    const [first, second] = [newRuntime(), newRuntime()];
    const [toFirst, toSecond] = [jest.fn(), jest.fn()];
    first.registerAction(trigger, 'out', toFirst);
    second.registerAction(trigger, 'out', toSecond);
    first.addTrigger(trigger).setCondition('user', 'ada');

    first.fireSync('go');
    first.addTrigger(trigger).disable();
    second.fireSync('go');
    expect(toFirst.mock.calls).toEqual([['ada']]);
    expect(toSecond.mock.calls).toEqual([['nobody']]);
  });

  it('is added to a runtime given as second argument, which gives its handle', () => {
    const runtime = newRuntime();
    const handle = createTrigger<Ports>({ id: 'rule', events: ['go'], handler: forward }, runtime);
    expect(runtime.getTrigger('rule')).toBe(handle);
  });

  it('runs once for an event that it lists twice', () => {
    const handler = jest.fn();
    newRuntime({ triggers: [rule({ events: ['go', 'go'], handler })] }).fireSync('go');
    expect(handler).toHaveBeenCalledTimes(1);
  });

  it('gets the name and payload of each event it lists, and no other', () => {
    const events: unknown[] = [];
    const trigger = rule({ events: ['go', 'next'], handler: (run) => into(events)(run.event) });
    const runtime = newRuntime({ triggers: [trigger] });
    runtime.fireSync('go', 1);
    runtime.fireSync('other', 2);
    runtime.fireSync('next');
    expect(events).toEqual([
      { name: 'go', payload: 1 },
      { name: 'next', payload: undefined },
    ]);
  });

  it.each(['constructor', '__proto__', 'toString', 'hasOwnProperty', 'then'])(
    'may use "%s" as an id, an event, a condition and an action',
    (name) => {
      const runtime = newRuntime();
      const seen: unknown[] = [];
      const trigger = createTrigger<any>({
        id: name,
        events: [name],
        handler({ conditions, actions }: any) {
          seen.push([conditions[name], name in conditions, typeof actions[name]]);
          actions[name]?.('direct');
          actions.defer(1)[name]?.('deferred');
        },
      });
      runtime.addTrigger(trigger);
      runtime.fireSync(name);
      runtime.registerCondition(name, name, () => 'value');
      runtime.registerAction(name, name, into(seen));
      runtime.fireSync(name);
      jest.advanceTimersByTime(1);

      expect(seen).toEqual([
        [undefined, false, 'undefined'],
        ['value', true, 'function'],
        'direct',
        'deferred',
      ]);
      expect(Object.entries(runtime.graph().eventIndex)).toEqual([[name, [name]]]);
    },
  );
});
