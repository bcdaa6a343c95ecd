import type { Instance } from '../kernel/rule';
import type { Run } from '../kernel/run';
import { mayQueue, SUPERSEDED, Turns } from '../kernel/turns';

/** What the lines of one lane share. */
export interface Room {
  /** How many more keys may run. */
  free: number;
  /** Those that wait only for that, oldest first. */
  readonly stalled: Set<Line>;
  readonly lines: Map<unknown, Turns>;
}

/** The runs of one key in a lane. Each waits in it from its fire, and may start once it is admitted. */
export class Line extends Turns {
  readonly #room: Room;
  readonly #key: unknown;
  /** Those that have yet to start, and whether each is past its `when` and its debounce. */
  readonly #isReady = new Map<Run, boolean>();
  /** For `keep-latest`: the one that waits, of each rule and scope instance. */
  readonly #latest = new Map<Instance, Run>();
  /** Those that are past their `when`, and may be in their debounce. */
  readonly #debouncing = new Set<Run>();
  /** The newest fire whose run has passed its `when`. */
  #newest = 0;

  constructor(room: Room, key: unknown) {
    super();
    this.#room = room;
    this.#key = key;
  }

  join(run: Run): void {
    if (this.#isReady.has(run)) return;
    this.#isReady.set(run, false);
    this.queued.push(run);
    run.teardown.add(() => {
      this.#forget(run);
      run.engine.scheduler.now(() => this.#advance());
    });
  }

  /** A later run ends an earlier one's debounce, unless it is of that rule and so replaces it. */
  hurry(run: Run): void {
    const { fire, engine } = run;
    // A later one was taken first. This one has no timer to end yet.
    if (fire.id < this.#newest) engine.scheduler.now(() => run.sendNow?.());
    this.#newest = Math.max(this.#newest, fire.id);
    const earlier = [...this.#debouncing].filter((other) => other.fire.id <= fire.id);
    this.#debouncing.add(run);
    for (const other of earlier) if (!this.#mayReplace(other, run)) other.sendNow?.();
  }

  override admit(run: Run): void {
    const earlier = run.policy === 'keep-latest' && this.#latest.get(run.instance);
    this.#debouncing.delete(run);
    if (earlier && this.#mayReplace(earlier, run)) earlier.abort(SUPERSEDED);
    if (run.result) return;
    run.turns = this;
    if (this.#head() === run && this.#hasRoom()) return this.#start(run);
    if (!mayQueue(run)) return;
    this.#isReady.set(run, true);
    this.#latest.set(run.instance, run);
    run.enlist();
    this.watchers?.forEach((watcher) => watcher());
    run.engine.scheduler.now(() => this.#advance());
  }

  override leave(run: Run): void {
    if (!this.running.delete(run)) return;
    const room = this.#room;
    run.engine.scheduler.now(() => {
      room.free++;
      // The keys that have waited longest come before this one's next run.
      for (const line of room.stalled) {
        if (!room.free) break;
        room.stalled.delete(line);
        line.#advance();
      }
      this.#advance();
    });
  }

  #advance(): void {
    const { stalled, lines } = this.#room;
    const next = this.#head();
    if (this.running.size) return;
    if (!next) {
      stalled.delete(this);
      if (lines.get(this.#key) === this) lines.delete(this.#key);
    } else if (this.#isReady.get(next)) {
      if (this.#hasRoom()) this.#start(next);
      else stalled.add(this);
    }
  }

  /** Not across another rule's run, which would then overtake the write that it was fired after. */
  #mayReplace(earlier: Run, later: Run): boolean {
    if (earlier.instance !== later.instance) return false;
    const order = [...this.#isReady.keys()];
    return order[order.indexOf(earlier) + 1] === later;
  }

  #hasRoom(): boolean {
    return !this.running.size && this.#room.free > 0;
  }

  /** The first that still waits. */
  #head(): Run | undefined {
    const { queued } = this;
    while (queued.first && !this.#isReady.has(queued.first)) queued.shift();
    return queued.first;
  }

  #start(run: Run): void {
    this.#forget(run);
    this.queued.shift();
    this.#room.free--;
    this.#room.stalled.delete(this);
    this.occupy(run);
    run.attempt(() => run.start());
  }

  #forget(run: Run): void {
    if (this.#isReady.get(run)) run.rule.queued--;
    this.#isReady.delete(run);
    this.#debouncing.delete(run);
    if (this.#latest.get(run.instance) === run) this.#latest.delete(run.instance);
  }
}
