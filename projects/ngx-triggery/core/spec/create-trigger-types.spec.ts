// The types of `createTrigger`. The compiler checks these, and running them shows that they work.
import { expectTypeOf } from 'expect-type';
import {
  abortable,
  createRuntime,
  createTrigger,
  type ActionCall,
  type Trigger,
  type TriggerConfig,
} from 'ngx-triggery/core';
import { Observable, of } from 'rxjs';

interface User {
  name: string;
}
interface Events {
  message: { text: string };
  count: number;
  opened: void;
}
interface Inbox {
  events: Events;
  conditions: { user: User | null; muted: boolean };
  actions: { toast: string; beep: void; select: number | undefined };
}

const base: TriggerConfig<Inbox> = { id: 'inbox', events: ['message'], handler: () => undefined };
const inbox = createTrigger<Inbox>(base);

const handling = (handler: TriggerConfig<Inbox>['handler']) =>
  createTrigger<Inbox>({ ...base, handler });

describe('the types of a config', () => {
  it('give a definition, or with a runtime a handle that stands for one', () => {
    const handle = createTrigger<Inbox>(base, createRuntime());
    expectTypeOf(createTrigger<Inbox>(base)).toEqualTypeOf<Trigger<Inbox>>();
    expectTypeOf(inbox).not.toHaveProperty('disable');
    expectTypeOf(handle).toHaveProperty('disable');
    expectTypeOf(createRuntime().addTrigger(handle)).toEqualTypeOf(handle);
  });

  it('refuse a wrong name or value, and a missing field', () => {
    void (() => [
      // @ts-expect-error no such event
      createTrigger<Inbox>({ ...base, events: ['mesage'] }),
      // @ts-expect-error no such condition
      createTrigger<Inbox>({ ...base, required: ['toast'] }),
      // @ts-expect-error no such condition
      createTrigger<Inbox>({ ...base, conditions: { mute: () => true } }),
      // @ts-expect-error not a boolean
      createTrigger<Inbox>({ ...base, conditions: { muted: () => 'yes' } }),
      // @ts-expect-error a value, and no getter
      createTrigger<Inbox>({ ...base, conditions: { muted: true } }),
      // @ts-expect-error no such action
      createTrigger<Inbox>({ ...base, actions: { tost: () => undefined } }),
      // @ts-expect-error wrong payload
      createTrigger<Inbox>({ ...base, actions: { toast: (count: number) => count } }),
      // @ts-expect-error no such event
      createTrigger<Inbox>({ ...base, cancelOn: ['opend'] }),
      // @ts-expect-error no such policy
      createTrigger<Inbox>({ ...base, concurrency: 'switch' }),
      // @ts-expect-error no such schedule
      createTrigger<Inbox>({ ...base, schedule: 'frame' }),
      // @ts-expect-error a key is a string or a number
      createTrigger<Inbox>({ ...base, concurrencyKey: (event) => event }),
      // @ts-expect-error no handler
      createTrigger<Inbox>({ id: 'inbox', events: ['message'] }),
      // @ts-expect-error a definition is read-only
      (inbox.id = 'other'),
    ]);
  });

  it('let a schema leave out conditions and actions', () => {
    createTrigger<{ events: { ping: number } }>({
      id: 'ping',
      events: ['ping'],
      handler({ event, actions, conditions }) {
        expectTypeOf(event.payload).toBeNumber();
        // @ts-expect-error there are no actions
        void actions.toast;
        // @ts-expect-error there are no conditions
        void conditions.user;
      },
    });
  });

  it('give when and the declared actions what the schema says', () => {
    createTrigger<Inbox>({
      ...base,
      when: ({ event, conditions }) =>
        event.name === 'count' && event.payload > 0 && !conditions.muted,
      actions: {
        toast: (text) => expectTypeOf(text).toBeString(),
        select: abortable((row: number | undefined, signal) => [row, signal.aborted]),
      },
    });
  });

  it('let a handler return anything', () => {
    handling(async () => 1);
    handling(async () => of(1));
    handling(({ actions }) => actions.toast?.('hi'));
  });

  it('reserve three action names, and no other', () => {
    type With<Name extends string> = { events: { go: void }; actions: Record<Name, number> };
    const config = { id: 'rule', events: ['go'], handler: () => undefined } as const;
    // @ts-expect-error reserved
    createTrigger<With<'debounce'>>(config);
    // @ts-expect-error reserved
    createTrigger<With<'throttle'>>(config);
    // @ts-expect-error reserved
    createTrigger<With<'defer'>>(config);
    createTrigger<With<'queue'>>(config);
    createTrigger<With<'constructor' | '__proto__'>>({
      ...config,
      handler: ({ actions }) => void [actions.constructor?.(1), actions.__proto__?.(2)],
    });
  });
});

