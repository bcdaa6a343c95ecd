import { Call } from '../kernel/call';
import type { Fire } from '../kernel/fire';
import type { Rule } from '../kernel/rule';
import { Run } from '../kernel/run';

/** Lets a rule that has left its runtime take what is fired in `work`, and finish what that makes it owe. */
export function revive(rule: Rule, work: () => void): void {
  if (rule.isListening) return work();
  rule.open(rule.trigger);
  work();
  rule.retire();
}

/**
 * Does again what a run failed to do, for the same owners and with the same idempotency key. No event
 * is fired, so no other rule runs again. It is called in a turn.
 */
export function rerun(failed: Run): void {
  const { engine, source, question } = failed;
  if (failed.isDisposed || engine.isCutOff?.(failed)) return;
  // Its trigger may have left and come back. Two rules of one id would each take every fire.
  const rule = engine.rules.get(failed.trigger.id) ?? failed.rule;
  const instance = failed.instance.scope?.instanceOf(rule) ?? rule.base;
  rule.registry ??= failed.rule.registry;
  revive(rule, () => {
    if (source && question)
      return recall(failed, new Run(rule, instance, failed.fire, source), question);
    const fire: Fire = {
      ...failed.fire,
      id: engine.stamp(),
      firedAt: 0,
      letters: [],
      inFlight: 0,
      trail: undefined,
    };
    const { bornAt, owners, defaults, provider, idempotencyKey, user } = failed;
    const run = new Run(rule, instance, fire);
    Object.assign(run, {
      bornAt,
      owners,
      defaults,
      provider,
      idempotencyKey,
      user,
    } satisfies Partial<Run>);
    run.admit(true);
  });
}

function recall(failed: Run, run: Run, { name, payload }: Call): void {
  const { engine, policy, turnKey, isOwed, port } = failed;
  const handler = (): void => new Call(run, name, payload).perform();
  Object.assign(run, { policy, turnKey, isOwed, port, handler } satisfies Partial<Run>);
  const call = { timing: 'debounce', ms: 0, name, payload } as const;
  engine.records?.next({ type: 'timed', run: failed.source as Run, call, carrier: run });
  run.attempt(() => run.takeTurn());
}
