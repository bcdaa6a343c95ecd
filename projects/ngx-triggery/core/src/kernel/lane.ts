import { List } from '../util/list';
import type { QueueLimit } from './queue-limit';
import type { Run, Turn } from './run';
import type { RunView } from './views';

const SUPERSEDED = 'superseded-by-latest';

/** The runs of one runner and concurrency key. It applies the concurrency policy to them. */
export class Lane implements Turn {
  readonly #limit: QueueLimit;
  readonly #onEmpty: (() => void) | undefined;
  readonly #running = new List<Run>();
  readonly #waiting = new List<Run>();
  /** Under `take-latest`: the number of the last run to pass its gate. */
  #latest = 0;
  #advancing = false;

  constructor(limit: QueueLimit, onEmpty?: () => void) {
    this.#limit = limit;
    this.#onEmpty = onEmpty;
  }

  /** Starts a run, makes it wait, or skips it. */
  admit(run: Run): void {
    const policy = run.trigger.concurrency;
    const ahead = this.#running.first ?? this.#waiting.first;
    if (ahead && policy === 'queue') {
      this.#enqueue(run);
    } else if (ahead && (policy === 'take-first' || policy === 'exhaust')) {
      if (comesFrom(run, ahead)) this.#enqueue(run);
      else run.end('skipped', `concurrency-${policy}`);
    } else {
      run.join(this);
      this.#start(run);
    }
  }

  /** Only now does the run in flight give way, so that a run which is skipped aborts nothing. */
  passedGate(run: Run): void {
    if (run.trigger.concurrency !== 'take-latest') return;
    this.#latest = run.number;
    if (this.#running.first === run) return;
    // One that is still on the stack may yet end there. If not, it gives way when it returns.
    for (const earlier of this.#running.items) {
      if (!earlier.onStack) earlier.abort(SUPERSEDED);
    }
  }

  leave(run: Run, started: boolean): void {
    if (started) this.#running.remove(run);
    else this.#stopWaiting(run);
    if (!this.#running.first && !this.#waiting.first) this.#onEmpty?.();
  }

  /** Starts waiting runs while the lane is free. With `all`, starts each of them without waiting. */
  advance(all = false): void {
    // A loop, so that a long queue of runs that end at once doesn't grow the stack.
    if (this.#advancing && !all) return;
    this.#advancing = true;
    while (this.#waiting.first && (all || !this.#running.first)) {
      const run = this.#waiting.first;
      if (run.stage.refuse(run)) continue;
      this.#stopWaiting(run);
      this.#start(run);
    }
    this.#advancing = false;
  }

  /** Aborts the runs in flight, and those that wait. */
  abort(reason: string): void {
    const runs = [...this.#running.items, ...this.#waiting.items];
    // Or the end of one would start the next.
    this.#advancing = true;
    for (const run of runs) run.abort(reason);
    this.#advancing = false;
    this.advance();
  }

  #start(run: Run): void {
    this.#running.add(run);
    run.start();
    // A run that it fired itself has superseded it meanwhile.
    if (this.#latest > run.number) run.abort(SUPERSEDED);
  }

  #enqueue(run: Run): void {
    const refusal = this.#limit.refusal(run);
    if (refusal) {
      run.report(refusal, 'queue');
      return run.end('skipped', 'queue-full');
    }
    run.join(this);
    run.fire.stamp();
    this.#waiting.add(run);
    this.#limit.count(1);
  }

  #stopWaiting(run: Run): void {
    this.#waiting.remove(run);
    this.#limit.count(-1);
  }
}

/** Whether `source` made the fire of `run`, itself or through a cascade. */
function comesFrom({ fire: { cause } }: RunView, source: Run): boolean {
  return cause?.runNumber === source.number || (!!cause?.run && comesFrom(cause.run, source));
}
