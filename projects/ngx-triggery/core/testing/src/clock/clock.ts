import { Heap } from './heap';

export interface Timer {
  readonly id: number;
  readonly onTime: () => void;
  readonly delay: number;
  readonly repeats: boolean;
  /** Told when it stops waiting for the time that it was set for. */
  onLeave?: () => void;
  /** Once user code has cancelled it, `refresh()` doesn't bring it back. */
  cancelled?: boolean;
}

interface Booking {
  readonly timer: Timer;
  readonly at: number;
  /** Timers of one instant run in the order in which they were set. */
  readonly order: number;
}

/** The time and the timers of one installation of a fake scheduler. */
export class Clock {
  now = 0;
  stopped = false;
  /** By timer id. A booking that is in the heap but not here was cleared. */
  readonly #live = new Map<number, Booking>();
  readonly #heap = new Heap<Booking>((a, b) => (a.at === b.at ? a.order < b.order : a.at < b.at));
  #bookings = 0;

  get pending(): number {
    return this.#live.size;
  }

  /** Starts a timer's delay, or starts it anew. */
  set(timer: Timer): void {
    if (this.stopped || timer.cancelled) return;
    this.#clear(timer.id);
    const booking = { timer, at: this.now + timer.delay, order: this.#bookings++ };
    this.#live.set(timer.id, booking);
    this.#heap.add(booking);
  }

  /** The waiting timer that has this id. */
  find(id: number): Timer | undefined {
    return this.#live.get(id)?.timer;
  }

  /** Ends a timer for good. */
  cancel(timer: Timer): void {
    timer.cancelled = true;
    this.#clear(timer.id);
  }

  /** The first timer that is due by `time`. */
  next(time: number): Booking | undefined {
    for (let first; (first = this.#heap.least); this.#heap.removeLeast()) {
      if (this.#live.get(first.timer.id) === first) return first.at <= time ? first : undefined;
    }
    return undefined;
  }

  run(timer: Timer): void {
    // An interval is set again first, so that its callback can clear it.
    if (timer.repeats) this.set(timer);
    else this.#clear(timer.id);
    timer.onTime();
  }

  moveTo(time: number): void {
    this.now = Math.max(this.now, time);
  }

  stop(): void {
    this.stopped = true;
    for (const id of this.#live.keys()) this.#clear(id);
  }

  #clear(id: number): void {
    this.find(id)?.onLeave?.();
    this.#live.delete(id);
  }
}
