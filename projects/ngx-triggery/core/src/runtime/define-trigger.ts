import { declaredActions, declaredConditions } from '../in-run/declared-ports';
import { DefinedActions, DefinedContext } from '../in-run/defined-context';
import { watchOf } from '../in-run/run-watch';
import { screenWith } from '../in-run/when';
import type { AddedTrigger } from '../kernel/added-trigger';
import type { Run } from '../kernel/run';
import { checkDefinedConfig } from '../model/check-defined';
import { checkEssentials } from '../model/check-essentials';
import type { ActionPorts, ConditionPorts, DefinedConfig, DefinedSchema } from '../model/defined';
import { nameOf, type EventDefinition, type EventRef } from '../model/event';
import type { Trigger } from '../model/trigger';
import { libraryError } from '../util/errors';
import { cancel } from './cancel';
import { compile } from './compile';

declare const ngDevMode: unknown;

type Config = DefinedConfig<EventRef, ConditionPorts, ActionPorts, string, unknown, EventRef>;

/**
 * Defines a rule: when one of these events happens, read these conditions and call these actions.
 * All its types are inferred.
 *
 * ```ts
 * export const search = defineTrigger({
 *   id: 'search',
 *   events: [searched],
 *   cancelOn: [cleared],
 *   actions: { find: abortable((text: string) => inject(BooksApi).find(text)) },
 *   async handler({ event, actions, signal }) {
 *     await sleep(200, signal);
 *     return actions.find(event.payload);
 *   },
 * });
 * ```
 */
export function defineTrigger<
  E extends EventDefinition<unknown>,
  Result,
  C extends ConditionPorts = Record<never, never>,
  A extends ActionPorts = Record<never, never>,
  Required extends keyof C & string = never,
>(
  config: DefinedConfig<E, C, A, Required, Result>,
): Trigger<NoInfer<DefinedSchema<E, C, A, Result>>> {
  if (typeof ngDevMode === 'undefined' || ngDevMode) checkDefinedConfig(config);
  else checkEssentials(config);
  return compileDefined(config as unknown as Config);
}

function compileDefined(config: Config): Trigger<never> {
  const { when, timeout, handler, ɵsetUp } = config;
  const events = [...config.events];
  const cancelOn = [...(config.cancelOn ?? [])];
  for (const name of Object.keys(config.actions ?? {})) DefinedActions.declare(name);
  return compile(config, {
    events: events.map(nameOf),
    isDefined: true,
    limit: config.limit,
    conditions: declaredConditions(config.conditions),
    actions: declaredActions(config.actions),
    screen: when && screenWith(when),
    attach(added: AddedTrigger) {
      const { services } = added.home;
      if (typeof ngDevMode === 'undefined' || ngDevMode) {
        for (const event of [...events, ...cancelOn])
          services.plugins?.record({ type: 'named', event });
        const declared = { cancelOn: cancelOn.map(nameOf), timeout, needsStore: !!ɵsetUp };
        services.plugins?.record({ type: 'declared', added, ...declared });
      }
      if (ɵsetUp) services.host.inContext(undefined, ɵsetUp);
      return cancelOn.length ? cancelWhenHeard(added, cancelOn) : undefined;
    },
    handler(run) {
      if (timeout != null) startTimeout(run, timeout);
      return handler(new DefinedContext(run) as never);
    },
  });
}

/** Returns the function that stops listening. */
function cancelWhenHeard(added: AddedTrigger, cancelOn: EventRef[]): () => void {
  const { id, schedule, background, scope } = added.trigger;
  const events = [...new Set(cancelOn.map(nameOf))];
  const hearer = { id: `cancel ${id}`, events, schedule, background, scope };
  const listening = added.home.router.listen(hearer, ({ event, order, origin, cancelled }) => {
    if (!cancelled) cancel(added, { reason: `cancelled-by:${event.name}`, order, origin });
  });
  return () => listening.stop();
}

function startTimeout(run: Run, ms: number): void {
  const onTime = (): void => {
    const error = libraryError(`Trigger "${run.trigger.id}" timed out after ${ms} ms`);
    error.name = 'TimeoutError';
    run.fail(error, 'handler');
    run.abort('timeout', error);
  };
  const timer = run.stage.services.host.inBackground(() => setTimeout(onTime, ms));
  watchOf(run).afterEnd(() => clearTimeout(timer));
}
