import { isObservable, type Observable, type Subscription, type UnsubscriptionError } from 'rxjs';
import type { Reactor, Work } from './registration';

export type Async = PromiseLike<unknown> | Observable<unknown>;

/** The call that a result belongs to. */
interface Listener {
  setValue(value: unknown): void;
  fail(error: unknown): void;
  /** Nothing is to wait for one of its results any more. */
  release(): void;
  /** @param cancelled Whether an Observable was unsubscribed from before it ended. */
  settle(cancelled: boolean): void;
}

/** One promise or Observable that a call waits for: a reactor's or, given none, the handler's. */
export class AsyncResult implements Work {
  readonly #call: Listener;
  readonly #reactor: Reactor | undefined;
  readonly #abortable: boolean;
  #subscription: Subscription | undefined;
  #settled = false;
  #released = false;

  constructor(call: Listener, abortable: boolean, reactor: Reactor | undefined) {
    this.#call = call;
    this.#abortable = abortable;
    this.#reactor = reactor;
  }

  follow(source: Async, givesValue: boolean): void {
    const next = (value: unknown): void => {
      if (givesValue) this.#call.setValue(value);
    };
    const failed = (error: unknown): void => {
      this.#call.fail(error);
      this.#settle();
    };
    const resolved = (value: unknown): void => {
      next(value);
      this.#settle();
    };
    try {
      if (isObservable(source)) this.#subscribe(source, next);
      else Promise.resolve(source).then(resolved, failed);
    } catch (error) {
      // An Observable that ends while it is being subscribed to throws its teardown's error here.
      failed(error);
    }
    if (this.#settled || !this.#reactor) return;
    if (this.#reactor.departed) this.release();
    else if (this.#reactor.ended) this.cancel();
    else this.#reactor.work?.add(this);
  }

  /** Unsubscribes from a handler's Observable, or an abortable reactor's. Anything else goes on. */
  cancel(): void {
    if (this.#subscription && this.#abortable) this.#settle(true);
  }

  release(): void {
    this.cancel();
    if (this.#released) return;
    this.#stopHolding();
    this.#call.release();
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
  }

  #settle(cancelled = false): void {
    // The onError that was told of its failure may have cancelled it.
    if (this.#settled) return;
    const wasReleased = this.#released;
    this.#settled = true;
    this.#stopHolding();
    try {
      // First, so that the user's `finalize` comes before whatever waited for this call.
      this.#subscription?.unsubscribe();
    } catch (error) {
      // RxJS gathers what the teardowns threw.
      const causes: unknown[] = (error as Partial<UnsubscriptionError>).errors ?? [error];
      for (const cause of causes) this.#call.fail(cause);
    }
    this.#call.settle(cancelled);
    if (!wasReleased) this.#call.release();
  }

  #stopHolding(): void {
    this.#released = true;
    this.#reactor?.work?.delete(this);
  }
}
