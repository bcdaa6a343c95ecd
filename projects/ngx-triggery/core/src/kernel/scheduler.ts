import { inMicrotask } from '../util/microtask';
import { Queue } from '../util/queue';
import type { Host } from './host';

/** It doesn't throw. */
type Job = () => unknown;

/**
 * Does the runtime's work in turns. What is asked for in a turn waits until the code that asked has
 * returned, so no run starts inside another.
 */
export class Scheduler {
  isInTurn = false;
  /** The jobs for the end of this turn. */
  urgent = new Queue<Job>();
  /** While this is set, the mailbox is held back. */
  isPaused = false;
  /** How often the mailbox has had its microtask. */
  ticks = 0;
  /** How many microtasks in a row it has counted, since `countOn` asked for that. */
  microtasks = 0;
  /** How much work `whenIdle()` has to wait for, and what to call when there is none. */
  busy = 0;
  declare onIdle: Job | undefined;
  readonly #host: Host;
  /** The jobs that wait for their microtask. */
  readonly #mailbox = new Queue<Job>();
  #isFlushDue = false;
  #countsTo = 0;
  /** How much of the work the app's stability waits for. */
  #holding = 0;
  #release: Job | undefined;

  constructor(host: Host) {
    this.#host = host;
  }

  /** Does the work at once, untracked, and then the jobs that it has asked for. */
  inTurn<T>(work: () => T): T {
    if (this.isInTurn) return work();
    this.isInTurn = true;
    return this.#host.untracked(() => {
      try {
        return work();
      } finally {
        while (this.urgent.first) this.urgent.shift()?.();
        this.isInTurn = false;
      }
    });
  }

  /** Does a job at the end of this turn, or at once if there is none. */
  now(job: Job): void {
    if (this.isInTurn) this.urgent.push(job);
    else this.inTurn(job);
  }

  /** Does a job in a microtask, behind those that wait already. */
  later(job: Job): void {
    this.#mailbox.push(job);
    if (this.#isFlushDue) return;
    this.#isFlushDue = true;
    inMicrotask(() => {
      this.flush();
      this.#isFlushDue = false;
      this.ticks++;
    });
  }

  flush(): void {
    while (this.#mailbox.first && !this.isPaused) this.now(this.#mailbox.shift() as Job);
  }

  /** Returns what `microtasks` will be after so many more. One count serves all, however many runs ask. */
  countOn(more: number): number {
    const end = this.microtasks + more;
    const count = (): void => {
      this.microtasks++;
      if (this.microtasks < this.#countsTo) inMicrotask(count);
    };
    if (this.microtasks === this.#countsTo) inMicrotask(count);
    this.#countsTo = Math.max(this.#countsTo, end);
    return end;
  }

  /** Does a job after `ms`, on a timer that the app doesn't wait for. Returns the function that clears it. */
  setTimer(job: Job, ms: number): () => void {
    const timer = this.#host.inBackground(() => setTimeout(() => this.now(job), ms));
    return () => clearTimeout(timer);
  }

  /** Counts work that starts or ends. */
  hold(busy: number, holding: number): void {
    this.busy += busy;
    this.#holding += holding;
    if (this.#holding) {
      this.#release ??= this.#host.holdStability();
    } else if (busy || holding) {
      // At the turn's end, so that there is no gap before the next run of a queue.
      this.now(() => this.#holding || this.#letGo());
    }
  }

  #letGo(): void {
    const release = this.#release;
    this.#release = undefined;
    if (!this.busy) this.onIdle?.();
    release?.();
  }
}
