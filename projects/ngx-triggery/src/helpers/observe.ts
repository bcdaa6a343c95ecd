import { untracked } from '@angular/core';
import type { Observable } from 'rxjs';
import type { Connection } from './connection';

/** Subscribes to a helper's source for as long as the helper lives, and reports its error. */
export function observe<T>(
  connection: Connection,
  source: Observable<T>,
  next: (value: T) => void,
): void {
  const { engine, rule } = connection;
  const error = (cause: unknown): void =>
    engine.report(cause, { source: 'source', triggerId: rule.definition.id });
  const guarded = (step: () => void): void => {
    try {
      untracked(step);
    } catch (cause) {
      // A teardown that throws must not stop the rest of the owner's destruction.
      error(cause);
    }
  };
  guarded(() => {
    const subscription = source.subscribe({ next, error });
    connection.onClose = () => guarded(() => subscription.unsubscribe());
    // A replayed value may have destroyed the owner already.
    if (connection.closed) connection.onClose();
  });
}
