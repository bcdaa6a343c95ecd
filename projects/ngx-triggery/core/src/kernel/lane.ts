import type { RunResult } from '../model/outcome';
import { List } from '../util/list';
import type { QueueLimit } from './queue-limit';
import type { Run, Turn } from './run';
import type { RunView } from './views';

const SUPERSEDED = 'superseded-by-latest';

/** The runs of one runner and concurrency key. It applies the concurrency policy to them. */
export class Lane implements Turn {
  readonly #limit: QueueLimit;
  readonly #onEmpty: () => void;
  readonly #running = new List<Run>();
  readonly #waiting = new List<Run>();
  /** How many of the running are not parked. */
  #active = 0;
  /** Under `take-latest`: the number of the last run to pass its gate. */
  #latest = 0;
  #advancing = false;

  constructor(limit: QueueLimit, onEmpty: () => void) {
    this.#limit = limit;
    this.#onEmpty = onEmpty;
  }

  get runs(): Run[] {
    return [...this.#running.items, ...this.#waiting.items];
  }

  get blockers(): Run[] {
    return this.#running.items.filter((run) => !run.flight?.parked);
  }

  get hasWaiting(): boolean {
    return !!this.#waiting.first;
  }

  /** Starts a run, makes it wait, or skips it. */
  admit(run: Run): void {
    const { concurrency: policy, limit } = run.trigger;
    const isFree = this.#active < limit && !this.#waiting.first;
    if (isFree || policy === 'take-latest' || policy === 'take-every' || policy === 'sync') {
      this.add(run);
      run.start();
    } else if (policy === 'take-first' || policy === 'exhaust') {
      const ahead = (this.blockers[0] ?? this.#waiting.first) as Run;
      if (!run.fire.isRelayed && comesFrom(run, ahead)) this.#enqueue(run);
      else run.skip(`concurrency-${policy}`);
    } else {
      const displaced = policy === 'keep-latest' ? this.#waiting.first : undefined;
      this.#enqueue(run, displaced);
    }
  }

  /** Takes a run that has its turn. */
  add(run: Run): void {
    run.join(this);
    this.#running.add(run);
    // One that started with no lane may be parked already.
    if (!run.flight?.parked) this.#active++;
  }

  returned(run: Run): void {
    // A run that it fired itself has superseded it meanwhile.
    if (this.#latest > run.number) run.abort(SUPERSEDED);
  }

  /** Only now does the run in flight give way, so that a run which is skipped aborts nothing. */
  passedGate(run: Run): void {
    if (run.trigger.concurrency !== 'take-latest') return;
    this.#latest = run.number;
    if (this.#running.first !== run) this.#supersede();
  }

  #supersede(): void {
    // One that is still on the stack may yet end there. If not, it gives way when it returns.
    for (const earlier of this.#running.items) {
      if (!earlier.onStack) earlier.abort(SUPERSEDED);
    }
  }

  park(): void {
    this.#active--;
    this.advance();
  }

  leave(run: Run): void {
    if (run.started) this.#running.remove(run);
    else this.#stopWaiting(run);
    if (run.started && !run.flight?.parked) this.#active--;
    if (!this.#running.first && !this.#waiting.first) this.#onEmpty();
  }

  follow(ended: Run): void {
    if (!this.#waiting.first) return;
    const isShared =
      ended.trigger.concurrency === 'share' && ended.started && !ended.flight?.parked;
    if (isShared) this.#share(ended.result as RunResult);
    else this.advance();
  }

  /** Starts waiting runs while the lane is free. With `all`, starts each of them without waiting. */
  advance(all = false): void {
    // A loop, so that a long queue of runs that end at once doesn't grow the stack.
    if (this.#advancing && !all) return;
    this.#advancing = true;
    for (let run = this.#waiting.first; run; run = this.#waiting.first) {
      const { limit, concurrency } = run.trigger;
      if (this.#active >= limit && (!all || concurrency === 'share')) break;
      if (run.stage.refuse(run)) continue;
      this.#stopWaiting(run);
      this.add(run);
      run.start();
    }
    this.#advancing = false;
  }

  /** Aborts the runs in flight, and those that wait. */
  abort(reason: string): void {
    this.#withoutAdvancing((run) => run.abort(reason), this.runs);
  }

  #share(result: RunResult): void {
    this.#withoutAdvancing((run) => run.end(result, 'shared'), this.#waiting.items);
  }

  /** Ends runs, where the end of one would otherwise start the next. */
  #withoutAdvancing(end: (run: Run) => void, runs: Run[]): void {
    for (const run of runs) {
      this.#advancing = true;
      end(run);
    }
    this.#advancing = false;
    this.advance();
  }

  #enqueue(run: Run, displaced?: Run): void {
    const refusal = !displaced && this.#limit.refusal(run);
    if (refusal) {
      run.failures.report(refusal, 'queue');
      return run.skip('queue-full');
    }
    run.join(this);
    run.fire.stamp();
    this.#waiting.add(run);
    this.#limit.count(1);
    displaced?.abort(SUPERSEDED);
    run.fire.breakDeadlock();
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
