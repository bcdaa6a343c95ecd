import { inject } from '@angular/core';
import { Actions, createEffect, ofType, provideEffects } from '@ngrx/effects';
import type { FunctionalEffect } from '@ngrx/effects';
import { createAction, props, provideStore, Store } from '@ngrx/store';
import { asapScheduler, filter, identity, map, observeOn, switchMap, tap } from 'rxjs';
import type { Contender, Feature } from '../app/contender';
import { CYCLE, Work } from '../app/work';
import { abortable } from './abortable';

const valueAction = (type: string) => createAction(type, props<{ value: number }>());
type ValueAction = ReturnType<typeof valueAction>;

function plainEffect(action: ValueAction, rule: number): FunctionalEffect {
  return createEffect(
    (actions$ = inject(Actions), work = inject(Work)) =>
      actions$.pipe(
        ofType(action),
        tap(({ value }) => work.record(rule, value)),
      ),
    { functional: true, dispatch: false },
  );
}

function feature(action: ValueAction, effects: Record<string, FunctionalEffect>): Feature {
  return {
    providers: [provideEffects(effects)],
    connect() {
      const store = inject(Store);
      return (value) => store.dispatch(action({ value }));
    },
  };
}

export const contender: Contender = {
  providers: [provideStore()],

  plain() {
    const changed = valueAction('changed');
    return feature(changed, { record: plainEffect(changed, 0) });
  },

  conditional(rule, deferred) {
    const changed = valueAction('changed_0');
    const record = createEffect(
      (actions$ = inject(Actions), work = inject(Work)) =>
        actions$.pipe(
          ofType(changed),
          deferred ? observeOn(asapScheduler) : identity,
          filter(({ value }) => value % CYCLE !== work.muted()),
          tap(({ value }) => work.record(rule, value)),
        ),
      { functional: true, dispatch: false },
    );
    return feature(changed, { record });
  },

  cascade() {
    const changed = valueAction('changed');
    const forwarded = valueAction('forwarded');
    const forward = createEffect(
      (actions$ = inject(Actions)) =>
        actions$.pipe(
          ofType(changed),
          map(({ value }) => forwarded({ value })),
        ),
      { functional: true },
    );
    return feature(changed, { forward, record: plainEffect(forwarded, 0) });
  },

  latest() {
    const changed = valueAction('changed');
    const search = createEffect(
      (actions$ = inject(Actions), work = inject(Work)) =>
        actions$.pipe(
          ofType(changed),
          switchMap(({ value }) => abortable((signal) => work.load(value, signal))),
          tap((result) => work.record(0, result)),
        ),
      { functional: true, dispatch: false },
    );
    return feature(changed, { search });
  },

  many(names) {
    const actions = names.map(valueAction);
    const effects = actions.map(
      (action, rule) => [action.type, plainEffect(action, rule)] as const,
    );
    return {
      providers: [provideEffects(Object.fromEntries(effects))],
      connect() {
        const store = inject(Store);
        return (rule, value) => store.dispatch(actions[rule]!({ value }));
      },
    };
  },
};
