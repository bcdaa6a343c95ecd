import { signal, untracked } from '@angular/core';
import type {
  EventOf,
  Lane,
  TriggerRef,
  TriggerResult,
  TriggerSchema,
  ɵRun,
  ɵScope,
} from 'ngx-triggery/core';
import { Binding, type HelperOptions } from '../helpers/binding';
import { boardOf } from './board';
import { statusOf } from './members';
import type { TriggerStatus } from './status';
import { Tally } from './tally';
import { transfer } from './transfer';

/**
 * Adds a trigger, and gives the state of its runs. Inside a scope instance, it is that instance's.
 * Given a lane, it covers all the rules in that.
 *
 * ```ts
 * @Component({ template: `@if (books.pending()) { Searching… } {{ books.value()?.length }} found` })
 * export class Results {
 *   protected readonly books = injectStatus(search);
 * }
 * ```
 */
export function injectStatus<S extends TriggerSchema = never>(
  subject: TriggerRef<S> | Lane,
  options?: HelperOptions,
): [S] extends [never] ? TriggerStatus : TriggerStatus<TriggerResult<S>, EventOf<S>['payload']> {
  const binding = new Binding('injectStatus', options);
  const { engine, site, owner, injector } = binding;
  const lane = (subject as Partial<Lane> | undefined)?.ɵturnsIn && (subject as Lane);
  const rule = lane ? undefined : binding.keep(subject as TriggerRef);
  const trigger = rule?.trigger;
  const current = signal(new Tally());
  let release: (() => void) | undefined;
  const show = (tally: Tally, next?: () => void): void => {
    release?.();
    release = next;
    untracked(() => current.set(tally));
  };
  const onNew = (tally: Tally): void => {
    if (rule?.trigger.transfer) transfer(tally, rule, rule.trigger.id, injector);
    const failed = (lane ?? trigger?.lane)?.ɵfailedIn?.(engine as never) ?? [];
    for (const run of failed as ɵRun[]) if ((rule ?? run.rule) === run.rule) tally.end(run);
  };
  const follow = (place: ɵScope | undefined): void => {
    const outer = trigger?.scope ? place?.select(options?.scope) : undefined;
    const own = outer?.select(trigger?.scope);
    show(...boardOf(engine).take(trigger?.id ?? (subject as Lane), own ?? outer, !!own, onNew));
  };

  if (site) owner.teardown.add(site.watch(follow));
  else follow(undefined);
  owner.teardown.add(() => show(new Tally()));
  return statusOf(engine, current) as never;
}
