import { Countdown } from '../util/countdown';
import { AsyncResult, type Async } from './async-result';
import type { Reactor } from './registration';
import type { CallView } from './views';

/** The run that a call belongs to. */
export interface Caller {
  fail(error: unknown, source: 'action', call: CallView): void;
  /** For what the handler throws. */
  failOnce(error: unknown): void;
  /**
   * The error that a cancelled call rejects with. It isn't reported.
   *
   * @param stopsRun Whether a handler that ends with it leaves its run `aborted`.
   */
  cancellation(stopsRun?: boolean): unknown;
}

/**
 * A call of an action or a handler that didn't simply return: it failed, waits in a queue, or gave
 * promises or Observables to wait for. This is what a handler awaits.
 */
export class Call implements CallView, PromiseLike<unknown> {
  readonly name: string | undefined;
  #payload: unknown;
  #caller: Caller;
  #results: AsyncResult[] | undefined;
  /** The calling of its reactors, and each result that hasn't settled. */
  readonly #unsettled = new Countdown();
  /** The same, less the results of reactors that have left. */
  readonly #held = new Countdown();
  #failure: [unknown] | undefined;
  #cancelled = false;
  #value: unknown;
  #awaited = false;
  #onAwaited: (() => void) | undefined;

  constructor(caller: Caller, name?: string, payload?: unknown) {
    this.#caller = caller;
    this.name = name;
    this.#payload = payload;
  }

  get payload(): unknown {
    return this.#payload;
  }

  get failure(): readonly [unknown] | undefined {
    return this.#failure;
  }

  get cancelled(): boolean {
    return this.#cancelled;
  }

  get value(): unknown {
    return this.#value;
  }

  get settled(): boolean {
    return this.#unsettled.done;
  }

  /** False if every reactor simply returned. */
  get needsAwait(): boolean {
    return !!this.#failure || !!this.#results;
  }

  setValue(value: unknown): void {
    this.#value = value;
  }

  /** Waits for what a reactor returned or, given none, for what the handler did. */
  follow(source: Async, givesValue: boolean, abortable = true, reactor?: Reactor): void {
    const result = new AsyncResult(this, abortable, reactor);
    this.#unsettled.add();
    this.#held.add();
    this.#results ??= [];
    this.#results.push(result);
    result.follow(source, givesValue);
  }

  fail(error: unknown): void {
    this.#failure ??= [error];
    this.report(error);
  }

  /** Unsubscribes from the Observables that may be cancelled. */
  cancel(): void {
    this.#results?.forEach((result) => result.cancel());
  }

  /**
   * Its run is aborted. What can't be cancelled goes on, and may never settle.
   *
   * @param heir Takes its failures from now on, so that it needn't keep the run and the payload alive.
   */
  abandon(heir: Caller | undefined): void {
    this.#results?.forEach((result) => result.release());
    if (!heir) return;
    this.#caller = heir;
    this.#payload = undefined;
  }

  /** Ends the calling of the reactors. */
  close(cancelled = false): void {
    this.settle(cancelled);
    this.release();
  }

  settle(cancelled: boolean): void {
    this.#cancelled ||= cancelled;
    this.#unsettled.remove();
  }

  release(): void {
    this.#held.remove();
  }

  whenSettled(waiter: () => void): void {
    this.#unsettled.whenDone(waiter);
  }

  /** Calls `waiter` once it has settled, or all that is left of it belongs to reactors that have gone. */
  whenReleased(waiter: () => void): void {
    this.#held.whenDone(waiter);
  }

  /** Calls `waiter` once the handler awaits it. */
  whenAwaited(waiter: () => void): void {
    if (this.#awaited) waiter();
    else this.#onAwaited = waiter;
  }

  then<A = unknown, B = never>(
    onDone?: ((value: unknown) => A | PromiseLike<A>) | null,
    onFailure?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): PromiseLike<A | B> {
    this.markAwaited();
    const settled = new Promise<void>((resolve) => this.whenSettled(resolve)).then(() => {
      if (this.#failure) throw this.#failure[0];
      // Not a success, or the handler would go on to announce a save that never happened.
      if (this.#cancelled) throw this.#caller.cancellation(!this.#results);
    });
    return chain(this.#caller, settled, onDone, onFailure);
  }

  protected get awaited(): boolean {
    return this.#awaited;
  }

  protected markAwaited(): void {
    this.#awaited = true;
    if (!this.settled) this.#onAwaited?.();
  }

  protected report(error: unknown): void {
    this.reportNow(error);
  }

  protected reportNow(error: unknown): void {
    if (this.name === undefined) this.#caller.failOnce(error);
    else this.#caller.fail(error, 'action', this);
  }
}

/** `promise.then`, except that what a callback throws is reported and never left unhandled. */
function chain<T, A, B>(
  caller: Caller,
  promise: Promise<T>,
  onDone?: ((value: T) => A | PromiseLike<A>) | null,
  onFailure?: ((error: unknown) => B | PromiseLike<B>) | null,
): PromiseLike<A | B> {
  const next = promise.then(onDone, onFailure);
  next.catch((error: unknown) => caller.failOnce(error));
  return { then: (done, failure) => chain(caller, next, done, failure) };
}
