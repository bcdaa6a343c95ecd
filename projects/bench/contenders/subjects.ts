// The limit: no routing and no error isolation, and the sender must know the receiver.
import { inject } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { asapScheduler, identity, observeOn, Subject, switchMap } from 'rxjs';
import type { Contender, Feature } from '../app/contender';
import { CYCLE, Work } from '../app/work';
import { abortable } from './abortable';

function feature(listen: (changed: Subject<number>, work: Work) => void): Feature {
  return {
    connect() {
      const changed = new Subject<number>();
      listen(changed, inject(Work));
      return (value) => changed.next(value);
    },
  };
}

export const contender: Contender = {
  providers: [],

  plain: () => feature((changed, work) => changed.subscribe((value) => work.record(0, value))),

  conditional: (rule, deferred) => ({
    connect() {
      const work = inject(Work);
      const events = { changed_0: new Subject<number>() };
      events.changed_0.pipe(deferred ? observeOn(asapScheduler) : identity).subscribe((value) => {
        if (value % CYCLE !== work.muted()) work.record(rule, value);
      });
      return (value) => events.changed_0.next(value);
    },
  }),

  cascade: () =>
    feature((changed, work) => {
      const forwarded = new Subject<number>();
      changed.subscribe((value) => forwarded.next(value));
      forwarded.subscribe((value) => work.record(0, value));
    }),

  latest: () =>
    feature((changed, work) => {
      changed
        .pipe(switchMap((value) => abortable((signal) => work.load(value, signal))))
        .subscribe((result) => work.record(0, result));
    }),

  many: (names) => ({
    connect() {
      const work = inject(Work);
      const subjects = names.map(() => new Subject<number>());
      subjects.forEach((changed, rule) => changed.subscribe((value) => work.record(rule, value)));
      return (rule, value) => subjects[rule]!.next(value);
    },
  }),

  scoped: () => (rule) =>
    feature((changed, work) => {
      changed.pipe(takeUntilDestroyed()).subscribe((value) => work.record(rule, value));
    }),
};
