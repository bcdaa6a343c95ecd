import type { ɵTriggerUse } from 'ngx-triggery/core';
import type { Observable } from 'rxjs';
import type { Binding } from './binding';

/** Subscribes to a helper's source for as long as the helper lives, and reports its error. */
export function observe<T>(
  binding: Binding,
  use: ɵTriggerUse,
  source: Observable<T>,
  next: (value: T) => void,
): void {
  const error = (cause: unknown): void => binding.report(use, cause);
  binding.guard(use, () => {
    const subscription = source.subscribe({ next, error });
    use.onEnd(() => binding.guard(use, () => subscription.unsubscribe()));
  });
}
