import { Subject } from 'rxjs';
import type { Engine } from '../kernel/engine';
import type { Fire } from '../kernel/fire';
import type { Run } from '../kernel/run';
import { nameOf, type EventRef } from '../model/event';
import { getOrCreate } from '../util/maps';

/** Makes each of some events cancel the work of all earlier fires. */
export function endSessionOn(engine: Engine, events: readonly EventRef[]): void {
  /** The last such fire, and the run that made it, which goes on. */
  let endedAt = 0;
  let spared: string | undefined;
  const isCutOff = ({ fire, trigger, id }: Run): boolean =>
    fire.id < endedAt && !trigger.outlivesSession && id !== spared;
  const end = ({ id, origin, lineage, refusal }: Fire): void => {
    if (refusal) return;
    endedAt = id;
    spared = origin.isOwn || origin.isRelayed ? lineage.parentRunId : undefined;
    const runs: Run[] = [];
    for (const rule of engine.rules.values()) {
      rule.eachRun((run) => runs.push(run));
      rule.inbox.forEach((letter) => letter.runs.forEach((run) => runs.push(run)));
    }
    for (const run of runs.filter(isCutOff)) run.abort('session-ended');
    engine.records?.next({ type: 'session-ended' });
  };
  const earlier = engine.isCutOff;
  engine.isCutOff = (run) => isCutOff(run) || !!earlier?.(run);
  for (const event of events) {
    const channel = getOrCreate(engine.channels, nameOf(event), () => new Subject<Fire>());
    // In the fire's own turn, but after middleware has had its say.
    channel.subscribe((fire) => engine.scheduler.now(() => end(fire)));
  }
}
