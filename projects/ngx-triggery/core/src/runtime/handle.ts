import type { Definition } from '../kernel/definition';
import type { Engine } from '../kernel/engine';
import { runsOf, type Rule } from '../kernel/rule';
import type { TriggerSchema } from '../model/schema';
import type { RunSnapshot } from '../model/snapshot';
import { triggerOf, type Trigger, type TriggerRef } from '../model/trigger';
import { inspectors } from '../plugins/inspectors';

/** A trigger in one runtime. Once that trigger is disposed or replaced, the handle does nothing. */
export interface TriggerHandle<S extends TriggerSchema = TriggerSchema> {
  readonly id: string;
  readonly definition: Trigger<S>;
  enable(): void;
  /** Skips its runs from now on and ends its timers. Runs in flight go on. */
  disable(): void;
  isEnabled(): boolean;
  /** Aborts its runs, and drops its timed calls: all, or those of one `concurrencyKey`. */
  cancel(key?: string | number): void;
  /** Its latest snapshot, if the inspector is on. */
  inspect(): RunSnapshot | undefined;
  /** Removes it, with its registrations, and aborts its runs. */
  dispose(): void;
}

const handles = /* @__PURE__ */ new WeakMap<Rule, TriggerHandle>();

/** Adds a trigger for good. If another has its id, that one's runs are aborted and its ports are kept. */
export function addOnPurpose(engine: Engine, ref: TriggerRef): Rule {
  const trigger = triggerOf(ref) as Definition;
  return engine.scheduler.inTurn(() => {
    const present = engine.rules.get(trigger.id);
    if (present?.isListening && present.trigger !== trigger) {
      present.predecessors ??= new WeakSet();
      present.predecessors.add(present.trigger);
      present.open(trigger);
      cancelRuns(present, 'replaced');
    }
    const rule = engine.use(trigger);
    rule.hold();
    return rule;
  });
}

/** Aborts the runs and timed calls of the fires so far: all, or those of one key. */
function cancelRuns(rule: Rule, reason: string, key?: unknown): void {
  const runs = runsOf(rule, key);
  rule.engine.scheduler.inTurn(() => {
    for (const run of runs) if ((key ?? run.key) === run.key) run.abort(reason);
  });
}

export function handleOf<S extends TriggerSchema>(rule: Rule): TriggerHandle<S> {
  const known = handles.get(rule);
  const handle = known?.definition === rule.trigger ? known : createHandle(rule);
  handles.set(rule, handle);
  return handle as TriggerHandle<S>;
}

function createHandle(rule: Rule): TriggerHandle {
  const { trigger, engine } = rule;
  const isLive = (): boolean => rule.trigger === trigger && !rule.isDisposed;
  const isEnabled = (): boolean => isLive() && rule.isListening && rule.enabledAt < Infinity;
  return {
    id: trigger.id,
    definition: trigger,
    isEnabled,
    enable() {
      if (isLive() && rule.enabledAt === Infinity) rule.enabledAt = engine.moment;
    },
    disable() {
      if (!isLive()) return;
      rule.enabledAt = Infinity;
      rule.eachRun((run) => run.sendNow && run.abort('disabled'));
    },
    cancel(key) {
      if (isLive()) cancelRuns(rule, 'cancelled-by:handle', key);
    },
    inspect: () =>
      isLive() && rule.isListening ? inspectors.get(engine)?.lastOf(rule) : undefined,
    dispose() {
      if (!isLive()) return;
      engine.scheduler.inTurn(() => {
        rule.dispose();
        cancelRuns(rule, 'disposed');
      });
    },
  };
}
