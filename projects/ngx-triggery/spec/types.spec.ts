import { computed, resource, input, signal, type Signal } from '@angular/core';
import { FormControl } from '@angular/forms';
import * as preact from '@preact/signals-core';
import * as alien from 'alien-signals';
import { expectTypeOf } from 'expect-type';
import {
  abortable,
  createTrigger,
  injectAction,
  injectActionStream,
  injectCondition,
  injectEvent,
  injectEventFrom,
  injectInspect,
  injectInspectHistory,
  injectTrigger,
  injectTriggerScope,
  provideReactors,
  provideTriggers,
  provideTriggery,
  withConfig,
  withMiddleware,
  type Outcome,
  type RegistrationToken,
  type RunSnapshot,
  type ScopeInstance,
  type TriggerHandle,
} from 'ngx-triggery';
import { BehaviorSubject, of, Subject, type Observable } from 'rxjs';
import { inRoot } from './harness';

// The compiler checks these (`npm run test:types`). What mustn't run is in a function never called.

interface User {
  name: string;
}
interface Inbox {
  events: { sent: { kind: 'mail' | 'chat' }; opened: void; picked: number | undefined };
  conditions: { user: User; muted: boolean };
  actions: { toast: string; beep: void };
}

const inbox = createTrigger<Inbox>({ id: 'inbox', events: ['sent'], handler: () => undefined });
const ann: User = { name: 'ann' };

describe('the types of', () => {
  it('injectEvent check the name and the payload', () => {
    const send = inRoot(() => injectEvent(inbox, 'sent'));
    expectTypeOf(send).parameters.toEqualTypeOf<[{ kind: 'mail' | 'chat' }]>();
    expectTypeOf(send).returns.toBeVoid();
    expectTypeOf(send.sync).returns.toBeVoid();
    expectTypeOf(send.settled).returns.toEqualTypeOf<Promise<Outcome>>();
    void (() => [
      injectEvent(inbox, 'opened')(),
      injectEvent(inbox, 'picked')(undefined),
      injectEvent(injectTrigger(inbox), 'picked').sync(1),
      // @ts-expect-error no such event
      injectEvent(inbox, 'toast'),
      // @ts-expect-error a void payload takes no argument
      injectEvent(inbox, 'opened')(1),
      // @ts-expect-error the payload is missing
      send.sync(),
      // @ts-expect-error no such kind
      send.settled({ kind: 'fax' }),
    ]);
  });

  it('injectEventFrom check the values', () => {
    const token = inRoot(() => injectEventFrom(inbox, 'opened', new Subject<void>()));
    expectTypeOf(token).toEqualTypeOf<RegistrationToken>();
    void (() => [
      injectEventFrom(inbox, 'picked', of(1)),
      // @ts-expect-error no such event
      injectEventFrom(inbox, 'pikced', of(1)),
      // @ts-expect-error another event's payload
      injectEventFrom(inbox, 'sent', of(1)),
      injectEventFrom(inbox, 'picked', signal(1)),
      // @ts-expect-error a getter is no signal
      injectEventFrom(inbox, 'picked', () => 1),
    ]);
  });

  it('injectCondition take every kind of source, with or without select', () => {
    const token = inRoot(() => injectCondition(inbox, 'user', signal<User | null>(null)));
    expectTypeOf(token).toEqualTypeOf<RegistrationToken>();
    const select = (user: User) => user.name === 'ann';
    void ((maybe: ReturnType<typeof input<User>>, later: Observable<User | undefined>) => [
      injectCondition(inbox, 'user', () => ann),
      injectCondition(inbox, 'user', maybe),
      injectCondition(inbox, 'user', later),
      injectCondition(
        inbox,
        'muted',
        computed(() => true),
      ),
      injectCondition(inbox, 'muted', new BehaviorSubject(true)),
      injectCondition(inbox, 'muted', new FormControl(true)),
      injectCondition(inbox, 'muted', preact.signal(true)),
      injectCondition(inbox, 'muted', alien.signal(true)),
      injectCondition(inbox, 'muted', alien.signal(ann), { select }),
      injectCondition(inbox, 'muted', signal(ann), { select: (user) => !user.name }),
      injectCondition(inbox, 'muted', resource({ loader: async () => true })),
      injectCondition(inbox, 'muted', resource({ loader: async () => ann }), {
        select: (user) => !user.name,
      }),
      injectCondition(inbox, 'muted', of(ann), { select: (user) => !user.name }),
      injectCondition(inbox, 'muted', new BehaviorSubject(ann), { select: (user) => !user.name }),
      injectCondition(inbox, 'muted', preact.signal(ann), { select: (user) => !user.name }),
      // @ts-expect-error no such condition
      injectCondition(inbox, 'mute', () => true),
      // @ts-expect-error another condition's value
      injectCondition(inbox, 'user', signal(true)),
      // @ts-expect-error another condition's value
      injectCondition(inbox, 'muted', of(ann)),
      // @ts-expect-error a value is no source
      injectCondition(inbox, 'user', ann),
      // @ts-expect-error a getter must give the value itself
      injectCondition(inbox, 'user', async () => ann),
      // @ts-expect-error select gives a string
      injectCondition(inbox, 'muted', signal(ann), { select: (user: User) => user.name }),
      // @ts-expect-error select doesn't fit the source
      injectCondition(inbox, 'muted', signal(true), { select }),
    ]);
  });

  it('injectAction and injectActionStream give the payload', () => {
    inRoot(() => injectAction(inbox, 'toast', (text) => expectTypeOf(text).toBeString()));
    expectTypeOf(inRoot(() => injectActionStream(inbox, 'toast'))).toEqualTypeOf<
      Observable<string>
    >();
    void (() => [
      injectAction(inbox, 'beep', () => of(1), { scope: '' }),
      injectAction(
        inbox,
        'toast',
        abortable((text: string, signal) => fetch(text, { signal })),
      ),
      injectAction(
        inbox,
        'toast',
        // @ts-expect-error the payload is a string, for an abortable reactor too
        abortable((count: number) => count),
      ),
      // @ts-expect-error no such action
      injectAction(inbox, 'sent', () => undefined),
      // @ts-expect-error the payload is a string
      injectAction(inbox, 'toast', (count: number) => count),
      // @ts-expect-error the reactor takes only some strings
      injectAction(inbox, 'toast', (text: 'hi') => text),
      // @ts-expect-error no such action
      injectActionStream(inbox, 'tost'),
    ]);
  });

  it('the other helpers are read-only, and keep the schema', () => {
    inRoot(() => {
      expectTypeOf(injectTrigger(inbox)).toEqualTypeOf<TriggerHandle<Inbox>>();
      expectTypeOf(injectTriggerScope()).toEqualTypeOf<ScopeInstance | null>();
      expectTypeOf(injectInspect(inbox)).toEqualTypeOf<Signal<RunSnapshot | undefined>>();
      expectTypeOf(injectInspectHistory()).toEqualTypeOf<Signal<readonly RunSnapshot[]>>();
    });
  });

  it('the providers refuse what belongs to another', () => {
    expectTypeOf(provideTriggers).toBeCallableWith(inbox, inbox);
    void (() => [
      // @ts-expect-error a config is no feature
      provideTriggery({ maxQueued: 1 }),
      // @ts-expect-error triggers go in provideTriggers
      withConfig({ triggers: [inbox] }),
      // @ts-expect-error a middleware has a name
      withMiddleware(() => ({})),
      // @ts-expect-error a trigger is no class
      provideReactors(inbox),
      // @ts-expect-error an id is no trigger
      provideTriggers('inbox'),
    ]);
  });
});
