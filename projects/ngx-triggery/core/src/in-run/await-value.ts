import { firstValueFrom, fromEvent, map, takeUntil, type Observable } from 'rxjs';

/**
 * Gives an Observable's first value as a promise. If `signal` aborts first, it unsubscribes, which
 * cancels an `HttpClient` request, and rejects with the signal's reason.
 *
 * ```ts
 * async handler({ event, actions, signal }) {
 *   const hits = await awaitValue(inject(HttpClient).get<Hit[]>(`/search/${event.payload}`), signal);
 *   actions.showHits?.(hits);
 * }
 * ```
 */
export function awaitValue<T>(source: Observable<T>, signal: AbortSignal): Promise<T> {
  if (signal.aborted) return Promise.reject(signal.reason as Error);
  const aborted = fromEvent(signal, 'abort').pipe(
    map(() => {
      throw signal.reason;
    }),
  );
  return firstValueFrom(source.pipe(takeUntil(aborted)));
}
