import { listeningRules, type Engine } from '../kernel/engine';
import type { Concurrency, Schedule } from '../model/trigger';
import { getOrCreate } from '../util/maps';

/** The triggers of a runtime, as plain JSON. */
export interface TriggerGraph {
  readonly triggers: readonly {
    readonly id: string;
    /** `''` when it has none. */
    readonly scope: string;
    readonly events: readonly string[];
    readonly required: readonly string[];
    readonly schedule: Schedule;
    readonly concurrency: Concurrency;
    readonly enabled: boolean;
  }[];
  /** For each event name, the ids of the triggers that hear it. */
  readonly eventIndex: Readonly<Record<string, readonly string[]>>;
}

export function graphOf(engine: Engine): TriggerGraph {
  const index = new Map<string, string[]>();
  const triggers = listeningRules(engine).map(({ trigger, enabledAt }) => {
    const { id, scope, events, required, schedule, concurrency } = trigger;
    for (const name of events) getOrCreate(index, name, () => []).push(id);
    return {
      id,
      scope,
      events: [...events],
      required: [...required],
      schedule,
      concurrency,
      enabled: enabledAt < Infinity,
    };
  });
  return { triggers, eventIndex: Object.fromEntries(index) };
}
