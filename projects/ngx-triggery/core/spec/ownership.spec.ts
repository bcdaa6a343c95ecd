import { bare, into, message, newRuntime, rule, takeWarnings, wired } from './harness';

const registrations = [
  ['registerCondition', 'user'],
  ['registerAction', 'out'],
  ['subscribeAction', 'out'],
] as const;

/** A rule that reads `user` and calls `out`, and a log of which registrations were used. */
function ports(method: (typeof registrations)[number][0], name: string) {
  const runtime = newRuntime();
  const trigger = rule({ handler: (run) => void [run.conditions.user, run.actions.out?.(1)] });
  const log: string[] = [];
  return {
    runtime,
    trigger,
    register: (label: string, target: unknown = trigger): { unregister(): void } =>
      (runtime[method] as any)(target, name, () => into(log)(label)),
    used: () => (runtime.fireSync('go'), log.splice(0)),
  };
}

describe.each(registrations)('%s', (method, name) => {
  it('adds a definition that is absent, and holds until unregister()', () => {
    const { register, used } = ports(method, name);
    const token = register('a');
    expect(used()).toEqual(['a']);
    token.unregister();
    expect(used()).toEqual([]);
  });

  it('takes the id of a trigger that was added', () => {
    const { runtime, trigger, register, used } = ports(method, name);
    runtime.addTrigger(trigger);
    register('a', 'rule');
    expect(used()).toEqual(['a']);
  });

  it('warns of an unknown id, and still returns a token', () => {
    const { runtime, register } = ports(method, name);
    register('a', 'typo').unregister();
    expect(takeWarnings()).toEqual([message('typo', 'Add the trigger first')]);
    expect(runtime.graph().triggers).toEqual([]);
  });

  it('has a token whose second unregister() removes nobody else', () => {
    const { register, used } = ports(method, name);
    const token = register('a');
    token.unregister();
    register('b');
    token.unregister();
    expect(used()).toEqual(['b']);
  });
});

describe.each(registrations.slice(0, 2))('the owner by %s', (method, name) => {
  it('is the latest, with one warning for the clash', () => {
    const { register, used } = ports(method, name);
    register('a');
    register('b');
    expect([used(), used()]).toEqual([['b'], ['b']]);
    expect(takeWarnings()).toEqual([
      message('rule', name, 'takes over', name === 'out' ? 'subscribeAction' : 'one place'),
    ]);
  });

  it('gives way to a mock, whichever came first, with no warning', () => {
    const { runtime, trigger, register, used } = ports(method, name);
    const mock = jest.fn();
    const token = (runtime as any)[method.replace('register', 'mock')](trigger, name, mock);
    register('after');
    const second = (runtime as any)[method.replace('register', 'mock')](trigger, name, mock);
    second.unregister();
    expect(used()).toEqual([]);
    expect(mock).toHaveBeenCalledTimes(1);
    token.unregister();
    expect(used()).toEqual(['after']);
  });

  it.each(['abc', 'acb', 'bac', 'bca', 'cab', 'cba'])(
    'is the latest that remains, when they leave in the order %s',
    (order) => {
      const { register, used } = ports(method, name);
      const tokens = new Map([...'abc'].map((label) => [label, register(label)]));
      takeWarnings();
      for (const label of order) {
        tokens.get(label)!.unregister();
        tokens.delete(label);
        expect(used()).toEqual([...tokens.keys()].slice(-1));
      }
    },
  );
});

describe('listeners', () => {
  it('are any number, of any kind, called in order after the owner', () => {
    const { runtime, trigger, handle } = bare();
    const order: string[] = [];
    runtime.subscribeAction(trigger, 'out', () => into(order)('listener'));
    runtime.actions$(trigger, 'out').subscribe(() => order.push('stream'));
    runtime.registerAction(trigger, 'out', () => into(order)('owner'));
    handle.action('out').subscribe(() => into(order)('channel'));
    runtime.fireSync('go');
    expect(order).toEqual(['owner', 'listener', 'stream', 'channel']);
  });

  it('are apart even when they are the same function', () => {
    const { runtime, trigger } = bare();
    const listener = jest.fn();
    const first = runtime.subscribeAction(trigger, 'out', listener);
    runtime.subscribeAction(trigger, 'out', listener);
    runtime.fireSync('go', 1);
    first.unregister();
    runtime.fireSync('go', 2);
    expect(listener.mock.calls).toEqual([[1], [1], [2]]);
  });

  it('do not miss a call when one before them leaves during it', () => {
    const { runtime, trigger } = bare();
    const stayer = jest.fn();
    const token = runtime.subscribeAction(trigger, 'out', (): void => token.unregister());
    runtime.subscribeAction(trigger, 'out', stayer);
    runtime.fireSync('go', 1);
    expect(stayer).toHaveBeenCalledTimes(1);
  });

  it('get no call that began before they came, or reaches them after they left', () => {
    const { runtime, trigger, sent } = wired();
    const absent = jest.fn();
    runtime.subscribeAction(trigger, 'out', () => {
      leaver.unregister();
      runtime.subscribeAction(trigger, 'out', absent);
    });
    const leaver = runtime.subscribeAction(trigger, 'out', absent);
    runtime.fireSync('go', 1);
    expect(sent).toEqual([1]);
    expect(absent).not.toHaveBeenCalled();
  });
});

describe('a condition and an action with one name', () => {
  it('are apart: the condition gives the action no reactor', () => {
    const seen: unknown[] = [];
    const { runtime } = bare({ handler: ({ actions }) => into(seen)(actions.out) });
    runtime.registerCondition('rule', 'out', () => 'value');
    runtime.fireSync('go');
    expect(seen).toStrictEqual([undefined]);
  });

  it('do not clash', () => {
    const { runtime, sent } = wired();
    runtime.registerCondition('rule', 'out', () => 'value');
    runtime.fireSync('go', 1);
    expect(sent).toEqual([1]);
  });
});
