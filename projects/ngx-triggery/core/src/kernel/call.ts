import { AsyncResult, type Async } from './async-result';
import type { Registration } from './registration';
import type { CallView } from './views';

/** The run that a call belongs to. */
export interface Caller {
  fail(error: unknown, source: 'action', call: CallView): void;
  /** For what the handler throws. */
  failOnce(error: unknown): void;
  /** The error that a cancelled call rejects with. It isn't reported. */
  cancellation(): unknown;
}

/**
 * A call of an action or a handler that didn't simply return: it failed, waits in a queue, or gave
 * promises or Observables to wait for. This is what a handler awaits.
 */
export class Call implements CallView, PromiseLike<void> {
  readonly name: string | undefined;
  readonly payload: unknown;
  readonly #caller: Caller;
  readonly #results: AsyncResult[] = [];
  readonly #waiters: (() => void)[] = [];
  #failure: [unknown] | undefined;
  #cancelled = false;
  #value: unknown;
  /** The results that haven't settled, plus one until its reactors have all been called. */
  #open = 1;

  constructor(caller: Caller, name?: string, payload?: unknown) {
    this.#caller = caller;
    this.name = name;
    this.payload = payload;
  }

  get failure(): readonly [unknown] | undefined {
    return this.#failure;
  }

  get value(): unknown {
    return this.#value;
  }

  /** False if every reactor simply returned. */
  get needsAwait(): boolean {
    return !!this.#failure || this.#results.length > 0;
  }

  setValue(value: unknown): void {
    this.#value = value;
  }

  /** Waits for what a reactor returned or, given none, for what the handler did. */
  follow(source: Async, keepValue: boolean, reactor?: Registration): void {
    const result = new AsyncResult(this, reactor);
    this.#open++;
    this.#results.push(result);
    result.follow(source, (value) => keepValue && this.setValue(value));
  }

  fail(error: unknown): void {
    this.#failure ??= [error];
    if (this.name === undefined) this.#caller.failOnce(error);
    else this.#caller.fail(error, 'action', this);
  }

  /** Unsubscribes from the Observables that may be cancelled. */
  cancel(): void {
    for (const result of this.#results) result.cancel();
  }

  /** Ends one result, or the calling of the reactors. */
  close(cancelled = false): void {
    this.#cancelled ||= cancelled;
    this.#open--;
    if (!this.#open) for (const waiter of this.#waiters) waiter();
  }

  whenSettled(waiter: () => void): void {
    if (this.#open) this.#waiters.push(waiter);
    else waiter();
  }

  then<A = void, B = never>(
    onDone?: ((value: void) => A | PromiseLike<A>) | null,
    onFailure?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): PromiseLike<A | B> {
    const settled = new Promise<void>((resolve) => this.whenSettled(resolve)).then(() => {
      if (this.#failure) throw this.#failure[0];
      // Not a success, or the handler would go on to announce a save that never happened.
      if (this.#cancelled) throw this.#caller.cancellation();
    });
    return chain(this.#caller, settled, onDone, onFailure);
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
