// What `tsc` accepts and refuses. The calls are never made.
import { signal } from '@angular/core';
import { expectTypeOf } from 'expect-type';
import {
  abortable,
  defineEvent,
  defineTrigger,
  injectAction,
  injectCondition,
  injectEvent,
  injectEventFrom,
  injectStatus,
  retrying,
  typed,
  waitFor,
  waitUntil,
} from 'ngx-triggery';
import type {
  ActionName,
  ActionPayload,
  Actions,
  Concurrency,
  EventDefinition,
  RunResult,
  TriggerContext,
  TriggerRef,
  TriggerResult,
  TriggerRuntime,
  TriggerSchema,
} from 'ngx-triggery';
import { mockAction, type TestRuntime } from 'ngx-triggery/testing';
import { of } from 'rxjs';

interface Book {
  title: string;
}
declare const runtime: TriggerRuntime;
declare const test: TestRuntime;
declare const abort: AbortSignal;

const searched = defineEvent('searched', typed<string>());
const picked = defineEvent('picked', typed<Book>());
const cleared = defineEvent('cleared');

const search = defineTrigger({
  id: 'search',
  events: [searched, picked],
  cancelOn: [cleared],
  conditions: {
    language: () => 'en',
    user: (): string | null => null,
    theme: typed<string>(),
    room: typed<number>(),
  },
  required: ['user', 'room'],
  actions: {
    find: abortable((text: string) => of([{ title: text }])),
    ping: abortable(() => Promise.resolve(true)),
    confirm: typed<(question: string) => Promise<boolean>>(),
    toast: (text: string) => void text,
  },
  when: ({ event, conditions }) => event.name === 'picked' || conditions.user.length > 0,
  concurrency: 'take-latest',
  concurrencyKey: (event) => event.name,
  async handler({ event, conditions, actions, fire, check }) {
    if (event.name === searched.name) expectTypeOf(event.payload).toEqualTypeOf<string>();
    else expectTypeOf(event.payload).toEqualTypeOf<Book>();
    expectTypeOf({ ...conditions }).toEqualTypeOf<{
      language: string;
      user: string;
      theme: string | undefined;
      room: number;
    }>();
    expectTypeOf(await actions.ping()).toEqualTypeOf<boolean>();
    expectTypeOf(await actions.confirm('Sure?').catch(() => null)).toEqualTypeOf<boolean | null>();
    expectTypeOf(await retrying(() => actions.find('a'), abort)).toEqualTypeOf<Book[]>();
    expectTypeOf(
      await retrying(actions.ping, abort, { when: (error: Error) => !error.cause }),
    ).toEqualTypeOf<boolean>();
    expectTypeOf(await actions.ping().catch((error: Error) => error.name)).toEqualTypeOf<
      boolean | string
    >();
    actions.debounce(10).toast('Hello');
    check.is('theme', (theme) => theme.length > 0);
    fire(cleared);
    // @ts-expect-error a payload is missing
    fire(searched);
    // @ts-expect-error another payload
    actions.find(1);
    // @ts-expect-error no such action
    actions.save();
    return actions.find('a');
  },
});

const compiles = (check: () => unknown) => expect(check).toBeInstanceOf(Function);

