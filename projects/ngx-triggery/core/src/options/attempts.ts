// The attempts of a run whose rule has `retry`. Each is a small run of its own, with its own signal and timeout.
import { NEVER, Subscription, type Observable } from 'rxjs';
import type { Run } from '../kernel/run';
import { SUPERSEDED } from '../kernel/turns';
import type { RunResult } from '../model/outcome';

type Failure = Parameters<Run['report']>;

/** How to go on after the failed attempt `n`. */
export interface Plan {
  /** The ms to pause for, or nothing to give up. */
  readonly pauseAfter: (n: number, error: unknown) => number | undefined;
  /** Calls `wake` if a pause should end early. Returns the function that stops watching. */
  readonly watch?: (wake: () => void) => () => void;
}

/** Stands in for the handler. The run then ends as its last attempt does. */
export function drive(run: Run, plan: Plan): Observable<never> {
  // Only its attempts hold stability.
  run.load.add('excuses');
  makeAttempt(run, plan, 1);
  return NEVER;
}

function makeAttempt(run: Run, plan: Plan, n: number): void {
  const attempt = run.carrier();
  const failures: Failure[] = [];
  attempt.turnKey = attempt;
  attempt.readings = run.readings;
  attempt.onFailure = (...failure) => failures.push(failure);
  const report = (): void => {
    attempt.onFailure = undefined;
    for (const failure of failures) run.failures.fail(...failure);
    run.readings = attempt.readings;
  };
  const stop = new Subscription(() => {
    if (run.abortion) attempt.abort(run.abortion.reason, run.abortion.error);
  });
  const onEnd = (): void => {
    const result = attempt.result as RunResult;
    const reason = attempt.abortion?.reason;
    const mayRetry = result.outcome === 'errored' && (reason ?? 'timeout') === 'timeout';
    let ms: number | undefined;
    try {
      ms = mayRetry ? plan.pauseAfter(n, result.error) : undefined;
    } catch (error) {
      failures.push([error, 'handler']);
    }
    if (ms === undefined) {
      report();
      return run.end(result, reason);
    }
    // A promise of this attempt may yet fail.
    attempt.onFailure = () => undefined;
    if (!run.result) pause(run, plan, ms, () => makeAttempt(run, plan, n + 1));
  };
  run.awaited = attempt;
  run.teardown.add(stop);
  attempt.teardown.add(() => {
    stop.unsubscribe();
    // In the same turn, once the attempt is over and the run has its place.
    run.engine.scheduler.now(() => run.enter(onEnd));
  });
  attempt.attempt(() => attempt.start());
}

function pause(run: Run, plan: Plan, ms: number, next: () => void): void {
  const { engine, turns } = run;
  const paused = new Subscription(() => (run.wake = undefined));
  const tell = (): void => engine.records?.next({ type: 'changed', run });
  const wake = (): void =>
    engine.scheduler.now(() => {
      if (paused.closed) return;
      paused.unsubscribe();
      run.progress = undefined;
      tell();
      next();
    });
  run.wake = wake;
  run.teardown.add(paused);
  paused.add(engine.scheduler.setTimer(wake, ms));
  paused.add(engine.host.inBackground(() => plan.watch?.(wake)));
  if (run.policy === 'keep-latest' && turns) {
    const giveWay = (): void => {
      // Only to the very next. In a lane, another rule's run in between counts on this one.
      let next: Run | undefined;
      turns.queued.forEach((other) => (next ??= other.result ? undefined : other));
      if (next?.instance === run.instance && next.turns) run.abort(SUPERSEDED);
    };
    turns.watchers = (turns.watchers ?? new Set()).add(giveWay);
    paused.add(() => turns.watchers?.delete(giveWay));
    giveWay();
  }
  if (!run.result) tell();
}
