// Law 1, at compile time. `tsc` checks each `@ts-expect-error`, and Jest what such a config then does.
import { createAction } from '@ngrx/store';
import { abortable, createTrigger, defineTrigger, typed, type Trigger } from 'ngx-triggery';
import { defineStoreTrigger } from 'ngx-triggery/ngrx';
import { of, Subject, type Observable } from 'rxjs';
import { go } from '../define/kit';

const base = { id: 'rule', events: [go] };
const saved = createAction('saved');
const handler = () => undefined;
const policiesOf = (...triggers: Trigger<any>[]) => [
  ...new Set(triggers.map(({ concurrency }) => concurrency)),
];

describe('without `concurrency`', () => {
  it("defineTrigger doesn't compile if the handler is async", () => {
    const policies = policiesOf(
      // @ts-expect-error A promise.
      defineTrigger({ ...base, async handler() {} }),
      // @ts-expect-error An Observable.
      defineTrigger({ ...base, handler: () => of(1) }),
      // @ts-expect-error A subclass of Observable.
      defineTrigger({ ...base, handler: () => new Subject<number>() }),
      // @ts-expect-error A promise on one path only.
      defineTrigger({ ...base, handler: ({ event }) => event.payload && Promise.resolve() }),
      // @ts-expect-error A handler whose context is inferred.
      defineTrigger({ ...base, handler: async ({ event }) => event.payload }),
      // @ts-expect-error `undefined` names no policy.
      defineTrigger({ ...base, concurrency: undefined, async handler() {} }),
    );
    expect(policies).toEqual(['queue']);
  });

  it("defineTrigger doesn't compile if an action is async", () => {
    const policies = policiesOf(
      // @ts-expect-error A promise.
      defineTrigger({ ...base, actions: { save: async () => 1 }, handler }),
      // @ts-expect-error An Observable, beside a sync action.
      defineTrigger({ ...base, actions: { show: () => 1, save: () => of(1) }, handler }),
      // @ts-expect-error An abortable one.
      defineTrigger({ ...base, actions: { save: abortable(() => of(1)) }, handler }),
      // @ts-expect-error A typed promise.
      defineTrigger({ ...base, actions: { save: typed<() => Promise<void>>() }, handler }),
      // @ts-expect-error A typed Observable, on one path only.
      defineTrigger({ ...base, actions: { save: typed<() => Observable<1> | null>() }, handler }),
    );
    expect(policies).toEqual(['queue']);
  });

  it("defineStoreTrigger doesn't compile either", () => {
    const policies = policiesOf(
      // @ts-expect-error A promise.
      defineStoreTrigger({ ...base, handler: async () => saved() }),
      // @ts-expect-error An Observable.
      defineStoreTrigger({ ...base, handler: () => of(saved()) }),
      // @ts-expect-error With nothing to dispatch.
      defineStoreTrigger({ ...base, dispatch: false, handler: () => of(1) }),
      // @ts-expect-error An async action.
      defineStoreTrigger({ ...base, actions: { save: () => of(1) }, handler }),
    );
    expect(policies).toEqual(['queue']);
  });

  it('a sync rule compiles, and so does any createTrigger', () => {
    const actions = { show: (text: string) => text.length, toast: typed<(text: string) => void>() };
    const policies = policiesOf(
      defineTrigger({ ...base, handler }),
      defineTrigger({ ...base, actions: { beep() {} }, handler: ({ actions }) => actions.beep() }),
      defineStoreTrigger({
        ...base,
        handler: ({ event }) => (event.payload ? saved() : undefined),
      }),
      defineTrigger({ ...base, actions, handler: ({ actions }) => void actions.show('') }),
      defineTrigger({ ...base, actions, handler: ({ actions }) => actions.debounce(1).toast('') }),
      defineStoreTrigger({ ...base, handler: () => [saved()] }),
      createTrigger<{ events: { go: string } }>({ ...base, events: ['go'], async handler() {} }),
    );
    expect(policies).toEqual(['queue']);
  });
});

it('with `concurrency`, an async rule compiles', () => {
  const named = { ...base, concurrency: 'exhaust', actions: { save: () => of(1) } } as const;
  const policies = policiesOf(
    defineTrigger({ ...named, handler: async ({ actions }) => (await actions.save()).toFixed() }),
    defineStoreTrigger({ ...named, handler: () => of(saved()) }),
  );
  expect(policies).toEqual(['exhaust']);
});
