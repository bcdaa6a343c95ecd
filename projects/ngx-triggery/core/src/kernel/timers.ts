import type { Call } from './call';
import type { PendingCall } from './pending-call';
import type { Registration } from './registration';
import type { Run } from './run';

declare const ngDevMode: unknown;

export type Timing = 'debounce' | 'throttle' | 'defer';

/** What a timed call may be given. */
export interface TimingOptions {
  readonly key?: string | number;
  readonly flush?: boolean;
  readonly trailing?: boolean;
}

interface Timer {
  readonly id: unknown;
  readonly key: unknown;
  /** The run that set it. */
  readonly run: Run;
  readonly handle: ReturnType<typeof setTimeout>;
  /** What goes out when it ends. A throttle's window may have nothing. */
  pending: PendingCall | undefined;
}

/** The debounced, throttled and deferred calls of one runner. No clock is read, only timers set. */
export class Timers {
  readonly #track: (call: Call, run: Run) => void;
  readonly #timers = new Map<unknown, Timer>();
  /** Those of the calls made with `flush`. */
  readonly #flushable = new Set<Timer>();
  /** The unsettled call of each action and key, which the next one cancels. */
  readonly #sent = new Map<string, Call>();

  /** @param track Given each call that has gone out and has yet to settle. */
  constructor(track: (call: Call, run: Run) => void) {
    this.#track = track;
  }

  /** The calls that wait on a timer. */
  get pending(): PendingCall[] {
    return [...this.#timers.values()].flatMap((timer) => timer.pending ?? []);
  }

  add(timing: Timing, ms: number, pending: PendingCall, options: TimingOptions = {}): void {
    const { key } = options;
    const id = timing === 'defer' ? pending : JSON.stringify([timing, ms, pending.name, key]);
    const earlier = this.#timers.get(id);
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      const record = { call: pending, timing, ms, earlier, trailing: options.trailing };
      pending.run.stage.services.plugins?.record({ type: 'timed', ...record });
    }
    const set = (call: PendingCall | undefined, expire: (call: PendingCall) => void): Timer => {
      const onTime = (): void => {
        if (!this.#flushable.has(timer)) timer.pending?.markLate();
        this.#remove(timer);
        if (timer.pending) expire(timer.pending);
      };
      const handle = pending.run.stage.services.host.inBackground(() => setTimeout(onTime, ms));
      const timer: Timer = { id, key, run: pending.run, handle, pending: call };
      this.#timers.set(id, timer);
      return timer;
    };
    // A trailing call opens the next window.
    const openWindow = (call: PendingCall): void => {
      set(undefined, openWindow);
      this.#send(call, key);
    };

    if (timing !== 'throttle') {
      if (earlier) this.#remove(earlier);
      const timer = set(pending, (call) => this.#send(call, key));
      if (options.flush) this.#flushable.add(timer);
    } else if (!earlier) {
      openWindow(pending);
    } else if (options.trailing) {
      earlier.pending = pending;
    }
  }

  /** Sends the calls made with `flush`: all of them, or those that would reach a leaving reactor. */
  flush(leaving?: Registration): void {
    for (const timer of [...this.#flushable]) {
      const pending = timer.pending as PendingCall;
      if (!this.#flushable.has(timer)) continue;
      if (leaving && (leaving.name !== pending.name || !pending.recipients.includes(leaving))) {
        continue;
      }
      this.#remove(timer);
      this.#send(pending, timer.key);
    }
  }

  /** Ends the timers of all runs, or of some. */
  clear(matches: (run: Run) => boolean = () => true): void {
    for (const timer of this.#timers.values()) {
      if (matches(timer.pending?.run ?? timer.run)) this.#remove(timer);
    }
  }

  #remove(timer: Timer): void {
    clearTimeout(timer.handle);
    this.#timers.delete(timer.id);
    this.#flushable.delete(timer);
  }

  #send(pending: PendingCall, key: unknown): void {
    const id = JSON.stringify([pending.name, key]);
    this.#sent.get(id)?.cancel();
    const call = pending.send();
    if (!call) return;
    this.#sent.set(id, call);
    this.#track(call, pending.run);
    call.whenReleased(() => this.#sent.get(id) === call && this.#sent.delete(id));
  }
}
