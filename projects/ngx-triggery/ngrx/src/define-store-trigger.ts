import { inject } from '@angular/core';
import type { Action } from '@ngrx/store';
import { ɵHOST } from 'ngx-triggery';
import {
  defineTrigger,
  ɵinvalid,
  type DefinedSchema,
  type EventDefinition,
  type Trigger,
  type ɵActionPorts,
  type ɵConditionPorts,
  type ɵCreator,
  type ɵDefinedConfig,
  type ɵNamesPolicy,
  type ɵRun,
  type ɵTraits,
} from 'ngx-triggery/core';
import type { Observable } from 'rxjs';
import { dispatchResult } from './dispatch-result';
import { connect, injectBridge } from './store-bridge';

declare const ngDevMode: unknown;

/** An action creator, an action's type as `ofType` takes it, or an event of `defineEvent`. */
type StoreEvent = ɵCreator | string | EventDefinition<unknown>;

type EventFor<E> = E extends string ? EventDefinition<Action<E>, E> : E;

/** A creator that wasn't called has a `type` too. Only a function has this symbol. */
type OneAction = (Action & { readonly [Symbol.hasInstance]?: never }) | undefined | void;
type SomeActions = OneAction | readonly OneAction[];
type Dispatchable =
  SomeActions | Observable<OneAction> | PromiseLike<SomeActions | Observable<OneAction>>;

interface StoreTriggerConfig<E, C, A, Required, Result, Dispatch> extends Omit<
  ɵDefinedConfig<EventFor<E>, C, A, Required, Result>,
  'events' | 'cancelOn'
> {
  /** The actions that start a run. The event's name is the action's type, and its payload the action. */
  readonly events: readonly E[];
  /** The actions that abort its runs, and drop its timed calls. */
  readonly cancelOn?: readonly StoreEvent[];
  /** With `false`, nothing is dispatched and the handler may return anything. */
  readonly dispatch?: Dispatch;
  /** With `'dispatch'`, a run that waits for its turn sees the conditions as they were at its action. */
  readonly readAt?: 'dispatch';
}

type AnyConfig = StoreTriggerConfig<
  StoreEvent,
  ɵConditionPorts,
  ɵActionPorts,
  string,
  unknown,
  boolean
>;

/**
 * Defines a trigger that hears NgRx actions as they are dispatched, and dispatches the actions that
 * its handler returns, resolves to, lists or emits. `provideTriggers` is all that it needs.
 *
 * ```ts
 * export const login = defineStoreTrigger({
 *   id: 'login',
 *   events: [LoginPage.submitted],
 *   concurrency: 'exhaust',
 *   handler: ({ event }) =>
 *     inject(Auth).login(event.payload.credentials).pipe(
 *       map((user) => AuthApi.succeeded({ user })),
 *       catchError((error) => of(AuthApi.failed({ error }))),
 *     ),
 * });
 * ```
 */
export function defineStoreTrigger<
  E extends StoreEvent,
  Result extends (Dispatch extends false ? unknown : Dispatchable),
  C extends ɵConditionPorts = Record<never, never>,
  A extends ɵActionPorts = Record<never, never>,
  Required extends keyof C & string = never,
  Dispatch extends boolean = true,
>(
  config: StoreTriggerConfig<E, C, A, Required, Result, Dispatch> &
    // Until it has read the handler, the compiler takes `Result` for all that may be dispatched.
    ɵNamesPolicy<A, Dispatchable extends Result ? never : Result>,
): Trigger<NoInfer<DefinedSchema<EventFor<E>, C, A, Result>>> {
  const { dispatch = true, readAt, ...common } = (config ?? {}) as unknown as AnyConfig;
  const { id, events, cancelOn, when, handler } = common;
  if (typeof ngDevMode === 'undefined' || ngDevMode) checkOptions(id, dispatch, readAt);
  // Like an effect, it doesn't keep the app from being stable.
  const traits: ɵTraits = {
    ɵsetUp: (engine, place) => connect(id, engine, place),
    ɵholdsStability: false,
  };
  // What is of the wrong kind goes on unchanged, for `defineTrigger` to name.
  return defineTrigger({
    ...common,
    events: withCreators(events),
    cancelOn: withCreators(cancelOn),
    when: readAt && (when == null || typeof when === 'function') ? readingAll(when) : when,
    handler: typeof handler === 'function' && dispatch ? dispatching(id, handler) : handler,
    ...traits,
  } as never) as Trigger as Trigger<never>;
}

function dispatching(id: string, handler: AnyConfig['handler']): AnyConfig['handler'] {
  return (context) => {
    const { engine } = inject(ɵHOST);
    const run = engine.currentRun as ɵRun;
    const bridge = injectBridge(id, engine);
    return dispatchResult(handler(context), bridge, run);
  };
}

/** A condition that `when` has read keeps its value for the run. */
function readingAll(when: AnyConfig['when']): AnyConfig['when'] {
  return (context) => {
    if (when && !when(context)) return false;
    Object.values(context.conditions);
    return true;
  };
}

/** Makes a creator of each action type. */
function withCreators(events: readonly StoreEvent[] | undefined): unknown {
  const creatorOf = (type: string): ɵCreator => Object.assign(() => ({ type }), { type });
  if (!Array.isArray(events)) return events;
  return events.map((event: StoreEvent) => (typeof event === 'string' ? creatorOf(event) : event));
}

function checkOptions(id: string, dispatch: unknown, readAt: unknown): void {
  if (typeof dispatch !== 'boolean') {
    throw ɵinvalid(`"dispatch" of trigger "${id}"`, dispatch, 'Pass true or false.');
  }
  if (readAt !== undefined && readAt !== 'dispatch') {
    throw ɵinvalid(`"readAt" of trigger "${id}"`, readAt, "Pass 'dispatch', or leave it out.");
  }
}
