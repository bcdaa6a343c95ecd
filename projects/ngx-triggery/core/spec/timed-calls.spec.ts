import { typed } from 'ngx-triggery/core';
import {
  advance,
  go,
  history,
  into,
  libraryError,
  rule,
  sleep,
  takeErrors,
  wired,
  type Config,
  type Context,
} from './harness';

/** A rule that hands its actions to each step, so that every step is a run of its own. */
function stepper(config: Partial<Config> = {}) {
  const parts = wired({
    ...config,
    handler: ({ event, actions }) => void (event.payload as any)(actions),
  });
  const run = (step: (actions: Context['actions']) => unknown) =>
    void parts.runtime.fireSync(go, step);
  return { ...parts, run };
}

const wait = (ms: number) => jest.advanceTimersByTime(ms);

describe('actions.debounce', () => {
  it('sends the last call of any run, once the delay has passed without another', () => {
    const { run, sent } = stepper();
    run((actions) => actions.debounce(100).out(1));
    wait(99);
    run((actions) => actions.debounce(100).out(2));
    wait(99);
    expect(sent).toEqual([]);
    wait(1);
    expect(sent).toEqual([2]);
    expect(jest.getTimerCount()).toBe(0);

    run((actions) => actions.debounce(100).out(3));
    wait(100);
    expect(sent).toEqual([2, 3]);
  });

  it('gives way to a direct call of the same action, and of no other', () => {
    const { run, sent } = stepper();
    run((actions) => actions.debounce(100).out('replaced'));
    run((actions) => actions.out('direct'));
    run((actions) => actions.debounce(100).out('kept'));
    run((actions) => actions.extra('other'));
    wait(100);
    expect(sent).toEqual(['direct', 'kept']);
  });
});

describe('actions.throttle', () => {
  it('sends the first call at once, and drops the rest of its window', () => {
    const { run, sent } = stepper();
    run((actions) => actions.throttle(100).out(1));
    expect(sent).toEqual([1]);
    wait(99);
    run((actions) => actions.throttle(100).out(2));
    wait(1);
    expect(sent).toEqual([1]);
    run((actions) => actions.throttle(100).out(3));
    expect(sent).toEqual([1, 3]);
  });

  it('with trailing, sends the last dropped call at the end of the window', () => {
    const { run, sent } = stepper();
    for (const n of [1, 2, 3]) run((actions) => actions.throttle(100, { trailing: true }).out(n));
    wait(99);
    expect(sent).toEqual([1]);
    wait(1);
    expect(sent).toEqual([1, 3]);
    wait(1000);
    expect(sent).toEqual([1, 3]);
    expect(jest.getTimerCount()).toBe(0);
  });

  it('lets its reactor leave during a window', () => {
    const { run, owner, sent } = stepper();
    run((actions) => actions.throttle(100).out(1));
    owner.unregister();
    wait(100);
    expect(sent).toEqual([1]);
  });

  it('with trailing, does not repeat a lone call', () => {
    const { run, sent } = stepper();
    run((actions) => actions.throttle(100, { trailing: true }).out(1));
    wait(1000);
    expect(sent).toEqual([1]);
  });

  it('keeps a whole window between a trailing call and the next', () => {
    const { run, sent } = stepper();
    const call = (n: number) => run((a) => a.throttle(100, { trailing: true }).out(n));
    call(1);
    call(2);
    wait(100);
    call(3);
    wait(99);
    expect(sent).toEqual([1, 2]);
    wait(1);
    expect(sent).toEqual([1, 2, 3]);
  });

  it.each([-3_600_000, 3_600_000])('is immune to a wall-clock jump of %d ms', (jump) => {
    const { run, sent } = stepper();
    run((actions) => actions.throttle(100).out(1));
    jest.setSystemTime(Date.now() + jump);
    run((actions) => actions.throttle(100).out(2));
    wait(100);
    run((actions) => actions.throttle(100).out(3));
    expect(sent).toEqual([1, 3]);
  });
});

