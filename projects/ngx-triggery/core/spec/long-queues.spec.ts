import { advance, bare, forward, go, sleep, takeErrors, wired } from './harness';

const quiet = { inspector: false } as const;

describe('a long queue', () => {
  const count = 20_000;

  it('of sync runs behind a slow one drains without exhausting the stack', async () => {
    const { runtime, sent } = wired(
      { concurrency: 'queue', handler: (run) => (run.event.payload ? forward(run) : sleep(10)) },
      quiet,
    );
    for (let n = 0; n <= count; n++) runtime.fireSync(go, n);
    await advance(10);
    await runtime.whenIdle();
    expect(sent).toHaveLength(count);
  });

  it('holds 100,000 waiting runs by default', () => {
    const { runtime } = bare({ concurrency: 'queue', handler: () => sleep(10) }, quiet);
    for (let n = 0; n <= 100_000; n++) runtime.fireSync(go);
    expect(takeErrors()).toHaveLength(0);
    runtime.fireSync(go);
    expect(takeErrors()).toHaveLength(1);
  });
});

describe('a burst', () => {
  it('of 1,000 fires in a tick gives 1,000 runs of a sync handler', async () => {
    const { runtime, sent } = wired();
    const payloads = Array.from({ length: 1000 }, (_, index) => index);
    const outcomes = await Promise.all(payloads.map((payload) => runtime.fire(go, payload)));
    expect(sent).toEqual(payloads);
    expect(new Set(outcomes)).toEqual(new Set(['completed']));
  });
});
