// The rules of ngrx.ts as store triggers, on the same Store.
import { inject } from '@angular/core';
import { createAction, props, provideStore, Store } from '@ngrx/store';
import { provideTriggers, type Trigger } from 'ngx-triggery';
import { defineStoreTrigger } from 'ngx-triggery/ngrx';
import { tap } from 'rxjs';
import type { Contender, Feature } from '../app/contender';
import { CYCLE, Work } from '../app/work';
import { abortable } from './abortable';

const valueAction = (type: string) => createAction(type, props<{ value: number }>());
type ValueAction = ReturnType<typeof valueAction>;

function plainTrigger(action: ValueAction, rule: number): Trigger {
  return defineStoreTrigger({
    id: action.type,
    events: [action],
    dispatch: false,
    handler: ({ event }) => inject(Work).record(rule, event.payload.value),
  });
}

function feature(action: ValueAction, triggers: Trigger[]): Feature {
  return {
    providers: [provideTriggers(...triggers)],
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
    return feature(changed, [plainTrigger(changed, 0)]);
  },

  conditional(rule) {
    const changed = valueAction('changed_0');
    const record = defineStoreTrigger({
      id: 'rule_0',
      events: [changed],
      dispatch: false,
      handler({ event: { payload } }) {
        const work = inject(Work);
        if (payload.value % CYCLE !== work.muted()) work.record(rule, payload.value);
      },
    });
    return feature(changed, [record]);
  },

  cascade() {
    const changed = valueAction('changed');
    const forwarded = valueAction('forwarded');
    const forward = defineStoreTrigger({
      id: 'forward',
      events: [changed],
      handler: ({ event }) => forwarded({ value: event.payload.value }),
    });
    return feature(changed, [forward, plainTrigger(forwarded, 0)]);
  },

  latest() {
    const changed = valueAction('changed');
    const search = defineStoreTrigger({
      id: 'search',
      events: [changed],
      concurrency: 'take-latest',
      dispatch: false,
      handler({ event }) {
        const work = inject(Work);
        return abortable((signal) => work.load(event.payload.value, signal)).pipe(
          tap((result) => work.record(0, result)),
        );
      },
    });
    return feature(changed, [search]);
  },

  many(names) {
    const actions = names.map(valueAction);
    return {
      providers: [provideTriggers(...actions.map(plainTrigger))],
      connect() {
        const store = inject(Store);
        return (rule, value) => store.dispatch(actions[rule]!({ value }));
      },
    };
  },
};
