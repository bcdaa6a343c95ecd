import type { FiredEvent } from '../model/event';
import type { Outcome, RunResult } from '../model/outcome';
import { watchAwaits } from '../util/watch-awaits';
import type { Scope } from './scope';
import { Trace, type Waiter } from './trace';
import type { Cause, FireView, Source } from './views';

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
  readonly source?: Source;
  /** Given a trigger, it settles by that trigger's runs alone. */
  readonly asks?: object;
}

/** One event on its way. Awaiting it gives its outcome; the promise is made only if asked for. */
export class Fire implements FireView, PromiseLike<Outcome> {
  readonly event: FiredEvent;
  /** When it was made, on the runtime's clock. */
  readonly order: number;
  readonly origin: Scope | undefined;
  readonly source: Source | undefined;
  readonly cause: Cause | undefined;
  readonly inForeground: boolean;
  readonly #asks: object | undefined;
  /** Its routing, and each unfinished run. */
  #open = 1;
  #waiters: (() => void)[] | undefined;
  #result = UNHEARD;
  #time: number | undefined;
  #cancelled: string | undefined;
  #claims: Set<unknown> | undefined;
  #onAwaited: ((order: number) => void) | undefined;
  #trace: Trace | undefined;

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
    this.#trace = maker && new Trace(maker);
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
    this.#open++;
    this.#trace?.addRun(run);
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
    this.#open--;
    if (this.#open) return;
    this.#trace?.end();
    // So that a chain that polls for ever doesn't keep its past alive.
    this.#trace = undefined;
    if (this.#waiters) for (const waiter of this.#waiters) waiter();
  }

  /** One of its runs has to wait for its turn. */
  breakDeadlock(): void {
    this.#trace?.breakDeadlock();
  }

  /** A promise of what `read` makes of its result. It never rejects. */
  promise<T>(read: (result: RunResult) => T): Promise<T> {
    let resolve: (value: T) => void;
    const promise = new Promise<T>((given) => {
      resolve = given;
    });
    const answer = (): void => {
      this.#onAwaited?.(this.order);
      resolve(read(this.#result));
    };
    this.#waiters ??= [];
    if (this.#open) this.#waiters.push(answer);
    else answer();
    if (!this.#trace) return promise;
    return watchAwaits(promise, () =>
      this.#trace?.addAwaiter(() => resolve(read(BEHIND_ITS_CALLER))),
    );
  }

  then<A = Outcome, B = never>(
    onSettled?: ((outcome: Outcome) => A | PromiseLike<A>) | null,
    onError?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): PromiseLike<A | B> {
    return this.promise(({ outcome }) => outcome).then(onSettled, onError);
  }
}
