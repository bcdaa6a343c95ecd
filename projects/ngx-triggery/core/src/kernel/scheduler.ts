import { inMicrotask } from '../util/microtask';
import { Queue } from '../util/queue';
import type { Fire } from './fire';
import type { Host } from './host';

/** A job doesn't throw. Doing a fire is delivering it. */
export type Job = (() => unknown) | Fire;

/**
 * Does the runtime's work in turns. What is asked for in a turn waits until the code that asked has
 * returned, so no run starts inside another.
 */
export class Scheduler {
  /** The jobs that wait for their microtask. */
  readonly mailbox = new Queue<Job>();
  /** While this is set, they go on waiting. */
  isPaused = false;
  readonly #host: Host;
  #urgent = new Queue<Job>();
  #isInTurn = false;
  #isFlushDue = false;

  constructor(host: Host) {
    this.#host = host;
  }

  /** Does the work at once, untracked, and then the jobs that it has asked for. */
  inTurn<T>(work: () => T): T {
    if (this.#isInTurn) return work();
    this.#isInTurn = true;
    try {
      return this.#host.untracked(work);
    } finally {
      this.#endTurn();
    }
  }

  /** As `inTurn`, but even in the middle of a turn it returns only when its jobs are done. */
  inOwnTurn(work: () => void): void {
    const urgent = this.#urgent;
    const wasInTurn = this.#isInTurn;
    this.#urgent = new Queue();
    this.#isInTurn = false;
    this.inTurn(work);
    this.#urgent = urgent;
    this.#isInTurn = wasInTurn;
  }

  /** Does a job at the end of this turn, or at once if there is none. */
  now(job: Job): void {
    this.#urgent.push(job);
    if (!this.#isInTurn) this.#endTurn();
  }

  /** Does a job in a microtask, behind those that wait already. */
  later(job: Job): void {
    this.mailbox.push(job);
    if (this.#isFlushDue) return;
    this.#isFlushDue = true;
    inMicrotask(() => {
      this.flush();
      this.#isFlushDue = false;
    });
  }

  flush(): void {
    while (this.mailbox.first && !this.isPaused) this.now(this.mailbox.shift() as Job);
  }

  /** Does a job after `ms`, on a timer that the app doesn't wait for. Returns the function that clears it. */
  timer(job: Job, ms: number): () => void {
    const timer = this.#host.inBackground(() => setTimeout(() => this.now(job), ms));
    return () => clearTimeout(timer);
  }

  #endTurn(): void {
    this.#isInTurn = true;
    try {
      if (this.#urgent.first) this.#host.untracked(this.#doUrgent);
    } finally {
      this.#isInTurn = false;
    }
  }

  readonly #doUrgent = (): void => {
    for (let job = this.#urgent.shift(); job; job = this.#urgent.shift()) {
      if (typeof job === 'function') job();
      else job.deliver();
    }
  };
}
