import { createRuntime, defineEvent } from 'ngx-triggery/core';
import { NEVER } from 'rxjs';
import {
  advance,
  bare,
  drain,
  forwardAndStay,
  go,
  libraryError,
  newRuntime,
  next,
  rule,
  sleep,
  stateOf,
  takeErrors,
  throwing,
  wired,
  type Config,
  type Context,
} from './harness';

describe('fire', () => {
  it('runs the fires of one tick in order, in one microtask', async () => {
    const { runtime, sent } = wired({ events: [go, next] });
    runtime.fire(go, 1);
    void Promise.resolve().then(() => sent.push('another microtask'));
    runtime.fire(next, 2);
    runtime.fire(go, 3);
    expect(sent).toEqual([]);
    await Promise.resolve();
    expect(sent).toEqual([1, 2, 3, 'another microtask']);
  });

  it('runs triggers in the order added, one fire after the other', async () => {
    const order: string[] = [];
    const handler = ({ meta, event }: Context) =>
      void order.push(`${meta.triggerId}${String(event.payload)}`);
    const runtime = newRuntime({ triggers: ['c', 'a'].map((id) => rule({ id, handler })) });
    runtime.addTrigger(rule({ id: 'b', handler }));
    runtime.fire(go, 1);
    runtime.fire(go, 2);
    await drain();
    expect(order).toEqual(['c1', 'a1', 'b1', 'c2', 'a2', 'b2']);
  });

  it('runs a trigger with the sync schedule at once, and the others later', async () => {
    const { runtime, sent } = wired();
    runtime.addTrigger(rule({ id: 'now', schedule: 'sync', handler: () => void sent.push('now') }));
    runtime.fire(go, 'later');
    expect(sent).toEqual(['now']);
    await drain();
    expect(sent).toEqual(['now', 'later']);
  });

  it('hands over the payload itself', async () => {
    const { runtime, sent } = wired();
    const payload = { rows: [] };
    runtime.fire(go, payload);
    await drain();
    expect(sent[0]).toBe(payload);
    expect(Object.isFrozen(payload)).toBe(false);
  });

  it.each([null, undefined, 7])('takes %p for an event that nobody hears', async (event) => {
    const runtime = newRuntime({ triggers: [rule()] });
    expect(await stateOf(runtime.fire(event as never))).toBe('skipped');
  });

  it('does not run a trigger that was disposed while the run waited', async () => {
    const { runtime, handle, sent } = wired();
    const fired = runtime.fire(go, 1);
    handle.dispose();
    expect(await stateOf(fired)).toBe('aborted');
    expect(sent).toEqual([]);
  });
});

describe('fireSync', () => {
  it('starts the runs now', () => {
    const { runtime, sent } = wired();
    runtime.fireSync(go, 1);
    expect(sent).toEqual([1]);
  });

  it('starts a run under queue now if it is idle, else at its turn', async () => {
    const { runtime, sent } = wired({ concurrency: 'queue', handler: forwardAndStay });
    runtime.fireSync(go, 1);
    runtime.fireSync(go, 2);
    expect(sent).toEqual([1]);
    await advance(10);
    await advance(10);
    runtime.fireSync(go, 3);
    expect(sent).toEqual([1, 2, 3]);
  });

  it.each(['handler', 'action'])("from a run's %s starts them once that has returned", (from) => {
    const log: string[] = [];
    const fireNext = () => {
      runtime.fireSync(next);
      log.push('fired');
    };
    const { runtime } = bare(
      from === 'handler' ? { handler: fireNext } : { actions: { out: fireNext } },
    );
    runtime.addTrigger(rule({ id: 'child', events: [next], handler: () => log.push('started') }));
    runtime.fireSync(go);
    expect(log).toEqual(['fired', 'started']);
  });

  it('does not run a trigger that an earlier one disposed during the same fire', () => {
    const { runtime } = bare({ handler: () => second.dispose() });
    const [skipped, third] = [jest.fn(), jest.fn()];
    const second = runtime.addTrigger(rule({ id: 'second', handler: skipped }));
    runtime.addTrigger(rule({ id: 'third', handler: third }));
    runtime.fireSync(go);
    expect(skipped).not.toHaveBeenCalled();
    expect(third).toHaveBeenCalledTimes(1);
  });
});

