import { effect, isSignal, untracked, type Signal } from '@angular/core';
import {
  ɵinvalid,
  type EventDefinition,
  type EventName,
  type EventPayload,
  type RegistrationToken,
  type TriggerRef,
  type TriggerSchema,
} from 'ngx-triggery/core';
import { isObservable, type Observable } from 'rxjs';
import { readIfSet } from '../runtime/angular-internals';
import { Binding, type HelperOptions } from './binding';
import { eventNameOf, splitEventArgs } from './event-args';
import { Use } from './use';

declare const ngDevMode: unknown;

/** An event that has no payload takes any source. */
type EventSource<P> = [P] extends [void]
  ? Observable<unknown> | Signal<unknown>
  : Observable<P> | Signal<P>;

/**
 * Fires an event for each value of an Observable, or for a signal's present value and each change.
 * A signal is read when effects run, so inputs are set by then. The source's error is reported.
 *
 * ```ts
 * injectEventFrom(searched, this.query.valueChanges);
 * injectEventFrom(bookOpened, this.id);
 * ```
 */
export function injectEventFrom<P>(
  event: EventDefinition<P>,
  source: NoInfer<EventSource<P>>,
  options?: HelperOptions,
): RegistrationToken;
/** As above, for an event that is named through a trigger, which it adds. */
export function injectEventFrom<S extends TriggerSchema, K extends EventName<S>>(
  trigger: TriggerRef<S>,
  name: K | EventDefinition<unknown, K>,
  source: Observable<NoInfer<EventPayload<S, K>>> | Signal<NoInfer<EventPayload<S, K>>>,
  options?: HelperOptions,
): RegistrationToken;
export function injectEventFrom(...args: unknown[]): RegistrationToken {
  const [named, source, options] = splitEventArgs<[EventSource<unknown>, HelperOptions?]>(args);
  if (
    (typeof ngDevMode === 'undefined' || ngDevMode) &&
    !isObservable(source) &&
    !isSignal(source)
  ) {
    const fix = 'Pass an Observable or a signal. For a getter, use computed().';
    throw ɵinvalid(`source for event "${eventNameOf(named)}"`, source, fix);
  }
  const binding = new Binding('injectEventFrom', options);
  const use = new Use(binding, ...named.triggers);
  const fire = (payload: unknown): void => binding.fire(named.event, payload, false);
  if (isObservable(source)) use.observe(source, fire);
  else watch(binding, use, source, fire);
  return use.token;
}

function watch<T>(binding: Binding, use: Use, source: Signal<T>, next: (value: T) => void): void {
  const follow = (): void => {
    try {
      const read = readIfSet(() => ({ value: source() }));
      if (read) untracked(() => next(read.value));
    } catch (error) {
      use.report(error);
    }
  };
  const watcher = untracked(() => effect(follow, { injector: binding.injector }));
  use.teardown.add(() => watcher.destroy());
}
