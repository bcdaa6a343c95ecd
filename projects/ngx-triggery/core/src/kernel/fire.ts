import type { EventRef, FiredEvent } from '../model/event';
import type { Lineage } from '../model/handler';
import type { Outcome, RunResult } from '../model/outcome';
import { watchAwaits } from '../util/watch-awaits';
import type { Trail } from './chains';
import type { Engine } from './engine';
import type { Place } from './host';
import type { Owner } from './lifetime';
import type { Rule } from './rule';
import type { Run } from './run';
import type { Scope } from './scope';

/** Where a fire is made from, and how. */
export interface Origin {
  /** Whether its runs start now. */
  readonly sync?: boolean;
  readonly scope?: Scope;
  readonly owner?: Owner;
  readonly place?: Place;
  /** Set for the `fire` of a handler's context. */
  readonly isOwn?: boolean;
  /** Set if nobody can ask for its result, so that a run which lasts needn't keep those of other rules. */
  readonly isUnasked?: boolean;
  /** Set for an action of a store, which keeps its own order and needs nobody to hear it. */
  readonly isRelayed?: boolean;
}

/** One event on its way. */
export interface Fire {
  /** When it was made, on the runtime's clock. */
  readonly id: number;
  /** The scheduler's tick that it was made in. One that was read from an outbox has none. */
  readonly tick?: number;
  readonly definition: EventRef;
  readonly event: FiredEvent;
  readonly origin: Origin;
  /** Who made it, unless that was gone by then. */
  readonly firer?: Owner;
  readonly lineage: Lineage;
  /** Whether the report of an error led to it. */
  readonly isFromReport?: boolean;
  letters: Letter[];
  /** `Date.now()`, or 0 while nothing needs that, since reading it is slow. */
  firedAt: number;
  /** 1 if the app's stability waits for it. */
  weight: number;
  /** How many of its runs are in flight. */
  inFlight: number;
  /** If set, the reason to skip its runs. */
  refusal?: string;
  /** Made on first need. */
  trail?: Trail;
}

/** One fire in one rule's inbox, with the runs that it makes there. */
export interface Letter {
  readonly fire: Fire;
  readonly rule: Rule;
  runs: Run[];
}

/** A fire gives the first of these that any of its runs has. */
const OUTCOMES: readonly Outcome[] = ['errored', 'aborted', 'skipped', 'completed'];

/**
 * A promise of what `read` makes of a fire's result. It never rejects.
 *
 * @param withFire Hands over the fire, now or once it is made.
 * @param only Given, only this rule's runs count.
 * @param asker The run that wants to know. It is answered at once if it would wait in a circle.
 */
export function ask<T>(
  engine: Engine,
  withFire: (then: (fire: Fire) => void) => void,
  read: (result: RunResult) => T,
  only?: Rule,
  asker = engine.currentRun,
): Promise<T> {
  let answer: (result: RunResult) => void;
  let runs: Run[] | undefined;
  let ended = 0;
  let isAwaited = false;
  const promise = new Promise<T>((resolve) => (answer = (result) => resolve(read(result))));
  const settle = (result: RunResult): void => {
    // Whoever asked from outside a run is the likely maker of the next fire, in a loop of its own.
    if (!asker && result.outcome !== 'aborted') engine.chains.suspect = undefined;
    answer(result);
  };
  const look = (): void => {
    while (runs?.[ended]?.result) ended++;
    const run = runs?.[ended];
    if (!run) return runs && settle(resultOf(runs));
    run.teardown.add(look);
    if (!asker || !isAwaited) return;
    if (needs(run, asker, new Set()))
      answer({ outcome: 'skipped', reason: 'queued-behind-caller' });
    else asker.awaited = run;
  };
  const gather = ({ letters }: Fire): void => {
    runs = letters.flatMap((letter) => ((only ?? letter.rule) === letter.rule ? letter.runs : []));
    look();
  };
  // Behind the fire, so that it has all its runs.
  withFire((fire) => engine.scheduler.later(() => gather(fire)));
  if (!asker) return promise;
  return watchAwaits(promise, () => {
    isAwaited = true;
    look();
  });
}

/** Whether a run can't end before another has. */
function needs(run: Run | undefined, other: Run, seen: Set<Run>): boolean {
  if (!run || run.result || seen.has(run)) return false;
  if (run === other) return true;
  seen.add(run);
  const ahead = run.hasStarted || !run.turns ? [run.awaited] : [...run.turns.running];
  return !!ahead.length && ahead.every((next) => needs(next, other, seen));
}

function resultOf(runs: Run[]): RunResult {
  const results = OUTCOMES.map((outcome) => runs.find((run) => run.result?.outcome === outcome));
  return results.find(Boolean)?.result ?? { outcome: 'skipped', reason: 'unheard' };
}
