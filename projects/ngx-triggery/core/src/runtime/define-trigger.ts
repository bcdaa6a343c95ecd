import { define, type Config } from '../kernel/definition';
import { checkConfig } from '../model/check-config';
import type {
  ActionPorts,
  ConditionPorts,
  DefinedConfig,
  DefinedSchema,
  NamesPolicy,
} from '../model/defined';
import type { EventDefinition } from '../model/event';
import type { Trigger } from '../model/trigger';

declare const ngDevMode: unknown;

/**
 * Defines a rule: when one of these events happens, read these conditions and call these actions.
 * All its types are inferred.
 *
 * ```ts
 * export const search = defineTrigger({
 *   id: 'search',
 *   events: [searched],
 *   cancelOn: [cleared],
 *   concurrency: 'take-latest',
 *   actions: { find: (text: string) => inject(BooksApi).find(text) },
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
  config: DefinedConfig<E, C, A, Required, Result> & NamesPolicy<A, Result>,
): Trigger<NoInfer<DefinedSchema<E, C, A, Result>>> {
  if (typeof ngDevMode === 'undefined' || ngDevMode) checkConfig(config, false);
  return define(config as Config);
}
