import { DestroyRef, signal, untracked, type Injector, type Signal } from '@angular/core';
import { ɵhandleOf, ɵinvalid, type RunSnapshot, type TriggerRef } from 'ngx-triggery/core';
import { ENGINE } from '../runtime/angular-engine';
import { Connection, injectorFor, type HelperOptions } from './connection';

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
  const { injector, rule } = new Connection('injectInspect', trigger, options);
  return foldSnapshots(injector, ɵhandleOf(rule).inspect(), (latest, snapshot) =>
    snapshot.triggerId === rule.definition.id ? snapshot : latest,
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
  const injector = injectorFor('injectInspectHistory', options);
  const earlier = injector.get(ENGINE).configure().tracer?.inspector?.buffer ?? [];
  return foldSnapshots<readonly RunSnapshot[]>(
    injector,
    earlier.slice(0, limit),
    (history, snapshot) => [snapshot, ...history].slice(0, limit),
  );
}

function foldSnapshots<T>(
  injector: Injector,
  initial: T,
  fold: (value: T, snapshot: RunSnapshot) => T,
): Signal<T> {
  const state = signal(initial);
  const subscription = injector
    .get(ENGINE)
    .tracer?.inspector?.snapshots.values$.subscribe((snapshot) =>
      untracked(() => state.update((value) => fold(value, snapshot))),
    );
  injector.get(DestroyRef).onDestroy(() => subscription?.unsubscribe());
  return state.asReadonly();
}
