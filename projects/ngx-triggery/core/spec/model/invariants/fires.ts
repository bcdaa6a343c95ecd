import type { Fire } from '../history';
import { instant, overlap, type Span } from '../life';
import { CONDITIONS, insist, isSame, type Instance, type Model } from '../model';

/** Each fire leaves one snapshot for each instance that it reaches, and settles by them. */
export function checkFires(model: Model, maxQueued: number) {
  const { fires, traced } = model.history;
  const runIds = new Set(traced.snapshots.map(({ runId }) => runId));
  insist(runIds.size === traced.snapshots.length, 'no run has two snapshots', 0);
  for (const fire of fires) {
    checkAudience(model, fire);
    checkSkips(model, fire, maxQueued);
    checkOutcome(model, fire);
  }
}

function checkAudience(model: Model, fire: Fire) {
  const { history } = model;
  const audience = model.audience(fire);
  for (const id of new Set(history.definitions.map(({ slot }) => slot.id))) {
    const may = audience.filter(({ definition }) => definition.slot.id === id);
    const isOfIt = (seen: { triggerId: string; payload: unknown }) =>
      seen.triggerId === id && seen.payload === fire;
    const left = history.traced.snapshots.filter(isOfIt).length;
    const reached = history.traced.matches.filter(isOfIt).length;
    insist(left >= may.filter(({ sure }) => sure).length, 'a fire reaches everyone', fire.from);
    insist(left <= may.length, 'a fire reaches only its audience, once', fire.from);
    insist(left === reached, 'each instance reached leaves one snapshot', fire.from);
  }

  const runs = history.runs.filter((run) => run.fire === fire);
  for (const run of runs) {
    const { definition, from } = run;
    const arrival = model.arrival(fire, definition);
    const isRun = (other: Instance) => isSame(other, run);
    insist(audience.some(isRun), 'a run is in the audience of its fire', from);
    insist(runs.filter(isRun).length === 1, 'an instance runs once for a fire', from);
    insist(from > arrival.from, 'a run waits for its microtask', from);
    const waited = model.isImmediate(fire, definition) ? undefined : { ...fire, to: arrival.from };
    const isBarred = (off: Span) =>
      (off.from < arrival.from && Math.min(from, arrival.to) < off.to) ||
      (waited && definition.start.to < fire.from && overlap(off, waited));
    insist(!definition.slot.disabled.some(isBarred), 'a disabled trigger is skipped', from);
    const owners = model.ownersOf(run, CONDITIONS, { from: arrival.from, to: from });
    const isMet = !definition.gated || owners.some((port) => port?.role === 'value');
    insist(isMet, 'a run has its required conditions', from);
  }
}

/** Whatever never got to its handler has a reason that is true of some instance. */
function checkSkips(model: Model, fire: Fire, maxQueued: number) {
  const { history } = model;
  for (const { triggerId, runId, outcome, reason, at } of model.snapshotsOf(fire)) {
    if (history.runs.some(({ id }) => id === runId)) continue;
    const since = { from: fire.from, to: at };
    const isTrueOf = (instance: Instance) => {
      const { slot, concurrency, gated } = instance.definition;
      const conditions = gated ? model.ownersOf(instance, CONDITIONS, since) : [];
      const lane = model.laneOf(instance, fire);
      switch (`${outcome}:${reason}`) {
        case 'skipped:disabled':
          return slot.disabled.some((off) => overlap(off, since));
        case 'skipped:missing-required-condition:user':
          return conditions.some((port) => !port || port.role === 'null');
        case 'errored:undefined':
          return conditions.some((port) => port?.role === 'broken');
        case 'skipped:concurrency-take-first':
        case 'skipped:concurrency-exhaust':
          return (
            reason === `concurrency-${concurrency}` &&
            lane.some((run) => overlap(model.flightOf(run), instant(at)))
          );
        case 'skipped:queue-full':
          return waitingBefore(model, runId) >= maxQueued;
        case 'skipped:cascade-cycle':
        case 'skipped:cascade-overflow':
          return fire.nested;
        case 'aborted:superseded-by-latest':
          return concurrency === 'take-latest' && history.fires.some((f) => f.nested);
        case 'aborted:disposed':
        case 'aborted:replaced':
          return model.lifeOf(instance).end.from < at;
        default:
          return false;
      }
    };
    const instances = model.audience(fire).filter((i) => i.definition.slot.id === triggerId);
    insist(instances.some(isTrueOf), `"${outcome}: ${reason}" has a cause`, at);
  }
}

/** At most this many runs of its trigger were waiting when a run ended: fired, and yet to start or end. */
function waitingBefore({ history }: Model, runId: string) {
  const { snapshots } = history.traced;
  const index = snapshots.findIndex((snapshot) => snapshot.runId === runId);
  const { triggerId, at } = snapshots[index]!;
  return snapshots.slice(index + 1).filter((later) => {
    const start = history.runs.find(({ id }) => id === later.runId)?.from ?? Infinity;
    return later.triggerId === triggerId && (later.payload as Fire).from < at && at < start;
  }).length;
}

function checkOutcome(model: Model, fire: Fire) {
  const snapshots = model.snapshotsOf(fire);
  const expected = ['errored', 'aborted', 'completed'].find((outcome) =>
    snapshots.some((snapshot) => snapshot.outcome === outcome),
  );
  const last = Math.max(fire.from, ...snapshots.map(({ at }) => at));
  const { settled, from } = fire;
  insist(settled?.outcome === (expected ?? 'skipped'), 'a fire gives its worst outcome', from);
  insist(settled.at >= last, 'a fire settles after its runs', from);
  insist(settled.at < model.restAfter(last), 'a fire settles as soon as its runs have', from);
}
