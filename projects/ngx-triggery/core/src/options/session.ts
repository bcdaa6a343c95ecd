import { Subject } from 'rxjs';
import type { Engine } from '../kernel/engine';
import type { Fire } from '../kernel/fire';
import { runsOf } from '../kernel/rule';
import type { Run } from '../kernel/run';
import { nameOf, type EventRef } from '../model/event';
import { getOrCreate } from '../util/maps';

/** Makes each of some events cancel the work of all earlier fires. */
export function endSessionOn(engine: Engine, events: readonly EventRef[]): void {
  /** The last such fire, and the run that made it, which goes on. */
  let endedAt = 0;
  let spared: string | undefined;
  /** Those that were made in this turn. They count at once, so that nothing starts in the rest of it. */
  const coming = new Set<Fire>();
  const isCutOff = ({ fire, trigger, id }: Run): boolean => {
    if (trigger.outlivesSession) return false;
    for (const ending of coming) {
      if (!ending.refusal && fire.id < ending.id && id !== makerOf(ending)) return true;
    }
    return fire.id < endedAt && id !== spared;
  };
  const end = (ending: Fire): void => {
    coming.delete(ending);
    if (ending.refusal) return;
    endedAt = ending.id;
    spared = makerOf(ending);
    engine.hasSessionEnded = true;
    const runs = [...engine.rules.values()].flatMap((rule) => runsOf(rule));
    for (const run of runs.filter(isCutOff)) run.abort('session-ended');
    engine.records?.next({ type: 'session-ended' });
  };
  const earlier = engine.isCutOff;
  engine.isCutOff = (run) => isCutOff(run) || !!earlier?.(run);
  for (const event of events) {
    const channel = getOrCreate(engine.channels, nameOf(event), () => new Subject<Fire>());
    // In the fire's own turn, but after middleware has had its say.
    channel.subscribe((fire) => {
      coming.add(fire);
      engine.scheduler.now(() => end(fire));
    });
  }
}

/** The run that made a fire with its context's `fire`, or by giving it to the store. */
function makerOf({ origin, lineage }: Fire): string | undefined {
  return origin.isOwn || origin.isRelayed ? lineage.parentRunId : undefined;
}
