// Owners and listeners that come and go while others stay.
import { advance, bare, into, takeWarnings, wired } from './harness';

describe('when most of many leave', () => {
  const names = ['a', 'b', 'c', 'd', 'e', 'f'];

  it('the listeners that stay are called in their order', () => {
    const { runtime, trigger } = bare();
    const called: string[] = [];
    const tokens = names.map((name) =>
      runtime.subscribeAction(trigger, 'out', () => void called.push(name)),
    );
    for (const index of [5, 0, 2, 3]) tokens[index]!.unregister();
    runtime.fireSync('go');
    expect(called).toEqual(['b', 'e']);
  });

  it('the latest owner that stays has the action', () => {
    const { runtime, trigger } = bare();
    const called: string[] = [];
    const tokens = names.map((name) =>
      runtime.registerAction(trigger, 'out', () => void called.push(name)),
    );
    for (const index of [0, 2, 3, 4, 5, 1]) {
      tokens[index]!.unregister();
      runtime.fireSync('go');
    }
    expect(called).toEqual(['f', 'f', 'f', 'f', 'b']);
    expect(takeWarnings()).toHaveLength(5);
  });
});

describe('a debounced call with flush', () => {
  it("stays on its timer when another action's owner, or a condition's, leaves", async () => {
    const { runtime, trigger, sent } = wired({
      handler: ({ actions }) => actions.debounce(10, { flush: true }).out(1),
    });
    const others = [
      runtime.registerAction(trigger, 'extra', jest.fn()),
      runtime.registerCondition(trigger, 'user', jest.fn()),
    ];
    runtime.fireSync('go');
    for (const token of others) token.unregister();
    expect(sent).toEqual([]);
    await advance(10);
    expect(sent).toEqual([1]);
  });

  it('stays on its timer when an owner leaves that it would not reach', () => {
    const { runtime, trigger, sent, owner } = wired({
      handler: ({ actions }) => actions.debounce(10, { flush: true }).out(1),
    });
    runtime.registerAction(trigger, 'out', into(sent));
    runtime.fireSync('go');
    owner.unregister();
    expect(sent).toEqual([]);
    expect(takeWarnings()).toHaveLength(1);
  });
});

describe('a timed call', () => {
  it('goes to no listener that came after all those that it was meant for had left', async () => {
    const { runtime, trigger } = bare({ handler: ({ actions }) => actions.defer(10).out(1) });
    const [first, second] = [jest.fn(), jest.fn()];
    const token = runtime.subscribeAction(trigger, 'out', first);
    runtime.fireSync('go');
    const stayer = runtime.subscribeAction(trigger, 'out', jest.fn());
    token.unregister();
    runtime.subscribeAction(trigger, 'out', second);
    await advance(10);
    stayer.unregister();
    expect([first.mock.calls, second.mock.calls]).toEqual([[], []]);
  });

  it('is left alone by enable() on a trigger that is enabled', async () => {
    const { runtime, handle, sent } = wired({ handler: ({ actions }) => actions.defer(10).out(1) });
    runtime.fireSync('go');
    handle.enable();
    await advance(10);
    expect(sent).toEqual([1]);
  });
});
