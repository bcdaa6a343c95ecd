import {
  EmptyError,
  isObservable,
  type Observable,
  type Subscription,
  type UnsubscriptionError,
} from 'rxjs';
import { isThenable } from '../util/attempt';
import type { Run } from './run';

/** What an Observable comes to that ends with no value. */
export const NO_VALUE = /* @__PURE__ */ Symbol();

/** What awaiting that rejects with, as `lastValueFrom` does. */
export function emptyError(): Error {
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- callers test for RxJS's own class
  return new EmptyError();
}

/** What waits for the result of a handler, an action or an attempt. */
export interface Follower {
  /** Closing it unsubscribes. A promise can't be stopped, so its end is still told. */
  readonly teardown: Subscription;
  readonly done: (value: unknown) => void;
  readonly failed: (error: unknown) => void;
  /** Told of each value of an Observable. */
  readonly emitted?: (isFirst: boolean) => void;
}

export function isAsync(result: unknown): boolean {
  return isThenable(result) || isObservable(result);
}

/** Waits for a promise's value, or for the last of an Observable, which may be what a promise gave. */
export function follow(run: Run | undefined, result: unknown, follower: Follower): void {
  const { teardown, done, failed } = follower;
  try {
    if (isThenable(result)) result.then((value) => follow(run, value, follower), failed);
    else if (!isObservable(result)) done(result);
    else if (teardown.closed) return;
    else if (run) run.enter(() => subscribe(run, result, follower));
    else subscribe(run, result, follower);
  } catch (error) {
    failed(error);
  }
}

function subscribe(run: Run | undefined, source: Observable<unknown>, follower: Follower): void {
  let last: unknown = NO_VALUE;
  let subscription: Subscription | undefined = undefined;
  let tell: (() => void) | undefined;
  const unsubscribe = (): void => {
    try {
      subscription?.unsubscribe();
    } catch (error) {
      // RxJS gathers what the teardowns threw.
      const { errors = [error] } = error as Partial<UnsubscriptionError>;
      for (const cause of errors) run?.failures.fail(cause);
    }
  };
  // The end is told after the user's `finalize`, which must come before the next run of a queue.
  const end = (ending: () => void): void => {
    tell = ending;
    if (!subscription) return;
    unsubscribe();
    ending();
  };
  subscription = source.subscribe({
    next(value) {
      const isFirst = last === NO_VALUE;
      last = value;
      follower.emitted?.(isFirst);
    },
    error: (error: unknown) => end(() => follower.failed(error)),
    complete: () => end(() => follower.done(last)),
  });
  if (tell) tell();
  else follower.teardown.add(unsubscribe);
}
