import { signal, untracked, type Signal } from '@angular/core';
import { ɵinspectors, ɵinvalid, type RunSnapshot, type TriggerRef } from 'ngx-triggery/core';
import { Binding, type HelperOptions } from './binding';

/**
 * A trigger's latest snapshot. It stays `undefined` while the inspector is off.
 *
 * ```ts
 * protected readonly lastSave = injectInspect(autosave); // {{ lastSave()?.outcome }}
 * ```
 */
export function injectInspect(
  trigger: TriggerRef,
  options?: HelperOptions,
): Signal<RunSnapshot | undefined> {
  const binding = new Binding('injectInspect', options);
  const rule = binding.keep(trigger);
  return foldSnapshots(
    binding,
    ɵinspectors.get(binding.engine)?.lastOf(rule),
    (latest, snapshot) => (snapshot.triggerId === rule.trigger.id ? snapshot : latest),
  );
}

/**
 * The latest snapshots of all triggers, newest first. It stays empty while the inspector is off.
 *
 * ```ts
 * protected readonly runs = injectInspectHistory(10);
 * ```
 */
export function injectInspectHistory(
  limit = 20,
  options?: HelperOptions,
): Signal<readonly RunSnapshot[]> {
  if (!Number.isInteger(limit) || limit < 0) {
    throw ɵinvalid('limit for injectInspectHistory', limit, 'Pass a whole number, 0 or more.');
  }
  const binding = new Binding('injectInspectHistory', options);
  const earlier = ɵinspectors.get(binding.engine)?.buffer ?? [];
  return foldSnapshots<readonly RunSnapshot[]>(
    binding,
    earlier.slice(0, limit),
    (history, snapshot) => [snapshot, ...history].slice(0, limit),
  );
}

function foldSnapshots<T>(
  { engine, owner }: Binding,
  initial: T,
  fold: (value: T, snapshot: RunSnapshot) => T,
): Signal<T> {
  const state = signal(initial);
  const update = (snapshot: RunSnapshot): void =>
    untracked(() => state.update((value) => fold(value, snapshot)));
  owner.teardown.add(ɵinspectors.get(engine)?.snapshots$.subscribe(update));
  return state.asReadonly();
}
