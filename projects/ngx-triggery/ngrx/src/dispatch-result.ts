import type { Action } from '@ngrx/store';
import { ɵCall, ɵisThenable, ɵlibraryError, type ɵRun } from 'ngx-triggery/core';
import { isObservable, tap } from 'rxjs';
import type { StoreBridge } from './store-bridge';

/** Dispatches what a handler gave, now or as it comes. Returns what the run is to follow. */
export function dispatchResult(result: unknown, bridge: StoreBridge, run: ɵRun): unknown {
  const dispatchOne = (value: unknown): void => {
    if (value === undefined || run.abortion) return;
    if (isAction(value)) bridge.dispatch(value, run);
    // Not thrown, so that the actions after it are still dispatched.
    else run.failures.fail(notAnAction(value, run));
  };
  const dispatchAll = (value: unknown): void => {
    if (Array.isArray(value)) value.forEach(dispatchOne);
    else dispatchOne(value);
  };
  if (isObservable(result)) return result.pipe(tap(dispatchOne));
  if (result instanceof ɵCall) {
    result.teardown.add(() => result.state === 'done' && dispatchAll(result.value));
  } else if (ɵisThenable(result)) {
    // No promise of its own: as in a flattening operator, the run ends in the microtask of its dispatch.
    return {
      then(onDone: (value: unknown) => void, onFailure: (error: unknown) => void) {
        result.then((value) => onDone(dispatchResult(value, bridge, run)), onFailure);
      },
    };
  } else {
    dispatchAll(result);
  }
  return result;
}

function isAction(value: unknown): value is Action {
  return typeof value === 'object' && typeof (value as Partial<Action> | null)?.type === 'string';
}

function notAnAction(value: unknown, { trigger }: ɵRun): Error {
  const fix =
    typeof value === 'function'
      ? 'Call the action creator.'
      : 'Give an action or undefined, or set dispatch: false.';
  const kind = value === null ? 'null' : `a value of the type ${typeof value}`;
  return ɵlibraryError(`Invalid action from trigger "${trigger.id}": ${kind}. ${fix}`);
}
