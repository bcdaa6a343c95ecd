import type { TriggerRuntime } from 'ngx-triggery';
import type { TriggerGraph } from 'ngx-triggery/core';
import { Diagnosis } from '../diagnosis/diagnosis';
import type { TriggerFacts } from '../diagnosis/facts';
import { listOf } from '../explain/words';
import { matcherFor } from './filter';

const MAX_TRIGGERS = 50;

type Outline = TriggerGraph['triggers'][number];

export type ShownTrigger = Outline &
  Pick<
    TriggerFacts,
    | 'cancelOn'
    | 'fires'
    | 'limit'
    | 'timeout'
    | 'isTask'
    | 'taskName'
    | 'debounce'
    | 'retries'
    | 'hasLane'
    | 'isInOutbox'
  > & {
    /** Those that it declares, those registered, and those seen in runs. */
    readonly actions: readonly { readonly name: string; readonly performed: boolean }[];
    /** Why every run of it would be skipped, or `''`. */
    readonly obstacle: string;
  };

/** The first triggers that match a filter, and a note if those are none or not all. */
export function shownTriggers(
  runtime: TriggerRuntime,
  filter: string,
): { triggers: ShownTrigger[]; note: string } {
  const diagnosis = new Diagnosis(runtime);
  const matches = matcherFor(filter);
  const all = runtime.graph().triggers.filter(({ id }) => !diagnosis.isInternal(id));
  const triggers: ShownTrigger[] = [];
  for (const outline of all) {
    const trigger = show(outline, diagnosis.factsOf(outline.id) as TriggerFacts);
    if (!matches(() => namesIn(trigger))) continue;
    if (triggers.length === MAX_TRIGGERS) {
      return { triggers, note: `The first ${MAX_TRIGGERS} triggers. Filter to find the others.` };
    }
    triggers.push(trigger);
  }
  const whyEmpty = all.length
    ? 'No trigger matches the filter.'
    : 'No trigger is added yet. List yours in provideTriggers().';
  return { triggers, note: triggers.length ? '' : whyEmpty };
}

function show(outline: Outline, facts: TriggerFacts): ShownTrigger {
  const { declared, performed, reached, cancelOn, fires, limit, timeout } = facts;
  const { isTask, taskName, debounce, retries, hasLane, isInOutbox } = facts;
  const names = [...new Set([...declared, ...performed, ...reached])];
  const actions = names.map((name) => ({ name, performed: performed.includes(name) }));
  const obstacle = outline.enabled ? lackOf(facts) : 'disabled';
  return {
    ...outline,
    cancelOn,
    fires,
    limit,
    timeout,
    isTask,
    taskName,
    debounce,
    retries,
    hasLane,
    isInOutbox,
    actions,
    obstacle,
  };
}

function lackOf({ absent, scopeInstances }: TriggerFacts): string {
  const everywhere = absent.filter(({ instances }) => instances >= scopeInstances);
  const names = everywhere.map(({ name }) => name);
  return names.length ? `nobody gives ${listOf(names, 'or')}` : '';
}

function namesIn({
  id,
  taskName = '',
  scope,
  events,
  cancelOn,
  required,
  actions,
  fires,
}: ShownTrigger): string[] {
  const reached = [...actions, ...fires].map(({ name }) => name);
  return [id, taskName, scope, ...events, ...cancelOn, ...required, ...reached];
}
