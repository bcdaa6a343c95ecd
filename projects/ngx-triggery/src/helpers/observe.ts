import { untracked } from '@angular/core';
import type { Observable } from 'rxjs';
import type { Connection } from './connection';

/** Subscribes to a helper's source for as long as the helper lives, and reports its error. */
export function observe<T>(
  connection: Connection,
  source: Observable<T>,
  next: (value: T) => void,
): void {
  const error = (cause: unknown): void => connection.report(cause);
  const guarded = (step: () => void): void => connection.guard(() => untracked(step));
  guarded(() => {
    const subscription = source.subscribe({ next, error });
    connection.onClose = () => guarded(() => subscription.unsubscribe());
    // A replayed value may have destroyed the owner already.
    if (connection.closed) connection.onClose();
  });
}