describe('the types in a handler', () => {
  it('narrow the event on its name', () => {
    handling(({ event }) => {
      if (event.name === 'message') expectTypeOf(event.payload).toEqualTypeOf<{ text: string }>();
      if (event.name === 'count') expectTypeOf(event.payload).toBeNumber();
      // @ts-expect-error not narrowed
      void event.payload.text;
    });
    createTrigger<Inbox>({
      ...base,
      concurrencyKey: (event) => (event.name === 'message' ? event.payload.text : 0),
    });
  });

  it('check the name and payload of each kind of call', () => {
    handling(({ actions }) => {
      for (const calls of [actions, actions.debounce(1), actions.throttle(1)]) {
        void [calls.toast?.('hi'), calls.beep?.(), calls.select?.(undefined)];
      }
      expectTypeOf(actions.toast?.('hi')).toEqualTypeOf<ActionCall<unknown> | undefined>();
      actions.defer(1).toast('a timed call needs no `?.`');
      // @ts-expect-error it may have no reactor
      actions.toast('hi');
      // @ts-expect-error no such action
      actions.tost?.('hi');
      // @ts-expect-error wrong payload
      actions.toast?.(1);
      // @ts-expect-error missing payload
      actions.toast?.();
      // @ts-expect-error a void action takes none
      actions.beep?.(1);
      // @ts-expect-error wrong payload
      actions.debounce(1).toast(1);
      // @ts-expect-error missing payload
      actions.throttle(1).toast?.();
      // @ts-expect-error no such action
      actions.defer(1).tost?.('hi');
      // @ts-expect-error an option of throttle
      actions.debounce(1, { trailing: true });
    });
  });

  it('make a condition optional and read-only, and its value non-null in a check', () => {
    handling(({ conditions, check, signal }) => {
      expectTypeOf(conditions.user).toEqualTypeOf<User | null | undefined>();
      expectTypeOf(signal).toEqualTypeOf<AbortSignal>();
      check.is('user', (user) => expectTypeOf(user).toEqualTypeOf<User>());
      check.all({ user: (user) => user.name === 'ada', muted: (muted) => !muted });
      // @ts-expect-error no such condition
      check.is('usr', () => true);
      // @ts-expect-error no such condition
      check.any({ usr: () => true });
      // @ts-expect-error read-only
      conditions.muted = true;
    });
  });
});

describe('the types where a trigger is named', () => {
  it('check registrations, on a runtime and on a scope', () => {
    void ((runtime: ReturnType<typeof createRuntime>) => {
      runtime.registerCondition(inbox, 'user', () => null);
      runtime.registerAction(inbox, 'toast', (text) => expectTypeOf(text).toBeString());
      runtime.registerAction(
        inbox,
        'beep',
        abortable(() => of(1)),
      );
      // @ts-expect-error no such condition
      runtime.registerCondition(inbox, 'usr', () => null);
      // @ts-expect-error wrong value
      runtime.registerCondition(inbox, 'muted', () => 'yes');
      // @ts-expect-error no such action
      runtime.registerAction(inbox, 'tost', () => undefined);
      // @ts-expect-error wrong payload
      runtime.registerAction(inbox, 'toast', (count: number) => count);
      // @ts-expect-error a reactor gets one argument
      runtime.registerAction(inbox, 'toast', (text: string, more: number) => [text, more]);
      // @ts-expect-error no such action
      runtime.createScope('chat').registerAction(inbox, 'tost', () => undefined);
      // @ts-expect-error no such action
      runtime.actions$(inbox, 'tost');
    });
    expectTypeOf(createRuntime().actions$(inbox, 'toast')).toEqualTypeOf<Observable<string>>();
  });

  it('keep the triggers of different schemas apart, except in a list for a runtime', () => {
    const other = createTrigger<{ events: { ping: void } }>({
      id: 'other',
      events: ['ping'],
      handler() {},
    });
    expectTypeOf(other).not.toExtend<Trigger<Inbox>>();
    createRuntime({ triggers: [inbox, other] });
  });

  it('let runtime.fire take any event, and give its outcome', async () => {
    expectTypeOf(await createRuntime().fire('anything', { at: 'all' })).toEqualTypeOf<
      'errored' | 'aborted' | 'completed' | 'skipped'
    >();
  });
});
