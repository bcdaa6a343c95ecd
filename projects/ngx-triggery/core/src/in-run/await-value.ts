import { first, type Observable } from 'rxjs';
import { Wait } from './wait';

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
  const wait = new Wait<T>('awaitValue', signal);
  const next = (value: T): void => wait.resolve(value);
  const error = (cause: unknown): void => wait.reject(cause);
  return wait.begin(() => {
    wait.teardown.add(wait.run?.load.add('work'));
    wait.teardown.add(source.pipe(first()).subscribe({ next, error }));
  });
}
