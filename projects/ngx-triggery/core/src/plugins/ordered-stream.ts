import { Subject, type Observable } from 'rxjs';
import type { Services } from '../kernel/services';
import { reportingObservable } from '../util/reporting-observable';

/** A Subject whose subscribers all see the values in one order, even if one of them causes more. */
export class OrderedStream<T> {
  readonly values$: Observable<T>;
  readonly #subject = new Subject<T>();
  readonly #services: Services;
  readonly #backlog: (() => void)[] = [];
  /** How many callers hold the backlog. The last to let go works it off. */
  #holds = 0;

  constructor(services: Services) {
    this.#services = services;
    this.values$ = reportingObservable(
      (error) => services.report(error, { source: 'subscriber' }),
      (sink) => this.#subject.subscribe(sink),
    );
  }

  get observed(): boolean {
    return this.#subject.observed;
  }

  emit(value: T): void {
    this.reserve(value, () => true);
    this.release();
  }

  /** Takes the next place for a value. Nothing goes out until `release`, when `isWanted` is asked. */
  reserve(value: T, isWanted: () => boolean): void {
    this.#hold(() => isWanted() && this.#subject.next(value));
  }

  release(): void {
    if (this.#holds === 1) {
      this.#services.host.untracked(() => {
        for (const step of this.#backlog) step();
      });
      this.#backlog.length = 0;
    }
    this.#holds--;
  }

  complete(): void {
    this.#hold(() => this.#subject.complete());
    this.release();
  }

  #hold(step: () => void): void {
    this.#holds++;
    this.#backlog.push(step);
  }
}