describe.each(['fire', 'fireSync'] as const)('the result of %s', (method) => {
  const endings: Record<string, Partial<Config>> = {
    errored: { handler: throwing('broken') },
    aborted: { handler: () => NEVER },
    completed: {},
    skipped: { required: ['user'] },
  };

  it.each([
    ['skipped', ['skipped']],
    ['completed', ['completed']],
    ['skipped', ['skipped', 'completed']],
    ['skipped', ['completed', 'skipped']],
    ['aborted', ['completed', 'aborted', 'skipped']],
    ['errored', ['errored', 'aborted', 'completed', 'skipped']],
    ['errored', ['skipped', 'completed', 'errored']],
  ])('is %s when its runs end as %j', async (result, ids) => {
    const runtime = newRuntime({ triggers: ids.map((id) => rule({ id, ...endings[id] })) });
    const fired = runtime[method](go);
    await drain();
    runtime.getTrigger('aborted')?.dispose();
    expect(await stateOf(fired)).toBe(result);
    expect(takeErrors()).toEqual(ids.includes('errored') ? ['broken'] : []);
  });

  it('is skipped when no trigger hears the event', async () => {
    expect(await stateOf(newRuntime()[method](go))).toBe('skipped');
  });

  it('waits for the last of its runs, and answers each of those who ask', async () => {
    const runtime = newRuntime({
      triggers: [0, 20, 10].map((ms) =>
        rule({ id: `${ms}`, handler: () => (ms ? sleep(ms) : undefined) }),
      ),
    });
    const fired = runtime[method](go);
    const early = [fired.then((outcome) => `${outcome}!`), fired.then((outcome) => outcome)];
    await advance(19);
    expect(await stateOf(Promise.race(early))).toBe('pending');
    await advance(1);
    expect(await stateOf(Promise.all(early))).toEqual(['completed!', 'completed']);
    expect(await stateOf(fired)).toBe('completed');
  });

  it('waits for a run that waits in a queue, and for a background run', async () => {
    const { runtime } = wired({ concurrency: 'queue', background: true, handler: forwardAndStay });
    runtime[method](go);
    const second = runtime[method](go);
    await advance(10);
    expect(await stateOf(second)).toBe('pending');
    await advance(10);
    expect(await stateOf(second)).toBe('completed');
  });

  it('does not wait for the runs that its own runs start', async () => {
    const { runtime } = bare({ handler: () => void runtime[method](next) });
    runtime.addTrigger(rule({ id: 'child', events: [next], handler: () => NEVER }));
    expect(await stateOf(runtime[method](go))).toBe('completed');
  });
});

it("gives the outcome of a rule whose schedule is 'sync'", async () => {
  const { runtime } = wired({ schedule: 'sync' });
  expect(await stateOf(runtime.fire(go))).toBe('completed');
});

it("a rule whose schedule is 'sync' doesn't hear a fire from before it was added", async () => {
  const runtime = newRuntime({ triggers: [rule()] });
  const handler = jest.fn();
  runtime.fire(go);
  runtime.addTrigger(rule({ id: 'late', schedule: 'sync', handler }));
  await drain();
  expect(handler).not.toHaveBeenCalled();
});

it("reports a fire of another event that has a listed one's name, and runs nothing", () => {
  const [handler, onError] = [jest.fn(), jest.fn()];
  const runtime = createRuntime({ triggers: [rule({ handler })], onError });
  runtime.fireSync(defineEvent('go'));
  expect(handler).not.toHaveBeenCalled();
  expect(onError.mock.calls).toEqual([
    [libraryError('that of a fire'), { source: 'source', eventName: 'go' }],
  ]);
});

it('reads no more required conditions once one is missing', async () => {
  const flag = jest.fn();
  const { runtime } = bare({ required: ['user', 'flag'], conditions: { flag } });
  expect(await stateOf(runtime.fire(go))).toBe('skipped');
  expect(flag).not.toHaveBeenCalled();
});

it("waits for a call of another run's that a handler returns", async () => {
  let call: unknown;
  const { runtime, trigger } = bare({
    concurrency: 'take-every',
    actions: { out: () => sleep(10).then(() => 'saved') },
    handler: ({ actions }) => (call ??= actions.out(1)),
  });
  runtime.fire(go);
  const second = runtime.result(trigger, go);
  expect(await stateOf(second)).toBe('pending');
  await advance(10);
  expect(await stateOf(second)).toEqual({ outcome: 'completed', value: 'saved' });
});
