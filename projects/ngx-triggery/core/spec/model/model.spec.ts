import fc from 'fast-check';
import { scenario } from './scenario';
import { verify } from './verify';

const seed = Number(process.env['MODEL_SEED'] ?? 1);
const numRuns = Number(process.env['MODEL_RUNS'] ?? 300);

it(
  `holds its invariants over ${numRuns} random sequences of seed ${seed}`,
  () =>
    fc.assert(
      fc.asyncProperty(scenario, async (sequence) => void (await verify(sequence))),
      { seed, numRuns },
    ),
  60_000 + numRuns * 200,
);
