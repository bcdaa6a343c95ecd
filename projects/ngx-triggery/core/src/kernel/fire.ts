import type { FiredEvent } from '../model/event';
import type { Outcome, RunResult } from '../model/outcome';
import { Countdown } from '../util/countdown';
import { watchAwaits } from '../util/watch-awaits';
import type { Scope } from './scope';
import type { Cause, FireView, RunView } from './views';

/** From the outcome that says least to the one that says most. A fire gives the last that applies. */
const OUTCOMES: readonly Outcome[] = ['skipped', 'completed', 'aborted', 'errored'];

const UNHEARD: RunResult = { outcome: 'skipped', reason: 'unheard' };
const BEHIND_ITS_CALLER: RunResult = { outcome: 'skipped', reason: 'queued-behind-caller' };

/** Where a fire is made from, and how. */
export interface FireOptions {
  /** Whether its runs start now. */
  readonly sync?: boolean;
  readonly origin?: Scope;
  /** The owner that makes it. */
  readonly source?: object;
  /** Given a trigger, it settles by that trigger's runs alone. */
  readonly asks?: object;
}

/** A run, as the search for deadlocks sees it. */
export interface Waiter extends RunView {
  /** The fires that it has made and awaits. */
  readonly awaiting: Set<Fire>;
  /** While it waits for its turn: the runs that are in its way. */
  readonly blockers: readonly Waiter[] | undefined;
}

/** One event on its way. Awaiting it gives its outcome; the promise is made only if asked for. */
export class Fire implements FireView, PromiseLike<Outcome> {
  readonly event: FiredEvent;
  /** When it was made, on the runtime's clock. */
  readonly order: number;
  readonly origin: Scope | undefined;
  readonly source: object | undefined;
  readonly cause: Cause | undefined;
  readonly inForeground: boolean;
  readonly #asks: object | undefined;
  /** Its routing, and each unfinished run. */
  readonly #open = new Countdown();
  #result = UNHEARD;
  #time: number | undefined;
  #cancelled: string | undefined;
  #claims: Set<unknown> | undefined;
  #onAwaited: ((order: number) => void) | undefined;
  /** Until it settles: the run that made it, its own runs, and how to wake those that await it. */
  #trace: { maker: Waiter; runs: Waiter[]; awaiters: ((result: RunResult) => void)[] } | undefined;

  constructor(
    event: FiredEvent,
    order: number,
    { origin, source, asks }: FireOptions,
    inForeground: boolean,
    cause: Cause | undefined,
    maker: Waiter | undefined,
  ) {
    this.event = event;
    this.order = order;
    this.origin = origin;
    this.source = source ?? maker?.fire.source;
    this.cause = cause;
    this.inForeground = inForeground;
    this.#asks = asks;
    this.#trace = maker && { maker, runs: [], awaiters: [] };
  }

  get cancelled(): string | undefined {
    return this.#cancelled;
  }

  /** When it was made. The clock is read at the first call, since most `fireSync` never need it. */
  stamp(): number {
    this.#time ??= Date.now();
    return this.#time;
  }

  cancel(reason: string | undefined): void {
    this.#cancelled ??= reason;
  }

  /** For what must happen once for each fire: true the first time that it is called with `key`. */
  claim(key: unknown): boolean {
    if (this.isClaimed(key)) return false;
    this.#claims ??= new Set();
    this.#claims.add(key);
    return true;
  }

  isClaimed(key: unknown): boolean {
    return !!this.#claims?.has(key);
  }

  /** Calls `listener` when it gives its outcome to somebody who asked for that. */
  whenAwaited(listener: (order: number) => void): void {
    this.#onAwaited = listener;
  }

  addRun(run: Waiter): void {
    if (this.#asks && this.#asks !== run.added) return;
    this.#open.add();
    this.#trace?.runs.push(run);
  }

  endRun(run: Waiter, result: RunResult): void {
    if (this.#asks && this.#asks !== run.added) return;
    const soFar = this.#result;
    if (soFar === UNHEARD || OUTCOMES.indexOf(result.outcome) > OUTCOMES.indexOf(soFar.outcome)) {
      this.#result = result;
    }
    this.close();
  }

  /** Ends its routing, or one of its runs. */
  close(): void {
    this.#open.remove();
    if (!this.#trace || !this.#open.done) return;
    this.#trace.maker.awaiting.delete(this);
    // So that a chain that polls for ever doesn't keep its past alive.
    this.#trace = undefined;
  }

  /** If the run that awaits it is in the way of one of its runs, wakes that run, or both would wait for ever. */
  breakDeadlock(): void {
    if (!this.#trace?.awaiters.length) return;
    const { maker, awaiters } = this.#trace;
    if (!this.#needs(maker, new Set())) return;
    maker.awaiting.delete(this);
    for (const wake of awaiters.splice(0)) wake(BEHIND_ITS_CALLER);
  }

  /** A promise of what `read` makes of its result. It never rejects. */
  promise<T>(read: (result: RunResult) => T): Promise<T> {
    let wake: (result: RunResult) => void;
    const promise = new Promise<T>((resolve) => {
      wake = (result) => resolve(read(result));
    });
    this.#open.whenDone(() => {
      this.#onAwaited?.(this.order);
      wake(this.#result);
    });
    if (!this.#trace) return promise;
    return watchAwaits(promise, () => {
      this.#trace?.awaiters.push(wake);
      this.#trace?.maker.awaiting.add(this);
      this.breakDeadlock();
    });
  }

  then<A = Outcome, B = never>(
    onSettled?: ((outcome: Outcome) => A | PromiseLike<A>) | null,
    onError?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): PromiseLike<A | B> {
    return this.promise(({ outcome }) => outcome).then(onSettled, onError);
  }

  /** Whether it can't settle before `target` has ended. */
  #needs(target: Waiter, seen: Set<Waiter>): boolean {
    const needs = (run: Waiter): boolean => {
      if (run.ended) return false;
      if (run === target || seen.has(run)) return run === target;
      seen.add(run);
      return (
        run.blockers?.every(needs) ?? [...run.awaiting].some((fire) => fire.#needs(target, seen))
      );
    };
    return !!this.#trace?.runs.some(needs);
  }
}
