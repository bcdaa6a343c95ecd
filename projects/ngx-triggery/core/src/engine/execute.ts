import { isObservable } from 'rxjs';
import { readCondition } from '../handler/conditions';
import { LazyContext } from '../handler/context';
import { isAsync } from './async-result';
import { Call } from './call';
import type { Run } from './run';

/**
 * The part of a run that is the user's code: its gate, then its handler. It never throws.
 * Returns the required condition that was missing, if one was.
 */
export function execute(run: Run): string | undefined {
  const { required, concurrency, handler } = run.definition;
  try {
    for (let index = 0; index < required.length; index++) {
      if (readCondition(run, required[index] as string) == null) return required[index];
    }
    // After the gate, so that a run that is skipped aborts nothing.
    if (run.lane && concurrency === 'take-latest' && !run.ended) run.lane.supersedeFor(run);
    if (run.ended) return undefined;
    const result = handler(new LazyContext(run));
    if (result) follow(run, result);
  } catch (error) {
    run.failOnce(error);
  }
  return undefined;
}

function follow(run: Run, result: unknown): void {
  // The result of an action, returned by an arrow function, is tracked already.
  if (!isAsync(result, run) || result instanceof Call) return;
  if (run.ended && isObservable(result)) return;
  const call = new Call(run);
  call.follow(result);
  call.close();
  run.track(call);
}
