import { DestroyRef, signal, untracked, type Signal } from '@angular/core';
import { ɵinvalid, ɵRuntime, type RunSnapshot, type TriggerRef } from 'ngx-triggery/core';
import { Binding, type HelperOptions } from './binding';
import { handleOf } from './handle-of';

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
  const handle = handleOf(binding.ref.engine, binding.keep(trigger));
  return foldSnapshots(binding, handle.inspect(), (latest, snapshot) =>
    snapshot.triggerId === handle.id ? snapshot : latest,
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
  const earlier = new ɵRuntime(binding.ref.engine).getInspectorBuffer();
  return foldSnapshots<readonly RunSnapshot[]>(
    binding,
    earlier.slice(0, limit),
    (history, snapshot) => [snapshot, ...history].slice(0, limit),
  );
}

function foldSnapshots<T>(
  { ref, injector }: Binding,
  initial: T,
  fold: (value: T, snapshot: RunSnapshot) => T,
): Signal<T> {
  const state = signal(initial);
  const runtime = new ɵRuntime(ref.engine);
  const update = (snapshot: RunSnapshot): void =>
    untracked(() => state.update((value) => fold(value, snapshot)));
  if (runtime.inspectorEnabled) injector.get(DestroyRef).onDestroy(runtime.subscribe(update));
  return state.asReadonly();
}
