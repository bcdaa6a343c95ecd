import { expectTypeOf } from 'expect-type';
import {
  awaitValue,
  bufferMicrotask,
  buildTrigger,
  createCheck,
  createRuntime,
  createTrigger,
  Trigger,
  TriggerBuilder,
} from 'ngx-triggery/core';
import { Observable, of } from 'rxjs';

// The compiler checks these (`npm run test:types`). Running them shows that what compiles works.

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

type Config = Parameters<typeof createTrigger<Inbox>>[0];
const base: Config = { id: 'inbox', events: ['message'], handler: () => undefined };
let inbox: Trigger<Inbox>;
let builder: TriggerBuilder<Inbox>;

beforeEach(() => {
  inbox = createTrigger<Inbox>(base);
  builder = buildTrigger<Inbox>().id('inbox').events(['message']);
});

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
      createTrigger<Inbox>({ ...base, conditions: { mute: true } }),
      // @ts-expect-error not a boolean
      createTrigger<Inbox>({ ...base, conditions: { muted: 'yes' } }),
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

  it('let a handler return nothing, a promise of nothing or an Observable', () => {
    createTrigger<Inbox>({ ...base, handler: async () => undefined });
    createTrigger<Inbox>({ ...base, handler: () => of(1) });
    createTrigger<Inbox>({ ...base, handler: ({ actions }) => actions.toast?.('hi') });
    createTrigger<Inbox>({ ...base, handler: async ({ actions }) => actions.toast?.('hi') });
    // @ts-expect-error it resolves to something
    createTrigger<Inbox>({ ...base, handler: async () => 1 });
    // @ts-expect-error nobody would subscribe to this
    createTrigger<Inbox>({ ...base, handler: async () => of(1) });
    // @ts-expect-error the same in the builder
    builder.handle(async () => of(1));
  });

  it('reserve four action names, and no other', () => {
    type With<Name extends string> = { events: { go: void }; actions: Record<Name, number> };
    const config = { id: 'rule', events: ['go'], handler: () => undefined } as const;
    // @ts-expect-error reserved
    createTrigger<With<'debounce'>>(config);
    // @ts-expect-error reserved
    createTrigger<With<'throttle'>>(config);
    // @ts-expect-error reserved
    createTrigger<With<'defer'>>(config);
    // @ts-expect-error reserved
    createTrigger<With<'queue' | 'save'>>(config);
    // @ts-expect-error reserved in the builder too
    buildTrigger<With<'queue'>>();
    createTrigger<With<'constructor' | '__proto__'>>({
      ...config,
      handler: ({ actions }) => void [actions.constructor?.(1), actions.__proto__?.(2)],
    });
  });
});

describe('the types in a handler', () => {
  it('narrow the event on its name', () => {
    builder.events(['message', 'count']).handle(({ event }) => {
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
    builder.handle(({ actions }) => {
      const { queue } = actions;
      for (const calls of [actions, queue, actions.debounce(1), actions.throttle(1)]) {
        void [calls.toast?.('hi'), calls.beep?.(), calls.select?.(undefined)];
      }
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
      // @ts-expect-error wrong payload
      queue.toast?.(1);
      // @ts-expect-error an option of throttle
      actions.debounce(1, { trailing: true });
    });
  });

  it('make a condition optional and read-only, and its value non-null in a check', () => {
    builder.handle(({ conditions, check, signal }) => {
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

  it('make what the builder requires non-null, through the later steps', () => {
    const strict = builder.require('user').schedule('sync').concurrency('queue').scope('chat');
    strict.handle(({ conditions }) => {
      expectTypeOf(conditions.user).toEqualTypeOf<User>();
      expectTypeOf(conditions.muted).toEqualTypeOf<boolean | undefined>();
    });
    strict.require('muted').handle(({ conditions }) => {
      expectTypeOf([conditions.user, conditions.muted] as const).toEqualTypeOf<
        readonly [User, boolean]
      >();
    });
    // @ts-expect-error no such condition
    builder.require('usr');
    // @ts-expect-error no such event
    builder.events(['mesage']);
    // @ts-expect-error not a boolean
    builder.conditions({ muted: 1 });
  });
});

describe('the types where a trigger is named', () => {
  it('check registrations, on a runtime and on a scope', () => {
    void ((runtime: ReturnType<typeof createRuntime>) => {
      runtime.registerCondition(inbox, 'user', () => null);
      runtime.registerAction(inbox, 'toast', (text) => expectTypeOf(text).toBeString());
      runtime.subscribeAction(inbox, 'beep', () => of(1), { abortable: true });
      // @ts-expect-error no such condition
      runtime.registerCondition(inbox, 'usr', () => null);
      // @ts-expect-error wrong value
      runtime.registerCondition(inbox, 'muted', () => 'yes');
      // @ts-expect-error a condition is not abortable
      runtime.registerCondition(inbox, 'muted', () => true, { abortable: true });
      // @ts-expect-error no such action
      runtime.registerAction(inbox, 'tost', () => undefined);
      // @ts-expect-error wrong payload
      runtime.subscribeAction(inbox, 'toast', (count: number) => count);
      // @ts-expect-error a reactor gets one argument
      runtime.registerAction(inbox, 'toast', (text: string, more: number) => [text, more]);
      // @ts-expect-error no such action
      runtime.createScope('chat').registerAction(inbox, 'tost', () => undefined);
      // @ts-expect-error no such action
      runtime.actions$(inbox, 'tost');
    });
    expectTypeOf(createRuntime().actions$(inbox, 'toast')).toEqualTypeOf<Observable<string>>();
  });

  it('check a handle', () => {
    const handle = createRuntime({ triggers: [inbox] }).getTrigger(inbox)!;
    handle.setCondition('user', null);
    handle.action('toast').subscribe((text) => expectTypeOf(text).toBeString());
    // @ts-expect-error wrong value
    handle.setCondition('muted', 1);
    // @ts-expect-error no such action
    handle.action('tost');
  });

  it('keep the triggers of different schemas apart, except in a list for a runtime', () => {
    const other = buildTrigger<{ events: { ping: void } }>()
      .id('other')
      .events(['ping'])
      .handle(() => undefined);
    expectTypeOf(other).not.toExtend<Trigger<Inbox>>();
    createRuntime({ triggers: [inbox, other] });
  });

  it('let runtime.fire take any event, and give its outcome', async () => {
    expectTypeOf(await createRuntime().fire('anything', { at: 'all' })).toEqualTypeOf<
      'errored' | 'aborted' | 'completed' | 'skipped'
    >();
  });
});

describe('the types of the small tools', () => {
  it('follow their input', () => {
    const signal = new AbortController().signal;
    expectTypeOf(awaitValue(of('a'), signal)).toEqualTypeOf<Promise<string>>();
    expectTypeOf(of(1).pipe(bufferMicrotask())).toEqualTypeOf<Observable<number[]>>();
    const check = createCheck({ user: null as User | null });
    check.is('user', (user) => expectTypeOf(user).toEqualTypeOf<User>());
    // @ts-expect-error no such value
    check.is('usr', () => true);
  });
});
