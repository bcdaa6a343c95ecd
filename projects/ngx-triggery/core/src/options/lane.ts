import { recordsOf, type Engine } from '../kernel/engine';
import type { LifecycleRecord } from '../kernel/records';
import type { Run } from '../kernel/run';
import type { Turns } from '../kernel/turns';
import type { Lane } from '../model/rule-options';
import { checkCount } from '../util/errors';
import { getOrCreate } from '../util/maps';
import { Line, type Room } from './line';

/**
 * Defines a lane. The runs of one key go one at a time, in the order of their fires, whichever of the
 * lane's rules they belong to. `limit` is how many keys may run at once.
 *
 * ```ts
 * const rowWrites = defineLane();
 * const uploads = defineLane({ limit: 3 });
 * ```
 */
export function defineLane({ limit = Infinity }: { readonly limit?: number } = {}): Lane {
  checkCount('"limit" for defineLane()', limit);
  const states = new WeakMap<Engine, Map<unknown, Turns>>();
  return { ɵturnsIn: (engine: Engine) => getOrCreate(states, engine, () => open(engine, limit)) };
}

/** The lines of a lane in one runtime, by key. A run takes its place in one at its fire. */
function open(engine: Engine, limit: number): Map<unknown, Turns> {
  const lines = new Map<unknown, Turns>();
  const room: Room = { free: limit, stalled: new Set(), lines };
  const lineOf = (run: Run): Line | undefined =>
    run.instance.turns === lines && !run.result
      ? (getOrCreate(lines, run.key, () => new Line(room, run.key)) as Line)
      : undefined;
  recordsOf(engine).subscribe((record: LifecycleRecord) => {
    if (record.type === 'fired') {
      for (const { runs } of record.fire.letters) for (const run of runs) lineOf(run)?.join(run);
    } else if (record.type === 'admitted') {
      // It joins only now if its rule or its scope instance came after its fire.
      lineOf(record.run)?.join(record.run);
      lineOf(record.run)?.hurry(record.run);
    }
  });
  return lines;
}
