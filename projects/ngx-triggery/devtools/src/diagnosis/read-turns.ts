// Why a run that hasn't ended stands still.
import type { ɵRun } from 'ngx-triggery/core';
import type { LiveRunFacts } from './facts';

const MAX_BLOCKERS = 5;

export function delayOf(run: ɵRun): LiveRunFacts['delayedBy'] {
  if (run.sendNow) return 'debounce';
  if (run.wake) return 'retry';
  if (run.hasStarted) return undefined;
  if (!run.trigger.lane) return 'turn';
  return aheadOf(run).length ? 'lane' : 'room';
}

/** The runs in flight that must end before it can start, or else the first that waits before it. */
export function blockersOf(run: ɵRun): ɵRun[] {
  const delay = delayOf(run);
  if (delay === 'turn' || delay === 'lane') return aheadOf(run).slice(0, MAX_BLOCKERS);
  const others: ɵRun[] = [];
  for (const { running } of delay === 'room' ? run.instance.turns.values() : []) {
    others.push(...running);
  }
  return others.slice(0, MAX_BLOCKERS);
}

function aheadOf(run: ɵRun): ɵRun[] {
  const { running = new Set<ɵRun>(), queued } = run.turns ?? {};
  const first = queued?.first;
  return running.size || !first || first === run ? [...running] : [first];
}
