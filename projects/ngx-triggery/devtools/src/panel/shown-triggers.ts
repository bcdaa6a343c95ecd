import type { TriggerRuntime } from 'ngx-triggery';
import { ɵDiagnosis, type TriggerGraph } from 'ngx-triggery/core';
import { matcherFor } from './filter';

const MAX_TRIGGERS = 50;

/** A trigger with its actions, which it doesn't declare: those registered, and those seen in runs. */
export type ShownTrigger = TriggerGraph['triggers'][number] & {
  readonly actions: readonly { readonly name: string; readonly performed: boolean }[];
};

/** The first triggers that match a filter, and a note if those are none or not all. */
export function shownTriggers(
  runtime: TriggerRuntime,
  filter: string,
): { triggers: ShownTrigger[]; note: string } {
  const diagnosis = new ɵDiagnosis(runtime);
  const matches = matcherFor(filter);
  const all = runtime.graph().triggers;
  const triggers: ShownTrigger[] = [];
  for (const trigger of all) {
    const { performed = [], reached = [] } = diagnosis.trigger(trigger.id) ?? {};
    const names = [...new Set([...performed, ...reached])];
    if (!matches([trigger.id, trigger.scope, ...trigger.events, ...names])) continue;
    if (triggers.length === MAX_TRIGGERS) {
      return { triggers, note: `The first ${MAX_TRIGGERS} triggers. Filter to find the others.` };
    }
    const actions = names.map((name) => ({ name, performed: performed.includes(name) }));
    triggers.push({ ...trigger, actions });
  }
  const whyEmpty = all.length
    ? 'No trigger matches the filter.'
    : 'No trigger is added yet. List yours in provideTriggers().';
  return { triggers, note: triggers.length ? '' : whyEmpty };
}
