import {
  advance,
  bare,
  drain,
  forwardAndStay,
  go,
  history,
  libraryError,
  rule,
  stateOf,
  takeErrors,
  wired,
} from './harness';

describe('past maxQueued', () => {
  it('a run is refused and reported, and those accepted still run', async () => {
    const { runtime, sent } = wired(
      { concurrency: 'queue', handler: forwardAndStay },
      { maxQueued: 2 },
    );
    const fires = [1, 2, 3, 4].map((n) => runtime.fireSync(go, n));
    expect(history(runtime)).toEqual(['skipped:queue-full']);
    expect(takeErrors()).toEqual([libraryError('rule', 'maxQueued')]);

    await advance(10);
    runtime.fireSync(go, 5);
    for (let turn = 0; turn < 3; turn++) await advance(10);
    expect(sent).toEqual([1, 2, 3, 5]);
    expect(await stateOf(fires[3]!)).toBe('skipped');
  });

  it('a burst in one tick is not refused, since nothing holds it up', async () => {
    const { runtime, sent } = wired({ concurrency: 'queue' }, { maxQueued: 1 });
    for (const n of [1, 2, 3]) runtime.fire(go, n);
    await drain();
    expect(sent).toEqual([1, 2, 3]);
  });

  it('another trigger still has room', () => {
    const config = { concurrency: 'queue', handler: forwardAndStay } as const;
    const { runtime } = bare(config, { maxQueued: 1 });
    runtime.addTrigger(rule({ id: 'other', ...config }));
    runtime.fireSync(go);
    runtime.fireSync(go);
    expect(history(runtime)).toEqual([]);
  });

  it('counts the runs that wait under all keys of a trigger', () => {
    const { runtime } = bare(
      { concurrency: 'queue', concurrencyKey: (e) => e.payload as string, handler: forwardAndStay },
      { maxQueued: 1 },
    );
    for (const key of 'aabb') runtime.fireSync(go, key);
    expect(runtime.getInspectorBuffer()).toMatchObject([{ payload: 'b', reason: 'queue-full' }]);
    expect(takeErrors()).toHaveLength(1);
  });
});
