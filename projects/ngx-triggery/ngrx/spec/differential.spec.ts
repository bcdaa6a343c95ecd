// Tells the same stories with effects and with triggers, on a real store.
import { inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { Actions, createEffect, ofType, provideEffects } from '@ngrx/effects';
import { Store, type Action } from '@ngrx/store';
import fc from 'fast-check';
import { provideTriggers } from 'ngx-triggery';
import { defineStoreTrigger, fromStore } from 'ngx-triggery/ngrx';
import {
  catchError,
  concatMap,
  exhaustMap,
  filter,
  firstValueFrom,
  map,
  mergeMap,
  Observable,
  of,
  switchMap,
  takeUntil,
  withLatestFrom,
  type Subscriber,
} from 'rxjs';
import type { Providers } from '../../spec/harness';
import { answered, asked, failed, openShop, selectCount, stopped } from './shop';

const OPERATORS = {
  'take-latest': switchMap,
  'take-every': mergeMap,
  queue: concatMap,
  exhaust: exhaustMap,
} as const;
type Policy = keyof typeof OPERATORS;

const step = fc.oneof(
  { weight: 5, arbitrary: fc.record({ ask: fc.nat(5) }) },
  {
    weight: 5,
    arbitrary: fc.record({
      call: fc.nat(3),
      signal: fc.constantFrom('next', 'last', 'last', 'error'),
    }),
  },
  { weight: 2, arbitrary: fc.record({ microtasks: fc.nat(3) }) },
  { weight: 1, arbitrary: fc.record({ stop: fc.constant(true) }) },
);
type Step = typeof step extends fc.Arbitrary<infer T> ? T : never;

/** A service whose calls the story answers. A cached one answers as it is subscribed to. */
class Service {
  readonly open: Subscriber<void>[] = [];
  log: string[] = [];

  constructor(private readonly isCached: (id: number) => boolean) {}

  call(name: string, id: number, count: number) {
    return new Observable<void>((subscriber) => {
      this.log.push(`${name} starts ${id} at ${count}`);
      // `concatMap` tears a cached call down only after it has started the next. A queue does so before.
      if (this.isCached(id)) return of(undefined).subscribe(subscriber);
      this.open.push(subscriber);
      return () => this.log.push(`${name} ends ${id}`);
    }).pipe(
      map(() => answered({ id })),
      catchError(() => of(failed())),
    );
  }
}

type Work = (service: Service, id: number, count: number) => Observable<Action> | Promise<Action>;

const WORK: Record<string, Work> = {
  'an Observable': (service, id, count) => service.call('first', id, count),
  'a promise': (service, id, count) => firstValueFrom(service.call('first', id, count)),
  'an Observable that asks again': (service, id, count) =>
    service
      .call('first', id, count)
      .pipe(mergeMap((action) => (id > 2 ? [asked({ id: id - 2 }), action] : [action]))),
};

const SERVICES: Record<string, (id: number) => boolean> = {
  sync: () => true,
  async: () => false,
  mixed: (id) => id % 2 === 0,
};

function withEffects(policy: Policy, work: Work, service: Service) {
  const flatten = OPERATORS[policy] as typeof mergeMap;
  const effect = (make: (actions$: Actions) => Observable<Action>) =>
    createEffect(() => make(inject(Actions)), { functional: true });
  return provideEffects({
    first: effect((actions$) =>
      actions$.pipe(
        ofType(asked),
        withLatestFrom(inject(Store).select(selectCount)),
        filter(([{ id }, count]) => (id + count) % 5 > 0),
        flatten(([{ id }, count]) => work(service, id, count)),
      ),
    ),
    second: effect((actions$) =>
      actions$.pipe(
        ofType(asked),
        switchMap(({ id }) =>
          service.call('second', id, 0).pipe(takeUntil(actions$.pipe(ofType(stopped)))),
        ),
      ),
    ),
    third: effect((actions$) =>
      actions$.pipe(
        ofType(answered, failed),
        mergeMap(({ type }) => [{ type: `seen ${type}` }, { type: 'seen again' }]),
      ),
    ),
  });
}

function withTriggers(policy: Policy, work: Work, service: Service) {
  return provideTriggers(
    defineStoreTrigger({
      id: 'first',
      events: [asked],
      concurrency: policy,
      conditions: { count: fromStore(selectCount) },
      when: ({ event, conditions }) => (event.payload.id + conditions.count) % 5 > 0,
      handler: ({ event, conditions }) => work(service, event.payload.id, conditions.count),
    }),
    defineStoreTrigger({
      id: 'second',
      events: [asked],
      cancelOn: [stopped],
      concurrency: 'take-latest',
      handler: ({ event }) => service.call('second', event.payload.id, 0),
    }),
    defineStoreTrigger({
      id: 'third',
      events: [answered, failed],
      handler: ({ event }) => [{ type: `seen ${event.name}` }, { type: 'seen again' }],
    }),
  );
}

async function tell(story: Step[], service: Service, providers: Providers) {
  const { log, store } = openShop(providers);
  service.log = log;
  for (const step of story) {
    if ('ask' in step) store.dispatch(asked({ id: step.ask }));
    else if ('stop' in step) store.dispatch(stopped());
    else if ('microtasks' in step)
      for (let n = 0; n < step.microtasks; n++) await Promise.resolve();
    else {
      const open = service.open.filter(({ closed }) => !closed);
      const call = open[step.call % open.length];
      if (step.signal === 'error') call?.error(new Error('refused'));
      else call?.next();
      if (step.signal === 'last') call?.complete();
    }
    log.push(`count ${store.selectSignal(selectCount)()}`);
  }
  const told = [...log];
  TestBed.resetTestingModule();
  return told;
}

describe.each(Object.keys(OPERATORS) as Policy[])('%s', (policy) => {
  const cases = Object.entries(WORK).flatMap(([kind, work]) =>
    Object.entries(SERVICES).map(([speed, isCached]) => ({ kind, work, speed, isCached })),
  );

  it.each(cases)(
    'matches its operator, given $kind from a $speed service',
    async ({ work, isCached }) => {
      let answers = 0;
      const property = fc.asyncProperty(
        fc.array(step, { minLength: 10, maxLength: 40 }),
        async (story) => {
          const [one, other] = [new Service(isCached), new Service(isCached)];
          const expected = await tell(story, one, [withEffects(policy, work, one)]);
          expect(await tell(story, other, [withTriggers(policy, work, other)])).toEqual(expected);
          answers += expected.filter((line) => line.startsWith('answered')).length;
        },
      );

      await fc.assert(property, { seed: 1, numRuns: 20 });

      expect(answers).toBeGreaterThan(20);
    },
  );
});
