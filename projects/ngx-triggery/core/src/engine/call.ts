import { isObservable, type Observable, type Subscription, type UnsubscriptionError } from 'rxjs';
import { isThenable } from './attempt';
import type { Registration } from './registration';
import type { Run } from './run';

type AsyncResult = PromiseLike<unknown> | Observable<unknown>;

export function isAsync(result: unknown): result is AsyncResult {
  return !!result && (isThenable(result) || isObservable(result));
}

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
  /** What the first reactor gave: its promise's value, or its Observable's last. */
  result: unknown;
  /** The results that haven't settled, plus one until `close`. */
  #open = 1;
  readonly #cancels: (() => void)[] = [];
  readonly #waiters: (() => void)[] = [];

  constructor(run: Run, name?: string, payload?: unknown) {
    this.run = run;
    this.name = name;
    this.payload = payload;
  }

  /** False if every reactor simply returned. */
  get needsAwait(): boolean {
    return !!this.failure || this.#cancels.length > 0;
  }

  /** Waits for what a reactor returned or, given none, for what the handler did. */
  follow(result: AsyncResult, reactor?: Registration, keepResult?: boolean): void {
    let subscription: Subscription | undefined;
    const cancel = (): void => {
      if (subscription && (!reactor || reactor.abortable)) this.#unsubscribe(subscription);
    };
    const settle = (): void => {
      reactor?.inFlight?.delete(cancel);
      this.close();
    };
    const next = (value: unknown): void => {
      if (keepResult) this.result = value;
    };

    this.#open++;
    this.#cancels.push(cancel);
    if (reactor) (reactor.inFlight ??= new Set()).add(cancel);
    const error = (cause: unknown): void => {
      this.fail(cause);
      if (!isObservable(result)) settle();
    };
    try {
      if (isObservable(result)) {
        subscription = result.subscribe({ next, error });
        // As the last teardown, so that the user's `finalize` comes before what waited for this.
        subscription.add(settle);
        if (reactor?.leftAt) cancel();
      } else {
        Promise.resolve(result).then((value) => (next(value), settle()), error);
      }
    } catch (cause) {
      // An Observable that ends while it is being subscribed to throws its teardown's error here.
      this.fail(cause);
      settle();
    }
  }

  fail(error: unknown): void {
    this.failure ??= [error];
    if (this.name === undefined) this.run.failOnce(error);
    else this.run.fail(error, 'action', this);
  }

  /** Unsubscribes from the Observables that may be cancelled. */
  cancel(): void {
    for (const cancel of this.#cancels) cancel();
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
    const settled = new Promise<void>((resolve, reject) =>
      // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- whatever the reactor threw
      this.whenSettled(() => (this.failure ? reject(this.failure[0]) : resolve())),
    );
    return chain(this.run, settled, onDone, onFailure);
  }

  #unsubscribe(subscription: Subscription): void {
    // Kept open, so that a teardown's error is known before the call settles.
    const wasOpen = this.#open && this.#open++;
    try {
      subscription.unsubscribe();
    } catch (error) {
      // RxJS gathers what the teardowns threw.
      for (const cause of (error as UnsubscriptionError).errors) this.fail(cause);
    }
    if (wasOpen) this.close();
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
