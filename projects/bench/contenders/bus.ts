import { inject } from '@angular/core';
import { asapScheduler, identity, observeOn, switchMap } from 'rxjs';
import type { Contender, Feature } from '../app/contender';
import { CYCLE, Work } from '../app/work';
import { abortable } from './abortable';
import { EventBus } from './event-bus';

function feature(type: string, listen: (bus: EventBus, work: Work) => void): Feature {
  return {
    connect() {
      const bus = inject(EventBus);
      listen(bus, inject(Work));
      return (value) => bus.emit(type, value);
    },
  };
}

export const contender: Contender = {
  providers: [EventBus],

  plain: () =>
    feature('changed', (bus, work) => {
      bus.on('changed').subscribe(({ value }) => work.record(0, value));
    }),

  conditional: (rule, deferred) =>
    feature('changed_0', (bus, work) => {
      bus
        .on('changed_0')
        .pipe(deferred ? observeOn(asapScheduler) : identity)
        .subscribe(({ value }) => {
          if (value % CYCLE !== work.muted()) work.record(rule, value);
        });
    }),

  cascade: () =>
    feature('changed', (bus, work) => {
      bus.on('changed').subscribe(({ value }) => bus.emit('forwarded', value));
      bus.on('forwarded').subscribe(({ value }) => work.record(0, value));
    }),

  latest: () =>
    feature('changed', (bus, work) => {
      bus
        .on('changed')
        .pipe(switchMap(({ value }) => abortable((signal) => work.load(value, signal))))
        .subscribe((result) => work.record(0, result));
    }),

  many: (names) => ({
    connect() {
      const bus = inject(EventBus);
      const work = inject(Work);
      names.forEach((name, rule) =>
        bus.on(name).subscribe(({ value }) => work.record(rule, value)),
      );
      return (rule, value) => bus.emit(names[rule]!, value);
    },
  }),
};
