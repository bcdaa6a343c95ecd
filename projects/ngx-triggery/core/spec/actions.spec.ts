import { defineTrigger } from 'ngx-triggery/core';
import { of, Subject, timer } from 'rxjs';
import {
  advance,
  bare,
  drain,
  forward,
  go,
  history,
  into,
  newRuntime,
  next,
  rule,
  sleep,
  stateOf,
  wired,
  type Context,
} from './harness';

describe('an action', () => {
  it('is performed at once, with the payload as its only argument', () => {
    const calls: unknown[] = [];
    const { runtime, trigger } = bare({
      handler({ actions }) {
        (actions.out as any)('payload', 'more');
        calls.push('next line');
      },
    });
    runtime.registerAction(trigger, 'out', (...args) => into(calls)(args));
    runtime.fireSync(go);
    expect(calls).toEqual([['payload'], 'next line']);
  });

  it('gives its result to then, and keeps it through finally', async () => {
    const tidy = jest.fn();
    const { runtime, trigger } = bare({
      actions: { out: async () => 7 },
      handler: ({ actions }) =>
        actions
          .out(1)
          .then((value) => [value])
          .finally(tidy),
    });
    expect(await runtime.result(trigger, go)).toEqual({ outcome: 'completed', value: [7] });
    expect(tidy).toHaveBeenCalledTimes(1);
  });

  it('shows in `in` and Object.keys if it is declared', () => {
    const { runtime, sent } = wired({
      handler: ({ actions }) =>
        actions.out([Object.keys(actions), 'extra' in actions, 'user' in actions]),
    });
    runtime.fireSync(go);
    expect(sent).toEqual([[['out', 'extra'], true, false]]);
  });

  it('may be named queue', () => {
    const queue = jest.fn();
    const trigger = defineTrigger({
      id: 'rule',
      events: [go],
      actions: { queue: (song: string) => void queue(song) },
      handler: ({ actions }) => void actions.queue('Yesterday'),
    });
    newRuntime({ triggers: [trigger] }).fireSync(go);
    expect(queue.mock.calls).toEqual([['Yesterday']]);
  });

  it('is dropped when a completed run calls it after the trigger was disposed', async () => {
    const { runtime, handle, sent } = wired({
      handler: (run) => void setTimeout(() => forward(run), 10),
    });
    runtime.fireSync(go, 1);
    handle.dispose();
    await advance(10);
    expect(sent).toEqual([]);
  });

  it('belongs to its trigger, whatever other triggers call theirs', () => {
    const { runtime, sent } = wired();
    runtime.addTrigger(rule({ id: 'other', events: [next] }));
    runtime.fireSync(next, 1);
    expect(sent).toEqual([]);
  });

  it('does not reach a reactor that was unregistered after the handler took hold of it', async () => {
    const { runtime, owner, sent } = wired({
      async handler({ actions: { out } }) {
        await sleep(10);
        out(1);
      },
    });
    runtime.fireSync(go);
    owner.unregister();
    await advance(10);
    expect(sent).toEqual([]);
    expect(history(runtime)).toEqual(['completed']);
  });

  it('can be called from a callback that outlives a completed run', async () => {
    const { runtime, sent } = wired({
      handler: ({ event, actions }) => void setTimeout(() => void actions.out(event.payload), 10),
    });
    runtime.fireSync(go, 1);
    runtime.fireSync(go, 2);
    await advance(10);
    expect(sent).toEqual([1, 2]);
    expect(history(runtime)).toEqual(['completed', 'completed']);
  });

  it.each([null, 7, 'text', { then: 1 }, { subscribe: 1 }])(
    'takes a reactor that returns %j for a sync one',
    (result) => {
      const { runtime, trigger } = bare();
      runtime.mockAction(trigger, 'out', () => result);
      runtime.fireSync(go);
      expect(history(runtime)).toEqual(['completed']);
    },
  );
});

describe.each<[string, () => any]>([
  ['a promise', () => sleep(10)],
  ['a thenable', () => ({ then: (done: () => void) => setTimeout(done, 10) })],
  ['an Observable', () => timer(10)],
])('work returned as %s', (_, work) => {
  it('can be awaited by the handler', async () => {
    const { runtime, trigger, sent } = wired({
      async handler({ actions }) {
        await actions.extra(1);
        actions.out('after');
      },
    });
    runtime.registerAction(trigger, 'extra', work);
    runtime.fire(go);
    await advance(9);
    expect(sent).toEqual([]);
    await advance(1);
    expect(sent).toEqual(['after']);
  });

  it.each(['action', 'handler'])('keeps the run in flight, from its %s', async (who) => {
    const { runtime } = bare(who === 'handler' ? { handler: work } : { actions: { out: work } });
    const fired = runtime.fire(go);
    await advance(9);
    expect(await stateOf(fired)).toBe('pending');
    await advance(1);
    expect(await stateOf(fired)).toBe('completed');
  });

  it.each([
    ['queue', [1, 2]],
    ['exhaust', [1]],
  ] as const)('is covered by %s though the handler did not await it', async (concurrency, all) => {
    const sent: unknown[] = [];
    const { runtime } = bare({ concurrency, actions: { out: (n) => (sent.push(n), work()) } });
    runtime.fire(go, 1);
    runtime.fire(go, 2);
    await advance(9);
    expect(sent).toEqual([1]);
    await advance(1);
    expect(sent).toEqual(all);
  });
});

describe('a run', () => {
  it('waits for an Observable to complete, not for its first value', async () => {
    const progress = new Subject<number>();
    const { runtime, trigger } = bare();
    runtime.registerAction(trigger, 'out', () => progress);
    runtime.fireSync(go);
    progress.next(50);
    await drain();
    expect(history(runtime)).toEqual([]);
    progress.complete();
    await drain();
    expect(history(runtime)).toEqual(['completed']);
  });

  it('is not superseded once the Observable it returned has completed at once', () => {
    const { runtime } = bare({ concurrency: 'take-latest', handler: () => of(1) });
    runtime.fireSync(go);
    runtime.fireSync(go);
    expect(history(runtime)).toEqual(['completed', 'completed']);
  });

  it('has its own id, its trigger and the time of its fire in meta', async () => {
    const metas: Context['meta'][] = [];
    const { runtime } = bare({ handler: ({ meta }) => into(metas)(meta) });
    runtime.fire(go);
    jest.advanceTimersByTime(25);
    runtime.fire(go);
    await advance(0);

    const [first, second] = metas;
    expect(first).toEqual({
      runId: expect.any(String),
      triggerId: 'rule',
      scheduledAt: expect.any(Number),
      user: '',
      idempotencyKey: expect.any(String),
      cascadeDepth: 0,
    });
    expect(second!.runId).not.toBe(first!.runId);
    expect(second!.scheduledAt - first!.scheduledAt).toBe(25);
  });

  it('knows the time of a fireSync, however late it reads meta', async () => {
    const times: number[] = [];
    const { runtime } = bare({
      handler: (run) => sleep(10).then(() => into(times)(run.meta.scheduledAt)),
    });
    const firedAt = Date.now();
    runtime.fireSync(go);
    await advance(10);
    expect(times).toEqual([firedAt]);
  });

  it('waits for a fire that it returns, if that is for other triggers', async () => {
    const { runtime } = bare({ handler: (): unknown => runtime.fire(next) });
    runtime.addTrigger(rule({ id: 'child', events: [next], handler: () => sleep(10) }));
    const fired = runtime.fire(go);
    expect(await stateOf(fired)).toBe('pending');
    await advance(10);
    expect(await stateOf(fired)).toBe('completed');
  });
});
