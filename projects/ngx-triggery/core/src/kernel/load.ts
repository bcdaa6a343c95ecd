import { afterMicrotasks } from '../util/microtask';
import type { Run } from './run';

declare const ngServerMode: unknown;

/** How many microtasks a handler gets to go on after what it has awaited. */
const GRACE = 20;

/** What `whenIdle()` and the app's stability make of one run, by what it is waiting for. */
export class Load {
  /** Sleeps, and calls that have given nothing yet. */
  work = 0;
  /** Observables that have given a value. */
  streams = 0;
  /** Waits for the outside world. */
  idle = 0;
  /** Reasons why nothing waits for it at all. It has one until it is in flight. */
  excuses = 1;
  /** 1 while it keeps the app from being stable. */
  holding = 0;
  readonly #run: Run;
  #busy = 0;

  constructor(run: Run) {
    this.#run = run;
  }

  /** Changes a count. Returns the function that changes it back. */
  add(kind: 'work' | 'streams' | 'idle' | 'excuses', change = 1): () => void {
    const { trigger, engine } = this.#run;
    const busyBefore = this.#busy;
    const holdingBefore = this.holding;
    this[kind] += change;
    const works = this.work > 0;
    const isBusy = !this.excuses && !trigger.background && (works || this.streams || !this.idle);
    let holds = isBusy && (works || !this.streams) && trigger.holdsStability;
    if (typeof ngServerMode !== 'undefined' && ngServerMode)
      holds = engine.mayHold?.(this.#run, !!holds) ?? holds;
    this.#busy = isBusy ? 1 : 0;
    this.holding = holds ? 1 : 0;
    engine.scheduler.hold(this.#busy - busyBefore, this.holding - holdingBefore);
    const undo = (): void => void this.add(kind, -change);
    // Beside a wait, the app would seem stable between this work and what the handler does next.
    return () => {
      if (kind !== 'work' || change < 0 || !this.idle) return undo();
      // A render is final, so a server waits for all microtasks, of whichever Promise.
      if (typeof ngServerMode !== 'undefined' && ngServerMode) engine.scheduler.setTimer(undo, 0);
      else afterMicrotasks(GRACE, undo);
    };
  }
}
