import { TestBed } from '@angular/core/testing';
import {
  createAction,
  createReducer,
  on,
  props,
  provideStore,
  Store,
  type Action,
  type ActionReducer,
} from '@ngrx/store';
import { provide, type Providers } from '../../spec/harness';

export const asked = createAction('asked', props<{ id: number }>());
export const answered = createAction('answered', props<{ id: number }>());
export const failed = createAction('failed');
export const stopped = createAction('stopped');

export const selectCount = (state: { count: number }) => state.count;

/** A real store that counts `asked` and `answered`, and logs each action as its reducers get it. */
export function provideShop(log: string[]) {
  const logActions = (reducer: ActionReducer<any>) => (state: unknown, action: Action) => {
    if (!action.type.startsWith('@ngrx/')) log.push(Object.values(action).reverse().join(' '));
    return reducer(state, action);
  };
  return provideStore(
    {
      count: createReducer(
        0,
        on(asked, answered, (count) => count + 1),
      ),
    },
    { metaReducers: [logActions] },
  );
}

export function openShop(...providers: Providers) {
  const log: string[] = [];
  provide(provideShop(log), ...providers);
  return { log, store: TestBed.inject(Store) };
}
