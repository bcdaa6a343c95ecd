import { Call } from '../kernel/call';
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
  const { rule, instance, engine, source, question } = failed;
  if (failed.isDisposed || engine.isCutOff?.(failed)) return;
  revive(rule, () => {
    if (source && question) return recall(failed, question);
    const fire = { ...failed.fire, id: engine.stamp(), time: 0, letters: [], trail: undefined };
    const { madeAt, owners, defaults, provider, idempotencyKey } = failed;
    const run = new Run(rule, instance, fire);
    Object.assign(run, {
      madeAt,
      owners,
      defaults,
      provider,
      idempotencyKey,
    } satisfies Partial<Run>);
    run.admit();
    // Its debounce was waited for the first time.
    run.send?.();
  });
}

function recall(failed: Run, { name, payload }: Call): void {
  const { engine, policy, turnKey, isOwed, port } = failed;
  const run = failed.carrier();
  const handler = (): void => new Call(run, name, payload).perform();
  Object.assign(run, { policy, turnKey, isOwed, port, handler } satisfies Partial<Run>);
  const call = { timing: 'debounce', ms: 0, name, payload } as const;
  engine.records?.next({ type: 'timed', run: failed.source as Run, call, carrier: run });
  run.attempt(() => run.takeTurn());
}
