import { inject } from '@angular/core';
import { Store } from '@ngrx/store';

/** Given a plain function type, TypeScript would put the call off and infer no conditions. */
type Getter<Value> = (() => Value) & object;

/**
 * A condition that reads the store. It works in any trigger.
 *
 * ```ts
 * conditions: { tenant: fromStore(selectTenant) }
 * ```
 */
export function fromStore<State, Value>(selector: (state: State) => Value): Getter<Value> {
  return () => inject<Store<State>>(Store).selectSignal(selector)();
}
