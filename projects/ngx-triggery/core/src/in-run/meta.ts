import type { Run } from '../kernel/run';
import { lineageOf, runId } from '../kernel/views';
import type { RunMeta } from '../model/handler';

export function metaOf({ number, trigger, fire }: Run): RunMeta {
  return {
    runId: runId(number),
    triggerId: trigger.id,
    scheduledAt: fire.stamp(),
    ...lineageOf(fire),
  };
}
