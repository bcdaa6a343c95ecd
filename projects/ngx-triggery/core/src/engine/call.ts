import { AsyncResult, type Async } from './async-result';
import type { Registration } from './registration';
import type { Run } from './run';

/**
 * A call of an action or a handler that didn't simply return: it failed, or gave promises or
 * Observables to wait for. This is what a handler awaits.
 */
export class Call implements PromiseLike<void> {
  readonly run: Run;
  /** The action's name. A handler's call has none. */
  readonly name: string | undefined;
  readonly payload: unknown;
  /** The first error. It is boxed, because `undefined` can be thrown. */
  failure: [unknown] | undefined;
  /** Whether one of its Observables was unsubscribed from before it ended. */
  cancelled = false;
  /** What the first reactor gave: its promise's value, or its Observable's last. */
  result: unknown;
  /** The results that haven't settled, plus one until `close`. */
  #open = 1;
  readonly #results: AsyncResult[] = [];
  readonly #waiters: (() => void)[] = [];

  constructor(run: Run, name?: string, payload?: unknown) {
    this.run = run;
    this.name = name;
    this.payload = payload;
  }

  /** False if every reactor simply returned. */
  get needsAwait(): boolean {
    return !!this.failure || this.#results.length > 0;
  }

  /** Waits for what a reactor returned or, given none, for what the handler did. */
  follow(source: Async, reactor?: Registration, keepResult?: boolean): void {
    const result = new AsyncResult(this, reactor);
    this.#open++;
    this.#results.push(result);
    result.follow(source, (value) => keepResult && (this.result = value));
  }

  fail(error: unknown): void {
    this.failure ??= [error];
    if (this.name === undefined) this.run.failOnce(error);
    else this.run.fail(error, 'action', this);
  }

  /** Unsubscribes from the Observables that may be cancelled. */
  cancel(): void {
    for (const result of this.#results) result.cancel();
  }

  close(): void {
    if (!--this.#open) for (const waiter of this.#waiters) waiter();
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
      if (this.failure) throw this.failure[0];
      // Not a success, or the handler would go on to announce a save that never happened.
      if (this.cancelled)
        throw this.run.excuse(this.run.engine.abortError(this.run.abortReason ?? 'disposed'));
    });
    return chain(this.run, settled, onDone, onFailure);
  }
}

/** `promise.then`, except that what a callback throws is reported and never left unhandled. */
function chain<T, A, B>(
  run: Run,
  promise: Promise<T>,
  onDone?: ((value: T) => A | PromiseLike<A>) | null,
  onFailure?: ((error: unknown) => B | PromiseLike<B>) | null,
): PromiseLike<A | B> {
  const next = promise.then(onDone, onFailure);
  next.catch((error: unknown) => run.failOnce(error));
  return { then: (done, failure) => chain(run, next, done, failure) };
}
