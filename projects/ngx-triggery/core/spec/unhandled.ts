import { runInThisContext } from 'node:vm';
import { drain } from './harness';

// A spec's own `process` is a copy that gets no events.
const realProcess: NodeJS.EventEmitter = runInThisContext('process');
const kinds = ['unhandledRejection', 'uncaughtException'];

/** Does the work, and returns what Node saw escape from it. */
export async function escapesFrom(work: () => Promise<void>) {
  const escaped: unknown[] = [];
  const collect = (error: unknown) => void escaped.push(error);
  // Jest's listeners step aside, so that an escape fails an assertion and not some later test.
  const original = kinds.map((kind) => realProcess.listeners(kind));
  for (const kind of kinds) realProcess.removeAllListeners(kind).on(kind, collect);
  try {
    await work();
    await drain();
  } finally {
    kinds.forEach((kind, index) => {
      realProcess.off(kind, collect);
      for (const listener of original[index]!) realProcess.on(kind, listener as () => void);
    });
  }
  return escaped;
}
