import { queueFull } from '../errors';
import { List } from './list';
import type { Run } from './run';

/** The runs of one instance and concurrency key. It applies the concurrency policy to them. */
export class Lane {
  /** Under `take-latest`: the number of the last run to pass its gate. */
  latest = 0;
  readonly key: unknown;
  readonly #running = new List<Run>();
  #waiting: List<Run> | undefined;
  #advancing = false;

  constructor(key: unknown) {
    this.key = key;
  }

  /** Starts a run, makes it wait, or skips it. */
  admit(run: Run): void {
    const policy = run.definition.concurrency;
    const ahead = this.#running.first ?? this.#waiting?.first;
    if (ahead && policy === 'queue') {
      this.#enqueue(run);
    } else if (ahead && (policy === 'take-first' || policy === 'exhaust')) {
      if (run.fire.comesFrom(ahead)) this.#enqueue(run);
      else run.end('skipped', `concurrency-${policy}`);
    } else {
      this.add(run);
      run.start();
    }
  }

  /** Counts a run as in flight. */
  add(run: Run): void {
    run.lane = this;
    this.#running.add(run);
  }

  /** Under `take-latest`: `run` has passed its gate, so the one in flight gives way. */
  supersedeFor(run: Run): void {
    this.latest = run.number;
    if (this.#running.first === run) return;
    // One that is still on the stack may yet end there. If not, it gives way when it returns.
    for (const earlier of this.#running.items) {
      if (!earlier.onStack) earlier.abort('superseded-by-latest');
    }
  }

  /** Frees the place of a run that has ended. */
  remove(run: Run): void {
    this.#running.remove(run);
    if (!this.#running.first && !this.#waiting?.first) run.instance.dropLane(this);
  }

  /** Starts waiting runs while the lane is free. With `all`, starts each of them without waiting. */
  advance(all = false): void {
    // A loop, so that a long queue of runs that end at once doesn't grow the stack.
    if (!this.#waiting || (this.#advancing && !all)) return;
    this.#advancing = true;
    while (all || !this.#running.first) {
      const run = this.#waiting.shift();
      if (!run) break;
      run.rule.waitingRuns--;
      this.add(run);
      if (!run.refuse()) run.start();
    }
    this.#advancing = false;
  }

  /** The instance is closed by now, so a waiting run ends as aborted when its turn comes. */
  abort(reason: string): void {
    for (const run of this.#running.items) run.abort(reason);
    this.advance(true);
  }

  #enqueue(run: Run): void {
    const { rule, engine } = run;
    if (rule.waitingRuns >= engine.maxQueued) {
      run.report(queueFull(run.definition.id, engine.maxQueued), 'queue');
      run.end('skipped', 'queue-full');
    } else {
      rule.waitingRuns++;
      (this.#waiting ??= new List()).add(run);
      run.hold();
    }
  }
}
