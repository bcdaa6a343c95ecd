import {
  Observable,
  type Observer,
  type OperatorFunction,
  type Subscription,
  type TeardownLogic,
} from 'rxjs';
import { attempt } from './attempt';

type Report = (error: unknown) => void;

/** What feeds one subscriber. */
export type Sink<T> = Omit<Observer<T>, 'error'>;

/** An Observable whose subscribers' errors are reported, where RxJS would throw them from a timer. */
export function reportingObservable<T>(
  report: Report,
  connect: (sink: Sink<T>) => TeardownLogic,
): Observable<T> {
  const source = new Observable<T>((subscriber) =>
    // These throw when they end the subscription and a teardown such as `finalize` fails.
    connect({
      next: (value) => attempt(() => subscriber.next(value), report),
      complete: () => attempt(() => subscriber.complete(), report),
    }),
  );
  return new ReportingObservable(source, report);
}

class ReportingObservable<T> extends Observable<T> {
  readonly #plain: Observable<T>;
  readonly #report: Report;

  constructor(plain: Observable<T>, report: Report) {
    super((subscriber) => plain.subscribe(subscriber));
    this.#plain = plain;
    this.#report = report;
  }

  /** The operators get the plain source, and the reporting moves to the end of the pipe. */
  override pipe(...operators: OperatorFunction<never, unknown>[]): Observable<never> {
    const piped = operators.reduce<Observable<unknown>>(
      (source, operator) => operator(source as Observable<never>),
      this.#plain,
    );
    // An operator may give something with members of its own, such as a connectable Observable.
    const isPlain = Object.getPrototypeOf(piped) === Observable.prototype;
    return (isPlain ? new ReportingObservable(piped, this.#report) : piped) as Observable<never>;
  }

  override subscribe(
    first?: Partial<Observer<T>> | ((value: T) => void) | null,
    error?: ((error: unknown) => void) | null,
    complete?: (() => void) | null,
  ): Subscription {
    // An operator, of any copy of RxJS. It passes its errors on, and must be given the teardown.
    if (first && 'add' in first && 'closed' in first) return this.#plain.subscribe(first);
    const report = this.#report;
    const observer = first && typeof first === 'object' ? first : { next: first, error, complete };
    return this.#plain.subscribe({
      next: (value) => attempt(() => observer.next?.(value), report),
      error: (cause) =>
        observer.error ? attempt(() => observer.error?.(cause), report) : report(cause),
      complete: () => attempt(() => observer.complete?.(), report),
    });
  }
}
