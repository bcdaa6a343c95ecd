// Plays random stories of lanes, retries, debounces and signing out, and checks what user code saw.
import fc from 'fast-check';
import { Player } from './writes/play';
import { story } from './writes/story';

const QUICK = 300;
const seed = Number(process.env['MODEL_SEED'] ?? 1);
const numRuns = Number(process.env['MODEL_RUNS'] ?? QUICK);

it(
  `no write is lost or out of order in ${numRuns} random histories of seed ${seed}`,
  async () => {
    const seen = new Set<string>();
    const holds = fc.asyncProperty(story, async (drawn) => {
      jest.clearAllTimers();
      const player = new Player(drawn);
      await player.play();
      for (const what of player.seen) seen.add(what);
    });

    jest.useFakeTimers({ doNotFake: ['queueMicrotask', 'nextTick'] });
    await fc.assert(holds, { seed, numRuns }).finally(() => jest.useRealTimers());

    // Histories in which nothing happens would hold every law.
    if (numRuns < QUICK) return;
    expect([...seen].sort()).toEqual([
      'cancelled-by:handle',
      'completed',
      'disposed',
      'errored',
      'flushed false',
      'flushed true',
      'retried',
      'session-ended',
      'superseded-by-latest',
    ]);
  },
  // Room to shrink a failure too.
  300_000 + numRuns * 100,
);
