import { defineTrigger, typed } from 'ngx-triggery/core';
import { go, into, message, newRuntime, rule, takeWarnings } from './harness';

const registrations = [
  ['registerCondition', 'user'],
  ['registerAction', 'out'],
] as const;

/** A rule that reads `user` and calls `out`, and a log of which registrations were used. */
function ports(method: (typeof registrations)[number][0], name: string) {
  const runtime = newRuntime();
  const trigger = rule({ handler: (run) => void [run.conditions.user, run.actions.out(1)] });
  const log: string[] = [];
  return {
    runtime,
    trigger,
    register: (label: string, target: unknown = trigger): { unregister(): void } =>
      (runtime[method] as any)(target, name, () => into(log)(label)),
    used: () => (runtime.fireSync(go), log.splice(0)),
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

describe.each(registrations)('the owner by %s', (method, name) => {
  it('is the latest, with one warning for the clash', () => {
    const { register, used } = ports(method, name);
    register('a');
    register('b');
    expect([used(), used()]).toEqual([['b'], ['b']]);
    expect(takeWarnings()).toEqual([message('rule', name, 'takes over', 'scope')]);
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

it('a condition and an action with one name are apart', () => {
  const sent: unknown[] = [];
  const trigger = defineTrigger({
    id: 'rule',
    events: [go],
    conditions: { title: typed<string>() },
    actions: { title: typed<(title: unknown) => void>() },
    handler: ({ conditions, actions }) => void actions.title(conditions.title),
  });
  const runtime = newRuntime();
  runtime.registerAction(trigger, 'title', into(sent));
  runtime.registerCondition(trigger, 'title', () => 'Inbox');
  runtime.fireSync(go);
  expect(sent).toEqual(['Inbox']);
});
