import type { FiredEvent } from '../model/event';
import type { Outcome } from '../model/outcome';
import type { Scope } from './scope';
import type { Cause, FireView } from './views';

/** From the outcome that says least to the one that says most. A fire gives the last that applies. */
const OUTCOMES: readonly Outcome[] = ['skipped', 'completed', 'aborted', 'errored'];

/** One event on its way. Awaiting it gives its outcome; the promise is made only if asked for. */
export class Fire implements FireView, PromiseLike<Outcome> {
  readonly event: FiredEvent;
  /** When it was made, on the runtime's clock. */
  readonly order: number;
  readonly origin: Scope | undefined;
  readonly cause: Cause | undefined;
  #time: number | undefined;
  #cancelled: string | undefined;
  #claims: Set<unknown> | undefined;
  /** Its unfinished runs, plus one until it has been routed. */
  #open = 1;
  #outcome: Outcome = 'skipped';
  #waiters: ((outcome: Outcome) => void)[] | undefined;

  constructor(
    event: FiredEvent,
    order: number,
    origin: Scope | undefined,
    cause: Cause | undefined,
  ) {
    this.event = event;
    this.order = order;
    this.origin = origin;
    this.cause = cause;
  }

  get cancelled(): string | undefined {
    return this.#cancelled;
  }

  /** When it was made. The clock is read at the first call, since most `fireSync` never need it. */
  stamp(): number {
    this.#time ??= Date.now();
    return this.#time;
  }

  cancel(reason: string | undefined): void {
    this.#cancelled ??= reason;
  }

  /** For what must happen once for each fire: true the first time that it is called with `key`. */
  claim(key: unknown): boolean {
    if (this.isClaimed(key)) return false;
    this.#claims ??= new Set();
    this.#claims.add(key);
    return true;
  }

  isClaimed(key: unknown): boolean {
    return !!this.#claims?.has(key);
  }

  /** Counts one more run. */
  open(): void {
    this.#open++;
  }

  /** Ends one run or, given nothing, the routing. */
  close(outcome?: Outcome): void {
    const soFar = this.#outcome;
    if (outcome && (soFar === 'skipped' || OUTCOMES.indexOf(outcome) > OUTCOMES.indexOf(soFar))) {
      this.#outcome = outcome;
    }
    this.#open--;
    if (!this.#open) this.#waiters?.forEach((resolve) => resolve(this.#outcome));
  }

  then<A = Outcome, B = never>(
    onSettled?: ((outcome: Outcome) => A | PromiseLike<A>) | null,
  ): PromiseLike<A | B> {
    return new Promise<Outcome>((resolve) => {
      if (!this.#open) return resolve(this.#outcome);
      this.#waiters ??= [];
      this.#waiters.push(resolve);
    }).then(onSettled);
  }
}
