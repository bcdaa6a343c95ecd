import { ActionQueue } from './action-queue';
import type { Call } from './call';
import type { Instance } from './instance';
import { Timers } from './timers';

/** The action calls of one instance that outlive their run. They end with the instance. */
export class LaterCalls {
  readonly timers: Timers = new Timers(this);
  ended = false;
  readonly #queues = new Map<string, ActionQueue>();
  readonly #inFlight = new Set<Call>();

  queueOf(name: string): ActionQueue {
    let queue = this.#queues.get(name);
    if (!queue) this.#queues.set(name, (queue = new ActionQueue(this)));
    return queue;
  }

  /** Counts a call as unfinished work until it settles. */
  track(call: Call): void {
    if (this.ended) return call.cancel();
    this.#inFlight.add(call);
    call.run.engine.addBusy(call.run.weight);
    call.whenSettled(() => this.#release(call));
  }

  end(): void {
    this.ended = true;
    this.timers.clear();
    this.#queues.forEach((queue) => queue.advance());
    for (const call of this.#inFlight) {
      call.cancel();
      this.#release(call);
    }
  }

  #release(call: Call): void {
    if (this.#inFlight.delete(call)) call.run.engine.addBusy(-call.run.weight);
  }
}

export function laterCallsOf(instance: Instance): LaterCalls {
  return (instance.later ??= new LaterCalls());
}
