import { Observable } from 'rxjs';

/** A request as an Observable. Like `fromFetch`, it aborts only if it is dropped unfinished. */
export function abortable<T>(request: (signal: AbortSignal) => Promise<T>): Observable<T> {
  return new Observable((subscriber) => {
    const controller = new AbortController();
    let finished = false;
    request(controller.signal).then(
      (value) => {
        finished = true;
        subscriber.next(value);
        subscriber.complete();
      },
      (error) => subscriber.error(error),
    );
    return () => {
      if (!finished) controller.abort();
    };
  });
}
