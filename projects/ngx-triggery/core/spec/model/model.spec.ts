import fc from 'fast-check';
import { scenario } from './scenario';
import { verify } from './verify';

const QUICK = 1000;
const seed = Number(process.env['MODEL_SEED'] ?? 1);
const numRuns = Number(process.env['MODEL_RUNS'] ?? QUICK);

it(
  `holds its invariants over ${numRuns} random sequences of seed ${seed}`,
  async () => {
    const endings = new Set<string>();
    const holds = fc.asyncProperty(scenario, async (sequence) => {
      const { traced } = await verify(sequence);
      for (const { outcome, reason } of traced.snapshots) endings.add(reason ?? outcome);
    });

    await fc.assert(holds, { seed, numRuns });

    // Sequences in which nothing happens would hold every invariant.
    if (numRuns < QUICK) return;
    expect([...endings].sort()).toEqual([
      'cascade-cycle',
      'cascade-overflow',
      'completed',
      'concurrency-exhaust',
      'concurrency-take-first',
      'disabled',
      'disposed',
      'errored',
      'missing-required-condition:user',
      'queue-full',
      'replaced',
      'superseded-by-latest',
    ]);
  },
  // Room to shrink a failure too.
  300_000 + numRuns * 100,
);
