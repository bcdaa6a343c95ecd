import { Subscription } from 'rxjs';
import { checkDelay } from '../util/errors';
import { Wait } from './wait';

declare const ngDevMode: unknown;

/**
 * Waits for `ms`. If `signal` aborts first, it rejects with the signal's reason, so the handler stops there.
 * At the start of a `take-latest` handler, that is a debounce.
 *
 * ```ts
 * async handler({ event, actions, signal }) {
 *   await sleep(200, signal);
 *   return actions.find(event.payload);
 * }
 * ```
 */
export function sleep(ms: number, signal: AbortSignal): Promise<void> {
  checkDelay('"ms" for sleep()', ms);
  const wait = new Wait<void>('sleep', signal);
  return wait.begin(() => wait.teardown.add(pause(wait, ms, () => wait.resolve())));
}

/** Makes a wait spend `ms`, as work that holds stability. */
export function pause<T>(wait: Wait<T>, ms: number, then: () => void): Subscription {
  const { run } = wait;
  const teardown = new Subscription(run?.load.add('work'));
  const onTime = (): void => {
    teardown.unsubscribe();
    then();
  };
  teardown.add(wait.setTimer(onTime, ms));
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    const what = `${ms} ms`;
    run?.engine.records?.next({ type: 'waiting', run, helper: 'sleep', what, ms, teardown });
  }
  return teardown;
}
