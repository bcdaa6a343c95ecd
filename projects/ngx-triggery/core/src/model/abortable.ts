import { invalid } from '../util/errors';

declare const ngDevMode: unknown;

/** An action that stops when its run is aborted. `Call` is how the handler calls it. */
export interface Abortable<Call> {
  readonly ɵabortable: (payload: never, signal: AbortSignal) => unknown;
  /** Carries the type. It has no value. */
  readonly ɵtype?: [Call];
}

/**
 * Makes an action stop when its run is aborted: its signal aborts, and the Observable that it returned
 * is unsubscribed from. Use it for reads. An action without it always goes on to its end.
 *
 * ```ts
 * const find = abortable((text: string) => inject(HttpClient).get<Book[]>(`/books?q=${text}`));
 * const ping = abortable((url: string, signal) => fetch(url, { signal }));
 * ```
 */
export function abortable<Result, Payload = void>(
  action: (payload: Payload, signal: AbortSignal) => Result,
): Abortable<NoInfer<[Payload] extends [void] ? () => Result : (payload: Payload) => Result>> {
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && typeof action !== 'function') {
    throw invalid('argument of abortable', action, 'Pass a function.');
  }
  return { ɵabortable: action };
}
