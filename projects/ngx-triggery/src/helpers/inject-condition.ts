import type {
  ConditionName,
  ConditionValue,
  RegistrationToken,
  TriggerRef,
  TriggerSchema,
} from 'ngx-triggery/core';
import { isObservable, type Observable } from 'rxjs';
import { badSource } from '../dev-messages';
import { readIfSet } from '../runtime/angular-internals';
import { Binding, type HelperOptions } from './binding';
import { Use } from './use';

declare const ngDevMode: unknown;

/** A getter, a signal, an Observable, a resource, or another library's signal. */
export type ConditionSource<T> =
  (() => T) | Observable<T> | ResourceLike<T> | { peek(): T } | { readonly value: T };

/** What is needed of Angular's `Resource`, whose own type is still experimental. */
interface ResourceLike<T> {
  readonly value: () => T | undefined;
  hasValue(): boolean;
}

/** Options of `injectCondition` with a source of another type than the condition. */
export interface SelectOptions<T, V> extends HelperOptions {
  /** Makes the condition from the source's value, each time a run reads it. */
  readonly select: (value: T) => V;
}

/**
 * Gives a condition. The source is read only when a run asks, so it never re-renders its owner.
 * An Observable gives its latest value, and a resource its value. Until they have one, the condition is absent.
 *
 * ```ts
 * injectCondition(inbox, 'user', this.user);
 * injectCondition(inbox, 'muted', this.settings, { select: (settings) => settings.muted });
 * ```
 */
export function injectCondition<S extends TriggerSchema, K extends ConditionName<S>, T>(
  trigger: TriggerRef<S>,
  name: K,
  source: ConditionSource<T>,
  options: SelectOptions<T, NoInfer<ConditionValue<S, K>> | null | undefined>,
): RegistrationToken;
export function injectCondition<S extends TriggerSchema, K extends ConditionName<S>>(
  trigger: TriggerRef<S>,
  name: K,
  source: ConditionSource<NoInfer<ConditionValue<S, K>> | null | undefined>,
  options?: HelperOptions & { readonly select?: undefined },
): RegistrationToken;
export function injectCondition(
  trigger: TriggerRef,
  name: string,
  source: ConditionSource<unknown>,
  options?: Partial<SelectOptions<unknown, unknown>>,
): RegistrationToken {
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && !isSource(source)) {
    throw badSource(name, source);
  }
  const binding = new Binding('injectCondition', options);
  const use = new Use(binding, trigger);
  const select = options?.select;
  const selecting = (read: () => unknown): (() => unknown) =>
    select ? () => select(read()) : read;
  const give = (getter: () => unknown): void =>
    use.register({ kind: 'condition', name, callback: () => readIfSet(getter) });

  if (isObservable(source)) {
    let latest: [unknown] | undefined;
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      const triggerId = use.rule?.trigger.id ?? '';
      binding.engine.records?.next({ type: 'promised', triggerId, name });
    }
    use.observe(source, (value) => {
      if (!latest) give(selecting(() => latest?.[0]));
      latest = [value];
    });
  } else if ('hasValue' in source) {
    const valueOf = outlasting(source, binding, use);
    const read = selecting(() => valueOf()?.[0]);
    give(() => valueOf() && read());
  } else if ('peek' in source) {
    give(selecting(() => source.peek()));
  } else {
    give(selecting(typeof source === 'function' ? source : () => source.value));
  }
  return use.token;
}

/** Angular empties a resource with its owner, so the runs that outlast that get its value at the last fire. */
function outlasting(
  resource: ResourceLike<unknown>,
  { engine, owner }: Binding,
  use: Use,
): () => [unknown] | undefined {
  let last: [unknown] | undefined;
  const read = (): [unknown] | undefined => {
    if (!owner.leftAt) last = resource.hasValue() ? [resource.value()] : undefined;
    return last;
  };
  for (const name of use.rule?.trigger.events ?? []) {
    use.teardown.add(engine.channels.get(name)?.subscribe(() => use.guard(() => readIfSet(read))));
  }
  return read;
}

function isSource(source: unknown): boolean {
  if (typeof source === 'function' || isObservable(source)) return true;
  return !!source && typeof source === 'object' && ('peek' in source || 'value' in source);
}
