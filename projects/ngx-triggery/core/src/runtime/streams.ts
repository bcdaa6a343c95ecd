import {
  Observable,
  Subject,
  Subscriber,
  type Observer,
  type Operator,
  type Subscription,
  type TeardownLogic,
} from 'rxjs';
import { attempt } from '../engine/attempt';
import type { Engine } from '../engine/engine';

type Report = (error: unknown) => void;
type Sink<T> = Omit<Observer<T>, 'error'>;

/** An Observable whose subscribers' errors are reported, where RxJS would throw them from a timer. */
class ReportingObservable<T> extends Observable<T> {
  readonly #report: Report;

  constructor(report: Report, connect?: (sink: Sink<T>) => TeardownLogic) {
    // These throw when they end the subscription and a teardown such as `finalize` fails.
    const sinkFor = (subscriber: Subscriber<T>): Sink<T> => ({
      next: (value) => attempt(() => subscriber.next(value), report),
      complete: () => attempt(() => subscriber.complete(), report),
    });
    super(connect && ((subscriber) => connect(sinkFor(subscriber))));
    this.#report = report;
  }

  /** Keeps the reporting through `pipe`. */
  override lift<R>(operator?: Operator<T, R>): Observable<R> {
    return Object.assign(new ReportingObservable<R>(this.#report), { source: this, operator });
  }

  override subscribe(
    first?: Partial<Observer<T>> | ((value: T) => void) | null,
    error?: ((error: unknown) => void) | null,
    complete?: (() => void) | null,
  ): Subscription {
    // An operator, which passes its errors on downstream.
    if (first instanceof Subscriber) return super.subscribe(first);
    const report = this.#report;
    const observer = first && typeof first === 'object' ? first : { next: first, error, complete };
    return super.subscribe({
      next: (value) => attempt(() => observer.next?.(value), report),
      error: (cause) =>
        observer.error ? attempt(() => observer.error?.(cause), report) : report(cause),
      complete: () => attempt(() => observer.complete?.(), report),
    });
  }
}

function reporterOf(engine: Engine): Report {
  return (error) => engine.report(error, { source: 'subscriber' });
}

/** A Subject whose subscribers all see the values in one order, even if one of them causes more. */
export class OrderedStream<T> {
  readonly values$: Observable<T>;
  readonly #subject = new Subject<T>();
  readonly #engine: Engine;
  readonly #backlog: (() => void)[] = [];

  constructor(engine: Engine) {
    this.#engine = engine;
    this.values$ = new ReportingObservable(reporterOf(engine), (to) => this.#subject.subscribe(to));
  }

  /** Emits a value. `accept` may refuse it, and whatever `accept` causes comes after it. */
  emit(value: T, accept?: () => boolean): void {
    let accepted = true;
    this.#inTurn(
      () => accepted && this.#subject.next(value),
      () => (accepted = accept?.() ?? true),
    );
  }

  complete(): void {
    this.#inTurn(() => this.#subject.complete());
  }

  #inTurn(step: () => void, prepare?: () => void): void {
    const isFirst = this.#backlog.push(step) === 1;
    this.#engine.isolate(() => {
      prepare?.();
      if (!isFirst) return;
      for (const next of this.#backlog) next();
      this.#backlog.length = 0;
    });
  }
}

/**
 * The payloads of an action. Each subscriber is a listener, so what it throws fails the run.
 *
 * @param listen Registers a listener, calls `end` when there will be no more, and returns its undoing.
 */
export function actionStream<T>(
  engine: Engine,
  listen: (listener: (payload: T) => void, end: () => void) => (() => void) | void,
): Observable<T> {
  let thrown: unknown[] | undefined;
  const report: Report = (error) =>
    thrown?.length === 0 ? thrown.push(error) : reporterOf(engine)(error);
  return new ReportingObservable<T>(report, (sink) => {
    const listener = (payload: T): void => {
      const outer = thrown;
      const errors: unknown[] = (thrown = []);
      sink.next(payload);
      thrown = outer;
      if (errors.length) throw errors[0];
    };
    return listen(listener, sink.complete);
  });
}
