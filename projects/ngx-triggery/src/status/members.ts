import { computed } from '@angular/core';
import { ɵrecordsOf, ɵrerun, type ɵEngine, type ɵRun } from 'ngx-triggery/core';
import type { Key, RunStatus, TriggerStatus } from './status';
import { outdates, standsAlone, type Entry, type Tally } from './tally';

/** @param current Gives the tally to tell of, which changes with the scope instance. */
export function statusOf(engine: ɵEngine, current: () => Tally): TriggerStatus {
  // Through a computed, so that a reader hears only of changes to its own answer.
  const reader =
    <T>(pick: (entry: Entry | undefined) => T) =>
    (key?: Key): T =>
      computed(() => pick(current().read(key)))();
  // Not inside a run or another's turn, which may be half way through what this changes.
  const command = (work: (tally: Tally, key: Key | undefined) => void) => (key?: Key) =>
    engine.scheduler.now(() => work(current(), key));
  return {
    pending: reader((entry) => !!entry?.pending.size),
    value: reader((entry) => entry?.latest?.value),
    error: reader((entry) => errorOf(failedIn(entry).at(-1))),
    payload: reader(
      (entry) =>
        [...(entry?.pending ?? [])].reduce<ɵRun | undefined>(newer, undefined)?.fire.event.payload,
    ),
    progress: reader(
      (entry) =>
        [...(entry?.pending ?? [])].filter((run) => run.hasStarted && !run.source).at(-1)?.progress,
    ),
    runs: computed(() => listRuns(current().read(undefined))),
    cancel: (key) => engine.scheduler.inTurn(() => cancel(current().entries.get(key))),
    reset: (key) => engine.scheduler.inTurn(() => current().reset(key)),
    retry: command(retry),
    flush: (key) =>
      new Promise((resolve) => engine.scheduler.now(() => flush(engine, current(), key, resolve))),
  };
}

function newer(one: ɵRun | undefined, other: ɵRun): ɵRun {
  return one && one.fire.id > other.fire.id ? one : other;
}

function errorOf(run: ɵRun | undefined): unknown {
  return run?.result?.outcome === 'errored' ? run.result.error : undefined;
}

function failedIn(entry: Entry | undefined): ɵRun[] {
  return [...(entry?.undone ?? [])].filter(({ result }) => result?.outcome === 'errored');
}

/** A fire's run and its timed calls show as one, with the state of the first of them. */
function listRuns(entry: Entry | undefined): RunStatus[] {
  const shown = new Map<ɵRun, ɵRun>();
  for (const run of [...(entry?.pending ?? []), ...failedIn(entry)]) {
    if (!shown.has(run.source ?? run)) shown.set(run.source ?? run, run);
  }
  return [...shown.values()].sort(byFire).map((run) => ({
    key: run.key as Key | undefined,
    payload: run.fire.event.payload,
    state: stateOf(run),
    progress: run.progress,
    error: errorOf(run),
    stored: run.isStored,
  }));
}

function byFire(a: ɵRun, b: ɵRun): number {
  return a.fire.id - b.fire.id;
}

function stateOf({ result, wake, hasStarted }: ɵRun): RunStatus['state'] {
  if (result) return 'failed';
  if (wake) return 'paused';
  return hasStarted ? 'running' : 'waiting';
}

function cancel(entry: Entry | undefined): void {
  for (const run of [...(entry?.pending ?? []), ...(entry?.deferred ?? [])])
    run.abort('cancelled-by:handle');
}

function retry(tally: Tally, key: Key | undefined): void {
  const entry = tally.entries.get(key);
  const failed = [...(entry?.undone ?? [])].sort(byFire);
  for (const run of [...(entry?.pending ?? [])]) run.wake?.();
  for (const run of failed) {
    const pending = tally.entries.get(run.key)?.pending ?? [];
    // What was run again before it may have made it pointless.
    if (!entry?.undone.has(run) || (!standsAlone(run) && isOutdated(run, pending))) continue;
    tally.dismiss(run);
    ɵrerun(run);
  }
}

function isOutdated(run: ɵRun, pending: Iterable<ɵRun>): boolean {
  for (const other of pending) if (outdates(other, run)) return true;
  return false;
}

function flush(
  engine: ɵEngine,
  tally: Tally,
  key: Key | undefined,
  resolve: (isDone: boolean) => void,
): void {
  const pending = (): ɵRun[] => [...(tally.entries.get(key)?.pending ?? [])];
  const finish = (isDone: boolean): void => {
    tally.watchers.delete(watch);
    pauses.unsubscribe();
    resolve(isDone);
  };
  const look = (run?: ɵRun): void => {
    if (!tally.watchers.has(watch)) return;
    run?.sendNow?.();
    const entry = tally.entries.get(key);
    if (run && isHeldByPause(run)) finish(false);
    else if (!entry?.pending.size) finish(!entry?.undone.size);
  };
  // At the turn's end, when a run that has just come has its timer, and one that has ended has its successor.
  const watch = (run: ɵRun): void => {
    if (tally.entries.get(key)?.deferred.has(run)) return;
    if ((key ?? run.key) === run.key) engine.scheduler.now(() => look(run));
  };
  // The run that pauses may be one that this tally doesn't count, ahead in a lane.
  const pauses = ɵrecordsOf(engine).subscribe((record) => {
    if (record.type === 'changed' && record.run.wake) pending().forEach(watch);
  });
  tally.watchers.add(watch);
  for (const run of pending()) run.sendNow?.();
  for (const run of pending()) look(run);
  look();
}

/** Whether a run is paused, or can't start before one that is: of its key, or one of all that fill its lane. */
function isHeldByPause({ wake, hasStarted, turns, instance, result }: ɵRun): boolean {
  if (hasStarted || result || !turns) return !!wake;
  let isHeld = false;
  for (const { running } of turns.running.size ? [turns] : instance.turns.values()) {
    for (const ahead of running) {
      if (!ahead.wake && (!ahead.source || turns.running.size)) return false;
      isHeld ||= !!ahead.wake;
    }
  }
  return isHeld;
}
