import { inject, type Type } from '@angular/core';
import { signalStore, type } from '@ngrx/signals';
import {
  Dispatcher,
  event,
  Events,
  provideDispatcher,
  withEventHandlers,
} from '@ngrx/signals/events';
import { asapScheduler, filter, identity, map, observeOn, switchMap, tap } from 'rxjs';
import type { Observable } from 'rxjs';
import type { Contender, Feature } from '../app/contender';
import { CYCLE, Work } from '../app/work';
import { abortable } from './abortable';

const valueEvent = (name: string) => event(name, type<number>());
type ValueEvent = ReturnType<typeof valueEvent>;

function storeOf(handlers: (events: Events, work: Work) => Observable<unknown>[]): Type<unknown> {
  return signalStore(withEventHandlers(() => handlers(inject(Events), inject(Work))));
}

function feature(changed: ValueEvent, store: Type<unknown>): Feature {
  return {
    providers: [store],
    connect() {
      inject(store);
      const dispatcher = inject(Dispatcher);
      return (value) => dispatcher.dispatch(changed(value));
    },
  };
}

function record(events: Events, work: Work, changed: ValueEvent, rule: number) {
  return events.on(changed).pipe(tap(({ payload }) => work.record(rule, payload)));
}

export const contender: Contender = {
  providers: [],

  plain() {
    const changed = valueEvent('changed');
    const store = storeOf((events, work) => [record(events, work, changed, 0)]);
    return feature(changed, store);
  },

  conditional(rule, deferred) {
    const changed = valueEvent('changed_0');
    const store = storeOf((events, work) => [
      events.on(changed).pipe(
        deferred ? observeOn(asapScheduler) : identity,
        filter(({ payload }) => payload % CYCLE !== work.muted()),
        tap(({ payload }) => work.record(rule, payload)),
      ),
    ]);
    return feature(changed, store);
  },

  cascade() {
    const changed = valueEvent('changed');
    const forwarded = valueEvent('forwarded');
    const store = storeOf((events, work) => [
      events.on(changed).pipe(map(({ payload }) => forwarded(payload))),
      record(events, work, forwarded, 0),
    ]);
    return feature(changed, store);
  },

  latest() {
    const changed = valueEvent('changed');
    const store = storeOf((events, work) => [
      events.on(changed).pipe(
        switchMap(({ payload }) => abortable((signal) => work.load(payload, signal))),
        tap((result) => work.record(0, result)),
      ),
    ]);
    return feature(changed, store);
  },

  many(names) {
    const creators = names.map(valueEvent);
    const store = storeOf((events, work) =>
      creators.map((changed, rule) => record(events, work, changed, rule)),
    );
    return {
      providers: [store],
      connect() {
        inject(store);
        const dispatcher = inject(Dispatcher);
        return (rule, value) => dispatcher.dispatch(creators[rule]!(value));
      },
    };
  },

  scoped() {
    const changed = valueEvent('changed');
    // One store class serves every panel, so it learns which panel it is in from here.
    let opening = 0;
    const store = storeOf((events, work) => [record(events, work, changed, opening)]);
    const panel = { ...feature(changed, store), providers: [provideDispatcher(), store] };
    return (rule) => {
      opening = rule;
      return panel;
    };
  },
};
