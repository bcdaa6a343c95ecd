import type { Call } from './call';
import type { LaterCalls } from './later-calls';
import { recipientsOf, sendPending, type PendingCall } from './pending-call';
import type { Registration } from './registration';

export type Timing = 'debounce' | 'throttle' | 'defer';

interface Timer {
  readonly handle: ReturnType<typeof setTimeout>;
  /** What goes out when it ends. A throttle's window may have nothing. */
  pending: PendingCall | undefined;
}

/** The debounced, throttled and deferred calls of one instance. No clock is read, only timers set. */
export class Timers {
  readonly active = new Map<unknown, Timer>();
  readonly #later: LaterCalls;
  /** The unsettled call of each action and key, which the next one cancels. */
  readonly #sent = new Map<string, Call>();

  constructor(later: LaterCalls) {
    this.#later = later;
  }

  add(timing: Timing, ms: number, pending: PendingCall): void {
    if (!pending.run.rule.enabled) return;
    const id =
      timing === 'defer' ? pending : JSON.stringify([timing, ms, pending.name, pending.key]);
    const timer = this.active.get(id);
    if (timing !== 'throttle') {
      clearTimeout(timer?.handle);
      this.#start(id, ms, pending, pending);
    } else if (!timer) {
      this.#openWindow(id, ms, pending);
    } else if (pending.trailing) {
      timer.pending = pending;
    }
  }

  /** Sends the calls made with `flush`: all of them, or those that would reach a leaving reactor. */
  flush(leaving?: Registration): void {
    for (const [id, timer] of [...this.active]) {
      const { pending, handle } = timer;
      if (!pending?.flush || this.active.get(id) !== timer) continue;
      if (leaving && !recipientsOf(pending).includes(leaving)) continue;
      clearTimeout(handle);
      this.active.delete(id);
      this.#send(pending);
    }
  }

  clear(): void {
    for (const { handle } of this.active.values()) clearTimeout(handle);
    this.active.clear();
  }

  #openWindow(id: unknown, ms: number, pending: PendingCall): void {
    this.#start(id, ms, pending);
    this.#send(pending);
  }

  /** Without `pending`, it is a throttle's window, and a trailing call opens the next. */
  #start(id: unknown, ms: number, { run }: PendingCall, pending?: PendingCall): void {
    const expire = (): void => {
      this.active.delete(id);
      if (pending) this.#send(pending);
      else if (timer.pending) this.#openWindow(id, ms, timer.pending);
    };
    const timer: Timer = { handle: run.engine.inBackground(() => setTimeout(expire, ms)), pending };
    this.active.set(id, timer);
  }

  #send(pending: PendingCall): void {
    const id = JSON.stringify([pending.name, pending.key]);
    this.#sent.get(id)?.cancel();
    const call = sendPending(pending);
    if (!call) return;
    this.#sent.set(id, call);
    this.#later.track(call);
    call.whenSettled(() => this.#sent.get(id) === call && this.#sent.delete(id));
  }
}
