import { getOrCreate } from '../util/maps';
import { ActionQueue } from './action-queue';
import type { Call } from './call';
import type { PendingCall } from './pending-call';
import type { QueueLimit } from './queue-limit';
import type { Run } from './run';
import { Timers } from './timers';

/** The action calls of one runner that outlive their run. */
export class LaterCalls {
  readonly timers: Timers = new Timers((call, run) => this.track(call, run));
  readonly #limit: QueueLimit;
  readonly #queues = new Map<string, ActionQueue>();
  readonly #inFlight = new Map<Call, Run>();

  constructor(limit: QueueLimit) {
    this.#limit = limit;
  }

  enqueue(pending: PendingCall, call: Call): void {
    const { run, name } = pending;
    getOrCreate(this.#queues, name, () => new ActionQueue(this.#limit)).add(pending, call);
    this.track(call, run);
    if (!run.ended) run.track(call, false);
  }

  /** Counts a call as unfinished work until it settles. */
  track(call: Call, run: Run): void {
    if (run.stage.ended) return call.cancel();
    this.#inFlight.set(call, run);
    run.stage.services.addBusy(run.trigger.background ? 0 : 1);
    call.whenReleased(() => this.#release(call));
  }

  /** Drops the calls that wait, and cancels those that may be cancelled: of all runs, or of some. */
  cancel(matches: (run: Run) => boolean = () => true): void {
    this.timers.clear(matches);
    for (const queue of this.#queues.values()) queue.clear(matches);
    for (const [call, run] of this.#inFlight) {
      if (!matches(run)) continue;
      call.cancel();
      this.#release(call);
    }
  }

  #release(call: Call): void {
    const run = this.#inFlight.get(call);
    this.#inFlight.delete(call);
    run?.stage.services.addBusy(run.trigger.background ? 0 : -1);
  }
}
