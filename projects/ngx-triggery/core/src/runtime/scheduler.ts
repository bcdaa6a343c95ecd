import { invalid } from '../util/errors';
import { attempt } from '../util/attempt';
import type { Schedule } from '../model/trigger';
import { inMicrotask } from '../util/microtask';
import { Queue } from '../util/queue';

/** Runs tasks in order. One that fails goes to `console.error` and doesn't stop the next. */
export interface Scheduler {
  enqueue(task: () => unknown): void;
  /** Runs the waiting tasks now. */
  flush(): void;
}

/**
 * Makes a scheduler that runs the tasks of one tick in one microtask, or each at once.
 *
 * ```ts
 * const scheduler = createScheduler('microtask');
 * scheduler.enqueue(() => console.log('second'));
 * console.log('first');
 * ```
 */
export function createScheduler(schedule: Schedule): Scheduler {
  if (schedule !== 'microtask' && schedule !== 'sync') {
    throw invalid('schedule', schedule, "Use 'microtask' or 'sync'.");
  }
  const run = (task: () => unknown): void => void attempt(task, (error) => console.error(error));
  const tasks = new Queue<() => unknown>();
  const flush = (): void => {
    for (let task = tasks.shift(); task; task = tasks.shift()) run(task);
  };
  const enqueue = (task: () => unknown): void => {
    if (!tasks.first) inMicrotask(flush);
    tasks.push(task);
  };
  return { enqueue: schedule === 'sync' ? run : enqueue, flush };
}
