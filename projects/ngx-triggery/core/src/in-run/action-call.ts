import { Call, type Caller } from '../kernel/call';
import type { Run } from '../kernel/run';
import type { ActionCall } from '../model/defined';
import { watchOf } from './run-watch';

type OnDone<T, A> = ((value: T) => A | PromiseLike<A>) | null;
type OnFailure<B> = ((error: unknown) => B | PromiseLike<B>) | null;

/** A call made by a handler of `defineTrigger`. It gives a result, and its failure belongs to whoever awaits it. */
export class ResultCall extends Call implements ActionCall<unknown> {
  /** Absent once the run is aborted, so that an action which never settles doesn't keep it alive. */
  #run: Run | undefined;
  /** What the handler gets from then on. */
  #abortError: unknown;
  /** Set while its failure has been neither reported nor given to the handler. Ends the wait for the handler. */
  #stopOwing: (() => void) | undefined;
  #hasFailed = false;
  #givesValue = true;

  constructor(run: Run, name: string, payload: unknown) {
    super(run, name, payload);
    this.#run = run;
  }

  dropValue(): void {
    this.#givesValue = false;
  }

  override setValue(value: unknown): void {
    if (this.#givesValue) super.setValue(value);
  }

  override abandon(heir: Caller | undefined): void {
    super.abandon(heir);
    this.#abortError = this.#run?.cancellation();
    this.#run = undefined;
  }

  override then<A = unknown, B = never>(
    onDone?: OnDone<unknown, A>,
    onFailure?: OnFailure<B>,
  ): ActionCall<A | B> {
    const run = this.#run;
    if (!run)
      return new DerivedCall(undefined, Promise.reject(this.#abortError as Error)).then(
        onDone,
        onFailure,
      );
    this.markAwaited();
    let stopWatching: () => void;
    const settled = new Promise<void>((resolve) => {
      stopWatching = watchOf(run).afterEnd(() => run.abortReason && resolve());
      this.whenSettled(resolve);
    });
    const outcome = settled.then(() => {
      stopWatching();
      return this.#take(run);
    });
    return new DerivedCall(run, outcome.then(onDone, onFailure));
  }

  catch<B = never, E = unknown>(onFailure: (error: E) => B | PromiseLike<B>): ActionCall<unknown> {
    return this.then(undefined, onFailure as OnFailure<B>);
  }

  finally(onSettled: () => void): ActionCall<unknown> {
    return this.then().finally(onSettled);
  }

  protected override report(error: unknown): void {
    const run = this.#run;
    const isFirst = !this.#hasFailed;
    this.#hasFailed = true;
    if (!run || !isFirst || run.abortReason) return this.reportNow(error);
    const reportUnlessAwaited = (): void => {
      if (this.awaited && !run.abortReason) return;
      this.reportNow(error);
    };
    this.#stopOwing = watchOf(run).afterHandler(reportUnlessAwaited);
  }

  /** What the handler gets: the result, or else what it has to deal with. */
  #take(run: Run): unknown {
    if (run.abortReason || (this.cancelled && !this.failure)) throw run.cancellation();
    if (!this.failure) return this.value;
    this.#stopOwing?.();
    run.failures.handOver(this);
    throw this.failure[0];
  }
}

/** What `then`, `catch` and `finally` return. A failure that nothing is chained to is reported, never left unhandled. */
class DerivedCall<T> implements ActionCall<T> {
  readonly #run: Run | undefined;
  readonly #promise: Promise<T>;
  #chained = false;

  constructor(run: Run | undefined, promise: Promise<T>) {
    this.#run = run;
    this.#promise = promise;
    promise.catch((error: unknown) => {
      if (run && !this.#chained)
        watchOf(run).afterHandler(() => this.#chained || run.failOnce(error));
    });
  }

  then<A = T, B = never>(onDone?: OnDone<T, A>, onFailure?: OnFailure<B>): ActionCall<A | B> {
    this.#chained = true;
    return new DerivedCall(this.#run, this.#promise.then(onDone, onFailure));
  }

  catch<B = never, E = unknown>(onFailure: (error: E) => B | PromiseLike<B>): ActionCall<T | B> {
    return this.then(undefined, onFailure as OnFailure<B>);
  }

  finally(onSettled: () => void): ActionCall<T> {
    this.#chained = true;
    return new DerivedCall(this.#run, this.#promise.finally(onSettled));
  }
}
