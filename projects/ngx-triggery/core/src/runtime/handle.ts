import type { AddedTrigger } from '../kernel/added-trigger';
import type { Engine } from '../kernel/engine';
import type {
  ActionName,
  ActionPayload,
  ConditionName,
  ConditionValue,
  TriggerSchema,
} from '../model/schema';
import type { RunSnapshot } from '../model/snapshot';
import type { Trigger } from '../model/trigger';
import { getOrCreate } from '../util/maps';
import { cancel } from './cancel';
import { inspectorOf } from './inspectors';

/** The calls of one action, from every scope instance. */
export interface ActionChannel<P> {
  /** Adds a listener, and returns the function that removes it. */
  subscribe(listener: (payload: P) => unknown): () => void;
  /** How many listeners this channel has. */
  readonly subscribed: number;
}

/** A trigger in one runtime. Once that trigger is disposed or replaced, the handle does nothing. */
export interface TriggerHandle<S extends TriggerSchema = TriggerSchema> {
  readonly id: string;
  readonly definition: Trigger<S>;
  enable(): void;
  /** Skips its runs from now on and ends its timers. Runs in flight go on. */
  disable(): void;
  isEnabled(): boolean;
  /** Aborts its runs, and drops its timed and queued calls: all, or those of one `concurrencyKey`. */
  cancel(key?: string | number): void;
  /** Sets the value that is used while the condition has no getter. */
  setCondition<K extends ConditionName<S>>(name: K, value: ConditionValue<S, K> | null): void;
  action<K extends ActionName<S>>(name: K): ActionChannel<ActionPayload<S, K>>;
  /** Its latest snapshot, if the inspector is on. */
  inspect(): RunSnapshot | undefined;
  /** Removes it, with its registrations, and aborts its runs. */
  dispose(): void;
}

/** By a trigger's outer runner, which lasts exactly as long as a handle works. */
const handles = /* @__PURE__ */ new WeakMap<object, object>();

export function handleOf<S extends TriggerSchema>(
  engine: Engine,
  added: AddedTrigger,
): TriggerHandle<S> {
  return getOrCreate(handles, added.outer, () => createHandle(engine, added)) as TriggerHandle<S>;
}

function createHandle(engine: Engine, added: AddedTrigger): object {
  const { trigger, outer } = added;
  const channels = new Map<string, ActionChannel<never>>();
  const isLive = (): boolean => !outer.closed;
  return {
    id: trigger.id,
    definition: trigger,
    enable(): void {
      if (isLive()) added.setEnabled(true);
    },
    disable(): void {
      if (isLive()) added.setEnabled(false);
    },
    cancel(key?: unknown): void {
      if (isLive())
        cancel(added, { reason: 'cancelled-by:handle', order: engine.services.tick(), key });
    },
    isEnabled: (): boolean => isLive() && added.enabled,
    setCondition(name: string, value: unknown): void {
      if (isLive()) added.holdValue(name, value);
    },
    action: (name: string): ActionChannel<never> =>
      getOrCreate(channels, name, () => createChannel(added, name, isLive)),
    inspect: (): RunSnapshot | undefined =>
      isLive() ? inspectorOf(engine)?.activityOf(added)?.last?.snapshot : undefined,
    dispose(): void {
      if (isLive()) added.dispose();
    },
  };
}

function createChannel(
  added: AddedTrigger,
  name: string,
  isLive: () => boolean,
): ActionChannel<never> {
  let subscribed = 0;
  const onEnd = (): void => {
    subscribed--;
  };
  return {
    get subscribed() {
      return subscribed;
    },
    subscribe(callback) {
      if (!isLive()) return () => undefined;
      const { scope } = added.trigger;
      const seat = added.register({ kind: 'listener', name, callback, scope, onEnd });
      subscribed++;
      return () => added.unregister(seat);
    },
  };
}
