import { Observable, type OperatorFunction } from 'rxjs';
import { inMicrotask } from '../util/microtask';

/**
 * Gathers the values of one tick into an array. What is gathered goes out before the source's
 * completion or error.
 *
 * ```ts
 * runtime.events$.pipe(bufferMicrotask()).subscribe((events) => log.append(events));
 * ```
 */
export function bufferMicrotask<T>(): OperatorFunction<T, T[]> {
  return (source) =>
    new Observable((subscriber) => {
      const values: T[] = [];
      const flush = (): void => {
        while (values.length) subscriber.next(values.splice(0));
      };
      return source.subscribe({
        next(value) {
          if (!values.length) inMicrotask(flush);
          values.push(value);
        },
        error(error) {
          flush();
          subscriber.error(error);
        },
        complete() {
          flush();
          subscriber.complete();
        },
      });
    });
}
