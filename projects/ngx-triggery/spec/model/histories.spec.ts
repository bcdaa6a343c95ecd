// Plays random stories of fires, cancels, failures and Angular's teardown, and checks the laws on what happened.
import fc from 'fast-check';
import { story } from './story';
import { verify } from './verify';

const QUICK = 300;
const seed = Number(process.env['MODEL_SEED'] ?? 1);
const numRuns = Number(process.env['MODEL_RUNS'] ?? QUICK);

it(
  `the laws hold in ${numRuns} random histories of seed ${seed}`,
  async () => {
    const seen = new Set<string>();
    const holds = fc.asyncProperty(story, async (drawn) => {
      const { endings } = await verify(drawn);
      for (const { outcome, reason } of endings) seen.add(reason ?? outcome);
    });

    jest.useFakeTimers({ doNotFake: ['queueMicrotask', 'nextTick'] });
    await fc.assert(holds, { seed, numRuns }).finally(() => jest.useRealTimers());

    // Histories in which nothing happens would hold every law.
    if (numRuns < QUICK) return;
    expect([...seen].sort()).toEqual([
      'cancelled-by:handle',
      'cancelled-by:stop',
      'completed',
      'concurrency-exhaust',
      'disposed',
      'errored',
      'missing-required-condition:draft',
      'no-value',
      'owner-left',
      'shared',
      'superseded-by-latest',
      'timeout',
    ]);
  },
  // Room to shrink a failure too.
  300_000 + numRuns * 100,
);
