import type { AddedTrigger } from '../kernel/added-trigger';
import type { Run } from '../kernel/run';
import type { Scope } from '../kernel/scope';

/** Which runs to cancel. What is absent doesn't narrow it. */
interface Cancellation {
  readonly reason: string;
  /** Of the fires that still wait for their microtask, those made before this moment. */
  readonly order: number;
  readonly key?: unknown;
  /** The scope instance that it comes from, whose siblings it leaves alone. */
  readonly origin?: Scope;
}

/** Aborts a trigger's runs, and drops their timed and queued calls. */
export function cancel(added: AddedTrigger, { reason, order, key, origin }: Cancellation): void {
  const hasKey = (run: Run): boolean => key === undefined || run.key === key;
  const lift = added.forbid((run) =>
    run.fire.order < order && hasKey(run) && !run.scope?.isApartFrom(origin) ? reason : undefined,
  );
  added.home.router.afterWaiting(lift);
  const { scope: id } = added.trigger;
  const reached = id && origin?.reach(id)?.flatMap((scope) => added.served(scope));
  for (const runner of reached ? [added.outer, ...reached] : added.runners) {
    runner.abortRuns(reason, key);
    runner.later.cancel(hasKey);
  }
}
