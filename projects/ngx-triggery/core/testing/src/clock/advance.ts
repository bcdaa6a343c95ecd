import { ɵlibraryError } from 'ngx-triggery/core';
import { flushMicrotasks, passTurns } from '../flush-microtasks';
import type { Clock } from './clock';

/** How many timers may run, beyond twice those that were waiting, before a chain counts as endless. */
const MAX_CHAIN = 10_000;
/** A full drain after each of many timers would take seconds, so the later ones get a short one. */
const FULL_DRAINS = 100;
const SHORT_DRAIN_TURNS = 100;

/** Runs the timers due by `end` at once, then drains microtasks. */
export async function advanceSync(clock: Clock, end: number): Promise<void> {
  const advance = new Advance(clock, end);
  while (advance.hasNext) advance.runNext();
  advance.arrive();
  await flushMicrotasks();
  advance.throwFailures();
}

/** Runs the timers due by `end`, which may be Infinity, with a drain around each. */
export async function advanceDraining(clock: Clock, end: number): Promise<void> {
  await flushMicrotasks();
  const advance = new Advance(clock, end);
  for (let count = 1; advance.hasNext; count++) {
    advance.runNext();
    if (count > FULL_DRAINS) await passTurns(SHORT_DRAIN_TURNS);
    if (count <= FULL_DRAINS || !advance.hasNext) await flushMicrotasks();
  }
  advance.arrive();
  advance.throwFailures();
}

/** One move of the clock. As on a real one, a callback that throws doesn't stop the next. */
class Advance {
  readonly #clock: Clock;
  readonly #end: number;
  readonly #failures: unknown[] = [];
  #allowance = 0;
  #endless = false;

  constructor(clock: Clock, end: number) {
    this.#clock = clock;
    this.#end = end;
    this.#renewAllowance();
  }

  get hasNext(): boolean {
    return !this.#endless && !!this.#clock.next(this.#end);
  }

  runNext(): void {
    const next = this.#clock.next(this.#end);
    if (!next) return;
    // On the way to a given time, only a chain that keeps the clock still can be endless.
    if (this.#end < Infinity && next.at > this.#clock.now) this.#renewAllowance();
    if (!this.#allowance--) {
      this.#endless = true;
      this.#failures.unshift(endlessChain(this.#end));
      return;
    }
    this.#clock.moveTo(next.at);
    try {
      this.#clock.run(next.timer);
    } catch (error) {
      // Thrown by throwFailures, once the other timers have run.
      this.#failures.push(error);
    }
  }

  arrive(): void {
    if (this.#end < Infinity && !this.#endless) this.#clock.moveTo(this.#end);
  }

  throwFailures(): void {
    const { length, 0: first } = this.#failures;
    if (length === 1) throw first;
    if (!length) return;
    const detail = first instanceof Error ? ` The first: ${first.message}` : '';
    const { message } = ɵlibraryError(`The timers gave ${length} errors.${detail}`);
    throw new AggregateError(this.#failures, message);
  }

  #renewAllowance(): void {
    this.#allowance = MAX_CHAIN + 2 * this.#clock.pending;
  }
}

function endlessChain(end: number): Error {
  return ɵlibraryError(
    end === Infinity
      ? `flushAll() met an endless chain: over ${MAX_CHAIN} timers ran, and more keep coming. Stop the interval or the polling first, or move by a set time with advanceAsync(ms).`
      : `The clock can't move past an endless chain: over ${MAX_CHAIN} timers ran in one instant, and more keep coming. Give the timer that sets itself again a delay above 0, or an end.`,
  );
}
