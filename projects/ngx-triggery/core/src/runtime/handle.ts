import { Registration } from '../engine/registration';
import type { Rule } from '../engine/rule';
import type {
  ActionName,
  ActionPayload,
  ConditionName,
  ConditionValue,
  TriggerSchema,
} from '../trigger/schema';
import type { Trigger } from '../trigger/trigger';
import type { RunSnapshot } from './inspector';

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
  /** Sets the value that is used while the condition has no getter. */
  setCondition<K extends ConditionName<S>>(name: K, value: ConditionValue<S, K> | null): void;
  action<K extends ActionName<S>>(name: K): ActionChannel<ActionPayload<S, K>>;
  /** Its latest snapshot, if the inspector is on. */
  inspect(): RunSnapshot | undefined;
  /** Removes it, with its registrations, and aborts its runs. */
  dispose(): void;
}

export function handleOf<S extends TriggerSchema>(rule: Rule): TriggerHandle<S> {
  return (rule.handle ??= createHandle(rule)) as TriggerHandle<S>;
}

function createHandle(rule: Rule): object {
  const { definition, engine } = rule;
  const channels = new Map<string, ActionChannel<never>>();
  const isLive = (): boolean => rule.handle === handle && !rule.closed;
  const handle = {
    id: definition.id,
    definition,
    enable(): void {
      if (!isLive() || rule.enabled) return;
      // What was fired while it was off is skipped, though its microtask has yet to come.
      engine.router.catchUp(rule);
      rule.enabled = true;
    },
    disable(): void {
      if (!isLive()) return;
      rule.enabled = false;
      for (const instance of rule.instances) instance.later?.timers.clear();
    },
    isEnabled: (): boolean => isLive() && rule.enabled,
    setCondition(name: string, value: unknown): void {
      if (!isLive()) return;
      (rule.values ??= new Map()).set(name, value);
      for (const instance of rule.instances) instance.forgetPorts();
    },
    action(name: string): ActionChannel<never> {
      const channel = channels.get(name) ?? createChannel(rule, name, isLive);
      channels.set(name, channel);
      return channel;
    },
    inspect: (): RunSnapshot | undefined =>
      isLive() ? engine.tracer?.inspector?.lastRuns.get(rule)?.snapshot : undefined,
    dispose(): void {
      if (isLive()) rule.dispose();
    },
  };
  return handle;
}

function createChannel(rule: Rule, name: string, isLive: () => boolean): ActionChannel<never> {
  let subscribed = 0;
  return {
    get subscribed() {
      return subscribed;
    },
    subscribe(callback) {
      if (!isLive()) return () => undefined;
      const { scope } = rule.definition;
      const registration = new Registration(rule, { kind: 'listener', name, callback, scope });
      subscribed++;
      registration.onLeave = () => subscribed--;
      return () => registration.unregister();
    },
  };
}
