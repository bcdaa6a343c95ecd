import type { Call } from '../kernel/call';
import { hooks } from '../kernel/run';
import type { Abortable } from '../model/abortable';
import { invalid } from '../util/errors';

declare const ngDevMode: unknown;

/** As `NoInfer`, but it leaves no trace in the types that an editor shows. */
type Given<T> = [T][T extends unknown ? 0 : never];

/**
 * Gives an action a signal, which aborts when its run does. An Observable needs none, since an abort
 * unsubscribes from it.
 *
 * ```ts
 * const ping = abortable((url: string, signal) => fetch(url, { signal }));
 * ```
 */
export function abortable<Result, Payload = void>(
  action: (payload: Payload, signal: AbortSignal) => Result,
): Abortable<[Payload] extends [void] ? () => Given<Result> : (payload: Payload) => Given<Result>> {
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && typeof action !== 'function') {
    throw invalid('argument of abortable', action, 'Pass a function.');
  }
  // Called outside a run, it has nothing that could abort it.
  const plain = (payload: Payload): Result => action(payload, new AbortController().signal);
  const ɵabortable = (payload: Payload, call: Call): Result => action(payload, signalOf(call));
  return Object.assign(plain, { ɵabortable }) as never;
}

function signalOf(call: Call): AbortSignal {
  const { run, teardown } = call;
  const controller = new AbortController();
  teardown.add(() => run.abortion && controller.abort(run.abortion.error));
  hooks.mayWait?.(run.engine, teardown);
  return Object.defineProperties(controller.signal, {
    ɵrun: { value: run },
    ɵcall: { value: call },
  });
}
