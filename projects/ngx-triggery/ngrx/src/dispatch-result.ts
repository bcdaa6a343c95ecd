import type { Action } from '@ngrx/store';
import { ɵinvalid, type ɵRun } from 'ngx-triggery/core';
import { from, isObservable, tap, type Observable } from 'rxjs';
import type { StoreBridge } from './store-bridge';

/** Dispatches what a handler gave, now or as it comes. Returns what the run is to follow. */
export function dispatchResult(result: unknown, bridge: StoreBridge, run: ɵRun): unknown {
  const dispatchOne = (value: unknown): void => {
    if (value === undefined || run.abortReason || run.stale) return;
    if (isAction(value)) bridge.dispatch(value, run);
    // Not thrown, so that the actions after it are still dispatched.
    else run.fail(notAnAction(value, run), 'handler');
  };
  const dispatchAll = (value: unknown): void => {
    if (Array.isArray(value)) value.forEach(dispatchOne);
    else dispatchOne(value);
  };
  if (isObservable(result)) return result.pipe(tap(dispatchOne));
  if (isThenable(result)) return observe(result).pipe(tap(dispatchAll));
  dispatchAll(result);
  return result;
}

/** What the run of a trigger with `dispatch: false` is to follow. */
export function followResult(result: unknown): unknown {
  return isThenable(result) ? observe(result) : result;
}

/** As in a flattening operator: the run ends in the promise's own microtask, and an aborted one ignores it. */
function observe(result: PromiseLike<unknown>): Observable<unknown> {
  const promise = Promise.resolve(result);
  // A run that its own handler has aborted never subscribes.
  promise.catch(() => undefined);
  return from(promise);
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === 'function';
}

function isAction(value: unknown): value is Action {
  return typeof value === 'object' && typeof (value as Partial<Action> | null)?.type === 'string';
}

function notAnAction(value: unknown, { trigger }: ɵRun): Error {
  const fix =
    typeof value === 'function'
      ? 'Call the action creator.'
      : 'Give an action or undefined, or set dispatch: false.';
  return ɵinvalid(`action from trigger "${trigger.id}"`, value, fix);
}
