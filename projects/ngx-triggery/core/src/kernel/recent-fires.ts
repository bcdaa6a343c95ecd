import { getOrCreate, trim } from '../util/maps';
import { inMicrotask } from '../util/microtask';
import type { Engine } from './engine';
import type { Fire } from './fire';

const MAX_FIRES = 100;
/** Bounds what generated event names can make it hold. */
const MAX_NAMES = 1000;

/** A fire that has been delivered. */
export interface Arrival {
  readonly fire: Fire;
  /** When, on the runtime's clock. */
  readonly at: number;
  /** The same for all the fires of one tick. */
  readonly burst: number;
  /** The next of its event, if that came in the same tick. */
  next?: Arrival;
}

/** The last fires of each event, kept while a run is in flight that may look back with `waitFor`. */
export class RecentFires {
  readonly byName = new Map<string, Arrival[]>();
  /** Wakes the waits. It is absent until there has been one. */
  onArrival: ((arrival: Arrival) => void) | undefined;
  readonly #engine: Engine;
  #readers = 0;
  /** When this tick's first fire came, or 0. */
  #burst = 0;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** Keeps fires until the function that it returns is called. */
  keep(): () => void {
    this.#readers++;
    return () => {
      this.#readers--;
      if (!this.#readers && this.byName.size) this.byName.clear();
    };
  }

  add(fire: Fire): void {
    if (!this.#readers || fire.refusal) return;
    const at = this.#engine.tick();
    if (!this.#burst) inMicrotask(() => (this.#burst = 0));
    this.#burst ||= at;
    const arrival = { fire, at, burst: this.#burst };
    const arrivals = getOrCreate(this.byName, fire.event.name, () => []);
    const last = arrivals.at(-1);
    if (last?.burst === arrival.burst) last.next = arrival;
    arrivals.push(arrival);
    if (arrivals.length > MAX_FIRES) arrivals.shift();
    trim(this.byName, MAX_NAMES);
    this.onArrival?.(arrival);
  }
}
