import { isObservable, type Observable, type Subscription, type UnsubscriptionError } from 'rxjs';
import { isThenable } from './attempt';
import { Fire } from './fire';
import type { Registration } from './registration';
import type { Run } from './run';

type AsyncResult = PromiseLike<unknown> | Observable<unknown>;

/** Whether `run` has to wait for what its handler or a reactor returned. */
export function isAsync(result: unknown, run: Run): result is AsyncResult {
  if (!result) return false;
  // As in `() => runtime.fire('poll')`: that fire may be queued behind this run, and both would wait for ever.
  if (result instanceof Fire) return !run.definition.events.includes(result.event.name);
  return isThenable(result) || isObservable(result);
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
  /** Whether one of its Observables was unsubscribed from before it ended. */
  cancelled = false;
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
    let settled = false;
    const settle = (): void => {
      if (settled) return;
      settled = true;
      reactor?.inFlight?.delete(cancel);
      try {
        // First, so that the user's `finalize` comes before whatever waited for this call.
        subscription?.unsubscribe();
      } catch (error) {
        // RxJS gathers what the teardowns threw.
        for (const cause of (error as Partial<UnsubscriptionError>).errors ?? [error])
          this.fail(cause);
      }
      this.close();
    };
    const cancel = (): void => {
      if (settled || !subscription || (reactor && !reactor.abortable)) return;
      this.cancelled = true;
      settle();
    };
    const next = (value: unknown): void => {
      if (keepResult) this.result = value;
    };

    this.#open++;
    this.#cancels.push(cancel);
    if (reactor) (reactor.inFlight ??= new Set()).add(cancel);
    const error = (cause: unknown): void => (this.fail(cause), settle());
    try {
      if (isObservable(result)) {
        const complete = (): void => subscription && settle();
        subscription = result.subscribe({
          next,
          error: (cause) => (this.fail(cause), complete()),
          complete,
        });
        if (subscription.closed) settle();
        else if (reactor?.leftAt) cancel();
      } else {
        Promise.resolve(result).then((value) => (next(value), settle()), error);
      }
    } catch (cause) {
      // An Observable that ends while it is being subscribed to throws its teardown's error here.
      error(cause);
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
