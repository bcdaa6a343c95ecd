import { Observable, type OperatorFunction } from 'rxjs';
import { Mailbox } from '../util/mailbox';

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
      let values: T[] = [];
      const mailbox = new Mailbox<void>(() => {
        const batch = values;
        values = [];
        subscriber.next(batch);
      });
      return source.subscribe({
        next(value) {
          if (!values.length) mailbox.post();
          values.push(value);
        },
        error(error) {
          mailbox.flush();
          subscriber.error(error);
        },
        complete() {
          mailbox.flush();
          subscriber.complete();
        },
      });
    });
}
