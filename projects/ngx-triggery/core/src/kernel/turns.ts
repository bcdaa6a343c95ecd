import type { Concurrency } from '../model/trigger';
import { libraryError } from '../util/errors';
import { Queue } from '../util/queue';
import type { Run } from './run';

declare const ngDevMode: unknown;

export const SUPERSEDED = 'superseded-by-latest';

/** What each policy does with a run that meets others. */
const POLICIES: Record<Concurrency, (run: Run, turns: Turns) => void> = {
  'take-every': (run) => run.start(),
  'take-latest': (run, { running }) => run.start([...running]),
  queue: (run, turns) => turns.enqueue(run),
  share: (run, turns) => turns.enqueue(run),
  'keep-latest'(run, turns) {
    turns.dequeue()?.abort(SUPERSEDED);
    turns.enqueue(run);
  },
  exhaust(run, turns) {
    const { lineage, origin } = run.fire;
    const [ahead = turns.waiting.first] = turns.running;
    // A run's own fire waits for it, so that a poll can fire itself again.
    const isOwn = ahead?.id === lineage.parentRunId && !origin.isRelayed;
    if (!ahead || isOwn) turns.enqueue(run);
    else run.skip('concurrency-exhaust');
  },
};

/** Whose turn it is, among the runs of one key. It exists only while one of them is in flight. */
export class Turns {
  readonly running = new Set<Run>();
  /** One that has ended while it waited stays in here until it is first. */
  readonly waiting = new Queue<Run>();
  /** Each is called when a run has to wait. */
  watchers: Set<() => void> | undefined;
  readonly #forget: () => void;

  /** It files itself in `all` under `key`. */
  constructor(
    all: Map<unknown, Turns>,
    key: unknown,
    private readonly limit: number,
  ) {
    all.set(key, this);
    this.#forget = () => all.get(key) === this && all.delete(key);
  }

  admit(run: Run, policy: Concurrency): void {
    POLICIES[policy](run, this);
  }

  occupy(run: Run): void {
    run.turns = this;
    this.running.add(run);
  }

  /** Starts a run if there is room, or else makes it wait. */
  enqueue(run: Run): void {
    const { rule } = run.instance;
    const { maxQueued = 100_000 } = run.engine.settings;
    if (this.running.size < this.limit && !this.waiting.first) return this.#start(run);
    if (rule.queued >= maxQueued) {
      run.report(queueFull(run, maxQueued), 'queue');
      return run.skip('queue-full');
    }
    rule.queued++;
    run.turns = this;
    run.list();
    this.waiting.push(run);
    this.watchers?.forEach((watcher) => watcher());
    run.fire.breakCircle();
  }

  dequeue(): Run | undefined {
    const run = this.waiting.shift();
    if (run) run.instance.rule.queued--;
    return run;
  }

  /** Frees the place of a run that has ended, or is to hold up no other. */
  leave(run: Run): void {
    if (!this.running.delete(run)) return;
    const { result, trigger, source, engine } = run;
    const shared = trigger.concurrency === 'share' && !source && result;
    engine.scheduler.now(() => {
      while (this.waiting.first && this.running.size < this.limit) {
        const next = this.dequeue() as Run;
        if (shared) next.end(shared, 'shared');
        else if (!next.result) this.#start(next);
      }
      if (!this.running.size) this.#forget();
    });
  }

  #start(run: Run): void {
    this.occupy(run);
    run.attempt(() => run.start());
  }
}

function queueFull({ trigger }: Run, maxQueued: number): Error {
  return libraryError(
    typeof ngDevMode === 'undefined' || ngDevMode
      ? `queue-full: trigger "${trigger.id}" already has ${maxQueued} waiting, so the new one is refused. ` +
          'Look for a run or an action that never settles, or raise maxQueued.'
      : `queue-full: ${trigger.id}`,
  );
}
