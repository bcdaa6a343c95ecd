import type { ActionCall } from '../model/handler';
import type { Call } from './call';

export type OnDone<A> = ((value: unknown) => A | PromiseLike<A>) | null;

/** A call's outcome, or what `then`, `catch` and `finally` made of it. A failure that nothing is chained to is reported. */
export class Chained implements ActionCall<unknown> {
  isAwaited = false;
  /** Its error. */
  value: unknown;
  readonly #call: Call;
  readonly #promise: Promise<unknown>;
  /** Never rejects. */
  readonly #settled: Promise<unknown>;

  constructor(call: Call, promise: Promise<unknown>) {
    this.#call = call;
    this.#promise = promise;
    this.#settled = promise.catch((error: unknown) => {
      this.value = error;
      if (!this.isAwaited) call.run.failures.owe(this);
    });
  }

  then<A = unknown, B = never>(onDone?: OnDone<A>, onFailure?: OnDone<B>): ActionCall<A | B> {
    return this.#next(this.#promise.then(onDone, onFailure));
  }

  catch<B = never, E = unknown>(onFailure: (error: E) => B | PromiseLike<B>): ActionCall<unknown> {
    this.#call.isCaught = true;
    return this.then(undefined, onFailure as OnDone<B>);
  }

  finally(onSettled: () => unknown): ActionCall<unknown> {
    const last = (): unknown => {
      const result = onSettled();
      const { abortion } = this.#call.run;
      return abortion ? abortion.handled(abortion.error) : result;
    };
    return this.#next(this.#promise.finally(last));
  }

  /** The run stays in flight until the callback has been called, which may call another action. */
  #next<Next>(promise: Promise<Next>): ActionCall<Next> {
    const { run } = this.#call;
    this.isAwaited = true;
    run.callbacks++;
    void this.#settled.then(() => {
      run.callbacks--;
      run.engine.scheduler.now(() => run.endIfDone());
    });
    return new Chained(this.#call, promise) as ActionCall<Next>;
  }
}
