import { recentFiresOf, type Arrival } from './recent-fires';
import type { Run } from '../kernel/run';

/** Which of the recent fires one run's `waitFor` may still take. */
export class LookBack {
  readonly #run: Run;
  /** Who took each. One that has lost a race has taken nothing. */
  readonly #takers = new WeakMap<Arrival, { readonly hasLost: boolean }>();
  /** By event: when the run first waited for it, and the last fire that it took. */
  readonly #events = new Map<string, { readonly since: number; last?: Arrival }>();
  /** The burst that it last took from, when that was, and how far back it could see then. */
  #burst = { id: 0, takenAt: 0, floor: 0 };

  constructor(run: Run) {
    this.#run = run;
  }

  /** The oldest fire of some events that came since the run's last call, or is the rest of a burst. */
  find(names: readonly string[], accepts: (arrival: Arrival) => boolean): Arrival | undefined {
    const found = names.flatMap((name) => this.#first(name, accepts) ?? []);
    return found.sort((a, b) => a.at - b.at)[0];
  }

  take(arrival: Arrival, taker: { readonly hasLost: boolean }): void {
    const { engine, askedAt } = this.#run;
    const event = this.#events.get(arrival.event.name);
    const floor = arrival.burst === this.#burst.id ? this.#burst.floor : askedAt;
    this.#takers.set(arrival, taker);
    if (event) event.last = arrival;
    this.#burst = { id: arrival.burst, takenAt: engine.stamp(), floor };
  }

  #first(name: string, accepts: (arrival: Arrival) => boolean): Arrival | undefined {
    const { engine, askedAt } = this.#run;
    const { id, takenAt, floor } = this.#burst;
    const event = this.#events.get(name) ?? { since: engine.stamp() };
    this.#events.set(name, event);
    const isOpen = (arrival: Arrival): boolean => {
      const isRest = arrival.burst === id && event.since < takenAt && arrival.at > floor;
      const isFree = this.#takers.get(arrival)?.hasLost ?? true;
      return (arrival.at > askedAt || isRest) && isFree && accepts(arrival);
    };
    // A burst may be longer than the list of recent fires.
    const recent = recentFiresOf(engine).byName.get(name) ?? [];
    const oldest = recent[0]?.at ?? Infinity;
    for (let arrival = event.last; arrival && arrival.at < oldest; arrival = arrival.next) {
      if (isOpen(arrival)) return arrival;
    }
    return recent.find(isOpen);
  }
}
