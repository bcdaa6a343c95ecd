import type { Engine } from './engine';
import type { Run } from './run';

/** Counts the work that `whenIdle()` waits for, and the part of it that the app's stability waits for. */
export class Stability {
  busy = 0;
  /** Each is called once, when nothing is busy. */
  readonly idleWaiters: (() => void)[] = [];
  readonly #engine: Engine;
  #holding = 0;
  #release: (() => void) | undefined;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  add(busy: number, holding: number): void {
    this.busy += busy;
    this.#holding += holding;
    if (this.#holding) this.#release ??= this.#engine.host.holdStability();
    // At the turn's end, so that there is no gap before the next run of a queue.
    if (!this.#holding && (busy < 0 || holding < 0)) this.#engine.scheduler.now(this.#letGo);
  }

  readonly #letGo = (): void => {
    if (this.#holding) return;
    const release = this.#release;
    this.#release = undefined;
    if (!this.busy) for (const waiter of this.idleWaiters.splice(0)) waiter();
    release?.();
  };
}

/** What one run adds to that, by what it is waiting for. */
export class Load {
  readonly counts = {
    /** Sleeps, and calls that have given nothing yet. */
    work: 0,
    /** Observables that have given a value. */
    streams: 0,
    /** Waits for the outside world. */
    idle: 0,
    /** Reasons why nothing waits for it at all. It has one until it is in flight. */
    excuses: 1,
    /** Reasons why the app doesn't. */
    unheld: 0,
  };
  holding = 0;
  /** For the server, which limits how long it may hold. */
  onHolding: ((isHolding: boolean) => void) | undefined;
  readonly #run: Run;
  #busy = 0;

  constructor(run: Run) {
    this.#run = run;
  }

  add(kind: keyof Load['counts'], change: number): void {
    const { counts } = this;
    const { trigger, engine } = this.#run;
    counts[kind] += change;
    const works = counts.work > 0;
    const isFree = counts.excuses || trigger.background;
    const isBusy = !isFree && (works || counts.streams || !counts.idle);
    const holds = isBusy && (works || !counts.streams) && !counts.unheld && trigger.holdsStability;
    const busyBefore = this.#busy;
    const holdingBefore = this.holding;
    this.#busy = isBusy ? 1 : 0;
    this.holding = holds ? 1 : 0;
    if (this.holding !== holdingBefore) this.onHolding?.(!!holds);
    engine.stability.add(this.#busy - busyBefore, this.holding - holdingBefore);
  }

  /** Counts one thing, until the function that it returns is called. */
  during(kind: keyof Load['counts'], weight = 1): () => void {
    this.add(kind, weight);
    return () => this.add(kind, -weight);
  }
}
