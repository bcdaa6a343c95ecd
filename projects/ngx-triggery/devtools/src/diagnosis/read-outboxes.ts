import { ɵkeep, type ɵEngine, type ɵRule } from 'ngx-triggery/core';
import { ɵlistStoredRuns, type ɵStoredRunView } from 'ngx-triggery/outbox';
import type { Secrets } from '../values/secrets';
import type { StoredRunFacts } from './facts';

export function storedRunsOf(engine: ɵEngine, secrets: Secrets): StoredRunFacts[] {
  return ɵlistStoredRuns(engine).map((run) => {
    const { idempotencyKey, outbox, triggerId, user, state, stored, awaits, runId } = run;
    const { scheduledAt, retry, discard } = run;
    const values = (): ReturnType<StoredRunFacts['values']> => valuesOf(run, secrets);
    return {
      idempotencyKey,
      outbox,
      triggerId,
      user,
      state,
      stored,
      awaits,
      runId,
      scheduledAt,
      retry,
      discard,
      values,
    };
  });
}

/** Whether it is an outbox's own rule, which holds the runs of those that aren't loaded. */
export function isStandIn(rule: ɵRule | undefined): boolean {
  return !!rule?.trigger.lane?.ɵadapt && rule.trigger.id.startsWith('outbox:');
}

function valuesOf(run: ɵStoredRunView, secrets: Secrets): ReturnType<StoredRunFacts['values']> {
  const { key, payload, thrown = run.error, eventName = run.triggerId } = run;
  const kept = { key: ɵkeep(key), payload: ɵkeep(payload), error: ɵkeep(thrown) };
  return secrets.hideIn(kept, (all, hide) => {
    return { key: hide(all.key), payload: hide(all.payload, eventName), error: hide(all.error) };
  });
}
