import { type Concurrency } from 'ngx-triggery/core';
import { bare, drain, go, libraryError, next, rule, takeErrors } from './harness';

const quiet = { inspector: false } as const;
const latest = { concurrency: 'take-latest' } as const;

describe.each<Concurrency>(['take-latest', 'take-every', 'queue'])('under %s', (concurrency) => {
  it.each(['fire', 'fireSync'] as const)(
    "an endless chain of %s after a reactor's await is stopped and reported",
    async (method) => {
      const { runtime, trigger } = bare({ concurrency }, quiet);
      let hops = 0;
      runtime.registerAction(trigger, 'out', async () => {
        await Promise.resolve();
        if (++hops < 30_000) runtime[method](go);
      });
      runtime.fire(go);
      await drain();
      expect(hops).toBe(10_001);
      expect(takeErrors()).toEqual([libraryError('rule', 'go', '10,?000')]);
    },
  );
});

it('an endless chain through another rule is stopped too', async () => {
  const { runtime, trigger } = bare(latest, quiet);
  let hops = 0;
  runtime.registerAction(trigger, 'out', () => void runtime.fire(next));
  runtime.registerAction(rule({ ...latest, id: 'other', events: [next] }), 'out', async () => {
    await Promise.resolve();
    if (++hops < 30_000) runtime.fire(go);
  });
  runtime.fire(go);
  await drain();
  // Each hop is two fires that repeat a cause.
  expect([hops, takeErrors().length]).toEqual([5001, 1]);
});

describe("a caller's own loop is no chain", () => {
  it.each<[string, number, boolean, (fired: PromiseLike<unknown>) => unknown]>([
    ['when it awaits each fire', 100_000, false, (fired) => fired],
    ['when it awaits something else, and its runs stay in flight', 25_000, true, () => undefined],
  ])('%s', async (_, count, stays, wait) => {
    const { runtime, trigger } = bare(latest, quiet);
    let calls = 0;
    runtime.registerAction(
      trigger,
      'out',
      () => (calls++, stays ? new Promise(() => undefined) : Promise.resolve()),
    );
    for (let turn = 0; turn < count; turn++) await wait(runtime.fire(go));
    await drain();
    expect(calls).toBe(count);
  });

  it('when it never awaits', () => {
    const { runtime, trigger } = bare(latest, quiet);
    let calls = 0;
    runtime.registerAction(trigger, 'out', () => (calls++, new Promise(() => undefined)));
    for (let turn = 0; turn < 12_000; turn++) runtime.fireSync(go);
    expect([calls, jest.getTimerCount()]).toEqual([12_000, 0]);
  });

  it('when its fires come from a socket, and the timers of a hidden tab are late', async () => {
    const { runtime, trigger } = bare(latest, quiet);
    let calls = 0;
    runtime.registerAction(trigger, 'out', () => (calls++, new Promise(() => undefined)));
    for (let message = 0; message < 30; message++) {
      for (let row = 0; row < 1000; row++) runtime.fire(go);
      await drain();
    }
    expect(calls).toBe(30_000);
  });

  it('when each awaited fire leaves a run of another rule in flight', async () => {
    const { runtime, trigger } = bare(latest, quiet);
    let calls = 0;
    runtime.registerAction(trigger, 'out', () => void runtime.fire(next));
    runtime.registerAction(
      rule({ ...latest, id: 'other', events: [next] }),
      'out',
      () => (calls++, new Promise(() => undefined)),
    );
    for (let turn = 0; turn < 12_000; turn++) await runtime.fire(go);
    await drain();
    expect(calls).toBe(12_000);
  });
});
