import { isObservable, type Observable, type Subscription, type UnsubscriptionError } from 'rxjs';
import type { Registration, Work } from './registration';

export type Async = PromiseLike<unknown> | Observable<unknown>;

/** The call that a result belongs to. */
interface Listener {
  fail(error: unknown): void;
  /** @param cancelled Whether an Observable was unsubscribed from before it ended. */
  close(cancelled: boolean): void;
}

/** One promise or Observable that a call waits for: a reactor's or, given none, the handler's. */
export class AsyncResult implements Work {
  readonly #call: Listener;
  readonly #reactor: Registration | undefined;
  #subscription: Subscription | undefined;
  #settled = false;

  constructor(call: Listener, reactor: Registration | undefined) {
    this.#call = call;
    this.#reactor = reactor;
    reactor?.work.add(this);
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
    if (this.#subscription && (this.#reactor?.abortable ?? true)) this.#settle(true);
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
    else if (this.#reactor?.ended) this.cancel();
  }

  #settle(cancelled = false): void {
    // The onError that was told of its failure may have cancelled it.
    if (this.#settled) return;
    this.#settled = true;
    this.#reactor?.work.delete(this);
    try {
      // First, so that the user's `finalize` comes before whatever waited for this call.
      this.#subscription?.unsubscribe();
    } catch (error) {
      // RxJS gathers what the teardowns threw.
      const causes: unknown[] = (error as Partial<UnsubscriptionError>).errors ?? [error];
      for (const cause of causes) this.#call.fail(cause);
    }
    this.#call.close(cancelled);
  }
}
