// What becomes of a handler and its calls once its run has been aborted.
import { createRuntime, retrying } from 'ngx-triggery/core';
import { NEVER, Observable } from 'rxjs';
import {
  advance,
  bare,
  drain,
  fakeServer,
  go,
  into,
  rule,
  sleep,
  stateOf,
  takeErrors,
  throwing,
  wired,
} from './harness';

const timedOut = expect.objectContaining({ name: 'TimeoutError' });

it('a finally is performed beside an older run of its key', async () => {
  const { runtime, sent } = wired({
    concurrency: 'take-every',
    actions: { extra: () => NEVER },
    async handler({ event, actions }) {
      try {
        await actions.extra(1);
      } finally {
        actions.out(event.payload);
      }
    },
    timeout: 100,
  });
  runtime.fireSync(go, 'older');
  // Timers are cleared with their run, so this one is all that the clock will reach.
  jest.clearAllTimers();
  runtime.fireSync(go, 'newer');
  await advance(100);
  expect([sent, takeErrors()]).toEqual([['newer'], [timedOut]]);
});

it("a timed-out handler's catch is performed even after it has been rejected twice", async () => {
  const { runtime, sent } = wired({
    timeout: 10,
    actions: { extra: () => NEVER },
    async handler({ actions }) {
      for (const attempt of [1, 2]) {
        try {
          await actions.extra(attempt);
        } catch {
          if (attempt === 2) actions.out('gave up');
        }
      }
    },
  });
  runtime.fireSync(go);
  await advance(10);
  expect([sent, takeErrors()]).toEqual([['gave up'], [timedOut]]);
});

it('a handler that swallows the abort is rejected ten times more, and then left suspended', async () => {
  let rejections = 0;
  const { runtime, handle } = bare({
    actions: { out: () => NEVER },
    async handler({ actions }) {
      while (rejections < 100) await actions.out(1).then(undefined, () => rejections++);
    },
  });
  runtime.fireSync(go);
  handle.cancel();
  await drain();
  expect(rejections).toBe(11);
});

it('a promise of an action that resolves after the abort is no failure', async () => {
  const { runtime, handle } = bare({ actions: { out: () => sleep(10).then(() => 'late') } });
  const outcome = runtime.fireSync(go);
  handle.cancel();
  await advance(10);
  expect([await stateOf(outcome), takeErrors()]).toEqual(['aborted', []]);
});

it("one that rejects after the abort is reported as its action's", async () => {
  const onError = jest.fn();
  const runtime = createRuntime({ onError });
  const handle = runtime.addTrigger(
    rule({ actions: { out: () => sleep(10).then(throwing('late')) } }),
  );
  runtime.fireSync(go);
  handle.cancel();
  await advance(10);
  expect(onError.mock.calls).toMatchObject([['late', { source: 'action', actionName: 'out' }]]);
});

it('outside a run, an abort goes through even if the teardown of an attempt throws', async () => {
  const controller = new AbortController();
  const reasons: unknown[] = [];
  const source = new Observable<void>(() => throwing('broken'));
  retrying(() => source, controller.signal).catch(into(reasons));
  controller.abort('stopped');
  await drain();
  expect(reasons).toEqual(['stopped']);
});

describe("the request that a disposable run's abort listener makes", () => {
  function started() {
    const server = fakeServer();
    const parts = bare({
      scope: 'chat',
      concurrency: 'take-latest',
      actions: { out: server.request },
      handler({ actions, signal }) {
        signal.addEventListener('abort', () => void actions.out('goodbye'));
        return NEVER;
      },
    });
    const scope = parts.runtime.createScope('chat');
    scope.fireSync(go);
    return { ...parts, scope, server };
  }

  it('outlasts its scope instance', async () => {
    const { scope, server } = started();
    scope.dispose();
    await drain();
    expect(server.open()).toEqual(['goodbye']);
  });

  it('does not outlast the runtime', async () => {
    const { runtime, server } = started();
    runtime.dispose();
    await drain();
    expect(server.open()).toEqual([]);
  });
});