describe('the types', () => {
  it('give an event a literal name and a payload', () => {
    expectTypeOf(searched.name).toEqualTypeOf<'searched'>();
    expectTypeOf(cleared).toEqualTypeOf<EventDefinition<void, 'cleared'>>();
    compiles(() => [
      runtime.fire(cleared),
      runtime.createScope('a').fireSync(searched, 'a'),
      // @ts-expect-error another payload
      runtime.fire(searched, 1),
      // @ts-expect-error a payload is missing
      test.fireSync(searched),
      // @ts-expect-error another payload
      injectEvent(picked)('a'),
      injectEventFrom(searched, signal('a')),
      injectEventFrom(cleared, of(1)),
      // @ts-expect-error another payload
      injectEventFrom(searched, signal(1)),
      // @ts-expect-error the trigger doesn't hear it
      injectEvent(search, cleared),
    ]);
  });

  it("give a handler's result to result() and to the status", () => {
    compiles(() => {
      expectTypeOf(injectEvent(search, searched).result('a')).toEqualTypeOf<
        Promise<RunResult<Book[]>>
      >();
      expectTypeOf(injectEvent(search, 'picked').result).parameter(0).toEqualTypeOf<Book>();
      expectTypeOf(injectStatus(search).value()).toEqualTypeOf<Book[] | undefined>();
    });
  });

  it('check an owner or a mock, and its result', () => {
    compiles(() => [
      injectCondition(search, 'room', () => 1),
      // @ts-expect-error another value
      injectCondition(search, 'language', () => 1),
      injectAction(search, 'confirm', () => true),
      injectAction(
        search,
        'confirm',
        abortable((question: string) => !question),
      ),
      injectAction(search, 'find', (title) => of([{ title }])),
      injectAction(search, 'toast', (text) => text.length),
      // @ts-expect-error another result
      injectAction(search, 'confirm', () => 'yes'),
      // @ts-expect-error no result
      injectAction(runtime.addTrigger(search), 'find', () => undefined),
      // @ts-expect-error another result
      runtime.registerAction(search, 'ping', async () => 1),
      mockAction(search, 'ping', async () => true),
      // @ts-expect-error another result
      mockAction(search, 'ping', async () => 1),
      // @ts-expect-error another result
      test.mockAction(search, 'find', () => ['a']),
    ]);
  });

  it('still let a function that is generic in its schema pass on any reactor', () => {
    compiles(
      () =>
        <S extends TriggerSchema, K extends ActionName<S>>(
          trigger: TriggerRef<S>,
          name: K,
          reactor: (payload: ActionPayload<S, K>) => unknown,
        ) => [
          injectAction(trigger, name, reactor),
          injectAction<S, K>(trigger, name, reactor, { scope: '' }),
          runtime.registerAction(trigger, name, reactor),
          mockAction(trigger, name, reactor),
          test.mockAction(trigger, name, reactor),
        ],
    );
  });

  it('give null from a wait only with a timeout', () => {
    compiles(async () => {
      expectTypeOf((await waitFor(picked, abort)).payload).toEqualTypeOf<Book>();
      const heard = await waitFor([searched, cleared], abort, {
        timeout: 5,
        where: ({ name }) => name !== 'cleared',
      });
      expectTypeOf<NonNullable<typeof heard>['name']>().toEqualTypeOf<'searched' | 'cleared'>();
      expectTypeOf(heard).toBeNullable();
      expectTypeOf(await waitUntil(signal<Book | null>(null), abort)).toEqualTypeOf<Book>();
      expectTypeOf(await waitUntil(signal(false), abort, { timeout: 5 })).toEqualTypeOf<
        true | null
      >();
    });
  });

  it('can be named from the main entry point', () => {
    expectTypeOf<'share'>().toExtend<Concurrency>();
    expectTypeOf<Actions<{ events: object }>>().toHaveProperty('debounce');
  });

  it('let a handler be written apart from its trigger, and its result be named', () => {
    const conditions = { language: () => 'en' };
    const actions = { count: (text: string) => of(text.length) };
    type Context = TriggerContext<typeof searched, typeof conditions, typeof actions>;
    const handler = (context: Context) => context.actions.count(context.event.payload);
    const counter = defineTrigger({
      id: 'count',
      events: [searched],
      concurrency: 'queue',
      conditions,
      actions,
      handler,
    });

    type ResultOf<T> = T extends TriggerRef<infer S> ? TriggerResult<S> : never;
    expectTypeOf<ResultOf<typeof counter>>().toEqualTypeOf<number>();
    expect(counter.id).toBe('count');
  });
});
