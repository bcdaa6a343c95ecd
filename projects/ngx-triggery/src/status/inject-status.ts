import { computed, signal, untracked } from '@angular/core';
import type { TriggerRef, TriggerResult, TriggerSchema, ɵRun, ɵScope } from 'ngx-triggery/core';
import { Binding, type HelperOptions } from '../helpers/binding';
import { RunTally, type Tally } from './run-tally';
import { watchRuns, type Watcher } from './status-board';

/** How a trigger's runs are doing. Each is reactive, like a signal. With a `concurrencyKey`, only that key's runs count. */
export interface TriggerStatus<Result = unknown> {
  /** Whether a run is in flight, or waits for its turn. */
  readonly pending: (key?: string | number) => boolean;
  /** The result of the latest run that completed. */
  readonly value: (key?: string | number) => Result | undefined;
  /** The latest failure, until the next run starts. */
  readonly error: (key?: string | number) => unknown;
}

/**
 * Adds a trigger, and gives the state of its runs. Inside a scope instance, it is that instance's.
 *
 * ```ts
 * @Component({ template: `@if (books.pending()) { Searching… } {{ books.value()?.length }} found` })
 * export class Results {
 *   protected readonly books = injectStatus(search);
 * }
 * ```
 */
export function injectStatus<S extends TriggerSchema>(
  trigger: TriggerRef<S>,
  options?: HelperOptions,
): TriggerStatus<TriggerResult<S>> {
  const binding = new Binding('injectStatus', options);
  const { engine, site, owner } = binding;
  const rule = binding.keep(trigger);
  /** It is set again at each change, which is what tells those that read it. */
  const state = signal(new RunTally(), { equal: () => false });
  const show = (tally: RunTally): void => untracked(() => state.set(tally));
  let stopWatching: (() => void) | undefined;

  const follow = (place: ɵScope | undefined): void => {
    const { id, scope: scopeId } = rule.trigger;
    const outer = place?.select(options?.scope);
    const own = scopeId ? outer?.select(scopeId) : undefined;
    const tally = new RunTally();
    const watcher: Watcher = (type, run) => {
      if (run.instance.scope?.isApartFrom(outer)) return;
      if (type === 'admitted') tally.admit(run);
      else if (type === 'started') tally.start(run);
      else tally.end(run);
      show(tally);
    };
    const catchUp = (run: ɵRun): unknown => run.source ?? watcher('admitted', run);
    if (own) own.runs.get(rule)?.forEach(catchUp);
    else rule.eachRun(catchUp);
    stopWatching?.();
    stopWatching = watchRuns(engine, id, own, watcher);
    show(tally);
  };

  if (site) owner.teardown.add(site.watch(follow));
  else follow(undefined);
  owner.teardown.add(() => {
    stopWatching?.();
    show(new RunTally());
  });

  // Through a computed, so that a reader hears only of changes to its own answer.
  const reader =
    <T>(pick: (tally: Readonly<Tally> | undefined) => T) =>
    (key?: unknown): T =>
      computed(() => pick(state().of(key)))();
  return {
    pending: reader((tally) => !!tally?.pending),
    value: reader((tally) => tally?.value as TriggerResult<S> | undefined),
    error: reader((tally) => tally?.error),
  };
}
