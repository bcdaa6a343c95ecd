import type { Run } from './run';
import type { Scope } from './scope';

/** How a run ended. For a fire, the first that applies to any of its runs. */
export type Outcome = 'errored' | 'aborted' | 'completed' | 'skipped';

/** The run that a fire was made from. */
export interface Cause {
  readonly runNumber: number;
  readonly triggerId: string;
  /** Set for a cascade only, so that a chain that polls for ever doesn't keep its past alive. */
  readonly run: Run | undefined;
  readonly depth: number;
  /** How many awaits the chain has passed since `turn`. */
  readonly hops: number;
  readonly turn: number;
}

/** One event on its way. Awaiting it gives its outcome; the promise is made only if asked for. */
export class Fire implements PromiseLike<Outcome> {
  readonly event: { readonly name: string; readonly payload: unknown };
  readonly origin: Scope | undefined;
  cause: Cause | undefined;
  /** Its place among the fires that waited for a microtask. 0 for `fireSync`. */
  order = 0;
  /** What it adds to `Engine.busy` while it waits. */
  weight = 0;
  /** When it was made. A `fireSync` reads the clock only once a run needs the time. */
  time: number | undefined;
  /** The reason to skip its runs, if middleware cancelled it. */
  declare cancelled?: string;
  /** The last refusal reported for it, so that many scope instances give one report. */
  declare reported?: unknown;
  /** Whether its microtask has come. */
  due = false;
  /** Whether it has reached a rule. Kept in development only. */
  declare heard?: boolean;
  /** Its unfinished runs, plus one until it has been routed. */
  open = 1;
  #outcome: Outcome = 'skipped';
  /** Tells those who await it. */
  #waiters: ((outcome: Outcome) => void)[] | undefined;

  constructor(name: string, payload: unknown, origin: Scope | undefined) {
    this.event = { name, payload };
    this.origin = origin;
  }

  /** Records that `run` made this fire. */
  follow(run: Run): void {
    const before = run.fire.cause;
    const turn = run.engine.turns.count;
    const hops = before?.turn === turn ? before.hops : 0;
    this.cause = {
      runNumber: run.number,
      triggerId: run.definition.id,
      run: run.onStack ? run : undefined,
      depth: run.onStack ? (before?.depth ?? 0) + 1 : 0,
      hops: run.onStack ? hops : hops + 1,
      turn,
    };
    run.engine.turns.watch(hops);
  }

  /** Whether `run` made this fire, itself or through a cascade. */
  comesFrom(run: Run): boolean {
    return this.cause?.runNumber === run.number || !!this.cause?.run?.fire.comesFrom(run);
  }

  /** Ends the routing, or one run. */
  close(outcome: Outcome = 'skipped'): void {
    const soFar = this.#outcome;
    if (
      soFar === 'skipped' ||
      outcome === 'errored' ||
      (soFar === 'completed' && outcome === 'aborted')
    ) {
      this.#outcome = outcome;
    }
    if (!--this.open) this.#waiters?.forEach((resolve) => resolve(this.#outcome));
  }

  then<A = Outcome, B = never>(
    onSettled?: ((outcome: Outcome) => A | PromiseLike<A>) | null,
  ): PromiseLike<A | B> {
    return new Promise<Outcome>((resolve) => {
      if (this.open) (this.#waiters ??= []).push(resolve);
      else resolve(this.#outcome);
    }).then(onSettled);
  }
}
