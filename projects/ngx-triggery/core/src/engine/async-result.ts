import { isObservable, type Observable, type Subscription, type UnsubscriptionError } from 'rxjs';
import { isThenable } from './attempt';
import type { Call } from './call';
import { Fire } from './fire';
import type { Registration } from './registration';
import type { Run } from './run';

export type Async = PromiseLike<unknown> | Observable<unknown>;

/** Whether `run` has to wait for what its handler or a reactor returned. */
export function isAsync(result: unknown, run: Run): result is Async {
  if (!result) return false;
  // As in `() => runtime.fire('poll')`: that fire may be queued behind this run, and both would wait for ever.
  if (result instanceof Fire) return !run.definition.events.includes(result.event.name);
  return isThenable(result) || isObservable(result);
}

/** One promise or Observable that a call waits for: a reactor's or, given none, the handler's. */
export class AsyncResult {
  readonly #call: Call;
  readonly #reactor: Registration | undefined;
  #subscription: Subscription | undefined;
  #settled = false;

  constructor(call: Call, reactor: Registration | undefined) {
    this.#call = call;
    this.#reactor = reactor;
    if (reactor) (reactor.inFlight ??= new Set()).add(this);
  }

  follow(source: Async, onValue: (value: unknown) => void): void {
    const failed = (error: unknown): void => {
      this.#call.fail(error);
      this.#settle();
    };
    try {
      if (isObservable(source)) return this.#subscribe(source, onValue);
      Promise.resolve(source).then((value) => {
        onValue(value);
        this.#settle();
      }, failed);
    } catch (error) {
      // An Observable that ends while it is being subscribed to throws its teardown's error here.
      failed(error);
    }
  }

  /** Unsubscribes from a handler's Observable, or an abortable reactor's. Anything else goes on. */
  cancel(): void {
    if (this.#settled || !this.#subscription || (this.#reactor && !this.#reactor.abortable)) return;
    this.#call.cancelled = true;
    this.#settle();
  }

  #subscribe(source: Observable<unknown>, next: (value: unknown) => void): void {
    // One that ends during `subscribe` is settled afterwards, once its teardown has run.
    const complete = (): void => this.#subscription && this.#settle();
    const error = (cause: unknown): void => {
      this.#call.fail(cause);
      complete();
    };
    this.#subscription = source.subscribe({ next, error, complete });
    if (this.#subscription.closed) this.#settle();
    else if (this.#reactor?.leftAt) this.cancel();
  }

  #settle(): void {
    // The onError that was told of its failure may have cancelled it.
    if (this.#settled) return;
    this.#settled = true;
    this.#reactor?.inFlight?.delete(this);
    try {
      // First, so that the user's `finalize` comes before whatever waited for this call.
      this.#subscription?.unsubscribe();
    } catch (error) {
      // RxJS gathers what the teardowns threw.
      const causes: unknown[] = (error as Partial<UnsubscriptionError>).errors ?? [error];
      for (const cause of causes) this.#call.fail(cause);
    }
    this.#call.close();
  }
}
