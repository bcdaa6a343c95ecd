// Checked by the compiler, and never run.
import type { Action } from '@ngrx/store';
import { expectTypeOf } from 'expect-type';
import { abortable, injectStatus, typed } from 'ngx-triggery';
import { defineStoreTrigger, fromStore } from 'ngx-triggery/ngrx';
import { of } from 'rxjs';
import { answered, asked, failed, selectCount, stopped } from './shop';

const trigger = defineStoreTrigger({
  id: 'inferred',
  events: [asked, stopped, 'old'],
  cancelOn: [failed, 'older'],
  conditions: { count: fromStore(selectCount), user: typed<string>() },
  required: ['user'],
  concurrency: 'take-latest',
  actions: { find: abortable((id: number) => of([id])) },
  when: ({ conditions }) => conditions.count > 0,
  async handler({ event, conditions, actions }) {
    if (event.name === asked.type) expectTypeOf(event.payload.id).toEqualTypeOf<number>();
    if (event.name === 'old') expectTypeOf(event.payload).toEqualTypeOf<Action<'old'>>();
    expectTypeOf(conditions.user).toEqualTypeOf<string>();
    expectTypeOf(await actions.find(conditions.count)).toEqualTypeOf<number[]>();
    return answered({ id: 1 });
  },
});
expectTypeOf(injectStatus(trigger).value()).toEqualTypeOf<
  ReturnType<typeof answered> | undefined
>();

// @ts-expect-error Async work needs a policy.
defineStoreTrigger({ id: 'id', events: [asked], handler: () => of(failed()) });
defineStoreTrigger({ id: 'id', events: [asked], handler: () => failed() });

const common = { id: 'id', events: [asked], concurrency: 'queue' as const };
defineStoreTrigger({ ...common, handler: () => {} });
defineStoreTrigger({ ...common, handler: () => (Math.random() ? of(failed()) : [stopped()]) });
defineStoreTrigger({ ...common, handler: () => ({ type: 'written out', id: 1 }) });
defineStoreTrigger({ ...common, dispatch: false, handler: () => of(1) });

// @ts-expect-error A number is no action.
defineStoreTrigger({ ...common, handler: () => of(1) });
// @ts-expect-error Nor is what `router.navigate()` gives.
defineStoreTrigger({ ...common, handler: () => Promise.resolve(true) });
// @ts-expect-error The creator isn't called.
defineStoreTrigger({ ...common, handler: () => failed });
// @ts-expect-error An Observable emits actions one by one.
defineStoreTrigger({ ...common, handler: () => of([failed()]) });
// @ts-expect-error Only `undefined` is nothing.
defineStoreTrigger({ ...common, dispatch: true, handler: () => null });