describe.each(['debounce', 'throttle'] as const)('actions.%s keeps apart', (kind) => {
  it('each action, delay and key', () => {
    const { runtime, trigger, run, sent } = stepper();
    runtime.registerAction(trigger, 'extra', into(sent));
    run((actions) => {
      actions[kind](10).out('plain');
      actions[kind](10).extra('other action');
      actions[kind](10, { key: 'a' }).out('key a');
      actions[kind](10, { key: 1 }).out('key 1');
      actions[kind](101).out('other delay');
    });
    wait(101);
    expect(sent).toEqual(['plain', 'other action', 'key a', 'key 1', 'other delay']);
  });

  it('nothing that has the same key', () => {
    const { run, sent } = stepper();
    for (const n of [1, 2]) run((actions) => actions[kind](10, { key: 'a' }).out(n));
    wait(10);
    expect(sent).toHaveLength(1);
  });

  it('each trigger', () => {
    const handler = ({ actions, meta }: Context) => void actions[kind](10).out(meta.triggerId);
    const { runtime, sent } = wired({ handler });
    runtime.registerAction(rule({ id: 'other', handler }), 'out', into(sent));
    runtime.fireSync(go);
    wait(10);
    expect(sent).toEqual(['rule', 'other']);
  });
});

describe('actions.defer', () => {
  it('has one timer for each call', () => {
    const { run, sent } = stepper();
    run((actions) => actions.defer(100).out(1));
    wait(50);
    run((actions) => actions.defer(100).out(2));
    wait(49);
    expect(sent).toEqual([]);
    wait(1);
    expect(sent).toEqual([1]);
    wait(50);
    expect(sent).toEqual([1, 2]);
  });

  it('shares no timer with a debounce or a throttle of the same delay', () => {
    const { run, sent } = stepper();
    run((actions) => {
      actions.debounce(10).out('debounced');
      actions.throttle(10).out('throttled');
      actions.defer(10).out('deferred');
    });
    wait(10);
    expect(sent).toEqual(['throttled', 'debounced', 'deferred']);
  });
});

describe.each(['debounce', 'throttle', 'defer'] as const)('actions.%s', (kind) => {
  it('fails a call that nobody performs', async () => {
    const { run } = stepper({ actions: { extra: typed() } });
    run((actions) => actions[kind](10).extra(1));
    await advance(10);
    expect(takeErrors()).toEqual([libraryError('Nobody performs', '"extra"')]);
  });

  it('sends nothing more for a run in flight, and sets no timer, once it is disabled', async () => {
    const { runtime, handle, sent } = wired({
      async handler({ actions }) {
        await sleep(5);
        for (const n of [1, 2, 3]) actions[kind](10).out(n);
      },
    });
    runtime.fireSync(go);
    handle.disable();
    await advance(5);
    expect(jest.getTimerCount()).toBe(0);
    expect(sent).toEqual([]);
  });

  it('does not keep its run in flight', () => {
    const { runtime, run } = stepper();
    run((actions) => actions[kind](10).out(1));
    expect(history(runtime)).toEqual(['completed']);
  });

  it.each([-1, NaN, Infinity, 2 ** 31, '10', undefined])('refuses the delay %p', async (ms) => {
    const { runtime, run, sent } = stepper();
    run((actions) => actions[kind](ms as number).out(1));
    await advance(10);
    expect(sent).toEqual([]);
    expect(history(runtime)).toEqual(['errored']);
    expect(takeErrors()).toEqual([libraryError(kind, String(ms), '0 to 2147483647')]);
  });

  it.each([0, 0.5, 2 ** 31 - 1])('accepts the delay %p', (ms) => {
    const { run, sent } = stepper();
    run((actions) => actions[kind](ms).out(1));
    wait(Math.ceil(ms));
    expect(sent).toEqual([1]);
  });
});
