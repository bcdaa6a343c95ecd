import { invalid } from '../util/errors';
import { attempt } from '../util/attempt';
import type { Schedule } from '../model/trigger';
import { Mailbox } from '../util/mailbox';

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
  const mailbox = new Mailbox(run);
  return {
    enqueue: schedule === 'sync' ? run : (task) => mailbox.post(task),
    flush: () => mailbox.flush(),
  };
}
