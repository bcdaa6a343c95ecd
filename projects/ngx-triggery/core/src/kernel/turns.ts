import { libraryError } from '../util/errors';
import { Queue } from '../util/queue';
import type { Run } from './run';

declare const ngDevMode: unknown;

export const SUPERSEDED = 'superseded-by-latest';

/** Whose turn it is, among the runs of one key. It exists only while one of them is in flight. */
export class Turns {
  readonly running = new Set<Run>();
  /** One that has ended while it waited stays in here until it is first. */
  readonly queued = new Queue<Run>();
  /** Each is called when a run has to wait. */
  declare watchers: Set<() => void> | undefined;

  /** Starts a run, makes it wait or skips it, as its policy says. */
  admit(run: Run): void {
    const { policy, fire } = run;
    const { running, queued } = this;
    if (policy === 'take-every') return run.start();
    if (policy === 'take-latest') return run.start([...running]);
    if (policy === 'keep-latest') this.#dequeue()?.abort(SUPERSEDED);
    if (this.#hasRoom(run) && !queued.first) return this.#start(run);
    const [ahead = queued.first] = policy === 'exhaust' ? running : [];
    // A run's own fire waits for it, so that a poll can fire itself again.
    const isOwn = ahead?.id === fire.lineage.parentRunId && !fire.origin.isRelayed;
    if (policy === 'exhaust' && !isOwn) return run.skip('concurrency-exhaust');
    if (!mayQueue(run)) return;
    run.turns = this;
    run.enlist();
    queued.push(run);
    this.watchers?.forEach((watcher) => watcher());
  }

  occupy(run: Run): void {
    run.turns = this;
    this.running.add(run);
  }

  /** Frees the place of a run that has ended, or is to hold up no other. */
  leave(run: Run): void {
    const { running, queued } = this;
    const { result, policy, instance, turnKey, hasStarted } = run;
    if (!running.delete(run)) return;
    const isShared = policy === 'share' && hasStarted;
    while (isShared && result && queued.first) this.#dequeue()?.end(result, 'shared');
    run.engine.scheduler.now(() => {
      while (queued.first && this.#hasRoom(queued.first)) this.#start(this.#dequeue() as Run);
      if (!running.size && instance.turns.get(turnKey) === this) instance.turns.delete(turnKey);
    });
  }

  #hasRoom({ source, trigger }: Run): boolean {
    return this.running.size < (source ? 1 : trigger.limit);
  }

  #dequeue(): Run | undefined {
    const run = this.queued.shift();
    if (run) run.rule.queued--;
    return run;
  }

  #start(run: Run): void {
    if (run.result || run.hasStarted) return;
    this.occupy(run);
    run.attempt(() => run.start());
  }
}

/** Counts a run among those of its rule that wait, or skips it if they are too many. */
export function mayQueue(run: Run): boolean {
  const { rule, engine } = run;
  const { maxQueued = 100_000 } = engine.settings;
  if (rule.queued < maxQueued) {
    rule.queued++;
    return true;
  }
  run.report(queueFull(run, maxQueued), 'queue');
  run.skip('queue-full');
  return false;
}

function queueFull({ trigger }: Run, maxQueued: number): Error {
  return libraryError(
    typeof ngDevMode === 'undefined' || ngDevMode
      ? `queue-full: trigger "${trigger.id}" already has ${maxQueued} waiting, so the new one is refused. ` +
          'Look for a run or an action that never settles, or raise maxQueued.'
      : `queue-full: ${trigger.id}`,
  );
}
