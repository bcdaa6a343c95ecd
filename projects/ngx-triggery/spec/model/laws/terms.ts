// The words that the laws use, each worked out from the history.
import { isRoute, livesAt, NEVER } from '../history';
import type { Call, Cancel, Fire, History, Job, Moment, Place, Run, Work } from '../history';
import { PATIENCE, type Rule } from '../story';

/** Fails with the promise that was broken, and the moment to look at. */
export function insist(holds: unknown, promise: string, at: Moment): asserts holds {
  if (!holds) throw new Error(`Broken at moment ${at}: ${promise}`);
}

export const isDisposable = (rule: Rule) => rule.concurrency === 'take-latest' || rule.background;
export const takesTurns = (rule: Rule) => ['queue', 'keep-latest'].includes(rule.concurrency);
export const isTimed = (call: Call | undefined) => call?.step.how === 'debounce';
export const isBetween = (at: Moment, from: Moment, to: Moment) => from < at && at < to;
export const isNamed = (error: unknown, name: string) =>
  (error as Error | undefined)?.name === name;

/** Whether two jobs meet under their rule's policy. */
export function shareKey(a: Job, b: Job) {
  const hasKey = !a.rule.keyed || a.fire.command.key === b.fire.command.key;
  return a.rule === b.rule && a.panel === b.panel && hasKey;
}

/** What keeps a run in flight. A timed call doesn't, nor does one that cleans up after an abort. */
export const ownWork = (run: Run) =>
  run.work.filter(({ call }) => !call || (!isTimed(call) && call.at < run.abortedAt));

/** When a run's handler and direct calls had all settled. */
export const settledAt = (run: Run) =>
  Math.max(run.returnedAt, ...ownWork(run).map(({ to }) => to));

export const doneAt = (run: Run) => Math.min(run.abortedAt, settledAt(run));
export const isInFlight = (run: Run, at: Moment) => isBetween(at, run.startedAt, doneAt(run));
export const performerOf = (call: Call | undefined) => call?.performed[0]?.by;
export const isOpen = (work: Pick<Work, 'from' | 'to'>, at: Moment) =>
  isBetween(at, work.from, work.to);

export function endingOf(history: History, run: Run) {
  return history.endings.find(({ runId }) => runId === run.id);
}

/** The owners who have left and whom a run waits on: for their action, or in a `waitFor` after calling one. */
export function absentOwners(run: Run, at: Moment): Place[] {
  const open = ownWork(run).filter((work) => isOpen(work, at));
  const owners = [...open.map(({ call }) => performerOf(call)), ...askedOwners(run, at)];
  return owners.filter((owner): owner is Place => !!owner && owner.leftAt < at);
}

export function askedOwners(run: Run, at: Moment) {
  const isWaiting = run.waits.some(
    ({ on, from, to }) => on === 'waitFor' && isBetween(at, from, to),
  );
  const questions = run.calls.filter((call) => call.at < at && !isTimed(call));
  return isWaiting ? questions.map(performerOf) : [];
}

/** The owners who had left by `to` and whom a run had called by then, whether or not it still waits on them. */
export function formerOwners(run: Run, to: Moment): Place[] {
  const owners = run.calls.filter((call) => call.at < to).map(performerOf);
  return owners.filter((owner): owner is Place => !!owner && owner.leftAt < to);
}

/** Whether a fire that was made after one of a run's owners had left is 10 seconds old. */
export function hasTriedPatience(history: History, run: Run, at: Moment) {
  const leftAt = Math.min(...formerOwners(run, at).map((owner) => owner.leftAt));
  return history.fires
    .filter((fire) => isBetween(fire.at, leftAt, at) && history.msBetween(fire.at, at) >= PATIENCE)
    .some((fire) => jobsOf(history, fire, run.rule).some((job) => shareKey(job, run)));
}

/** Whether a cancel names a job. It applies only to fires made before it. */
export function names({ rule, key, panel, at }: Cancel, job: Job) {
  const hasKey = key === undefined || (job.rule.keyed && key === job.fire.command.key);
  const isReached = !panel || !job.panel || panel === job.panel;
  return job.fire.at < at && (!rule || rule === job.rule) && hasKey && isReached;
}

export function isProvided(history: History, rule: Rule, at: Moment) {
  return rule.home !== 'route' || history.places.some((one) => isRoute(one) && livesAt(one, at));
}

/** Whether the fire was made by a run that had been aborted. */
export const isStale = ({ cause, at }: Fire) => (cause?.abortedAt ?? NEVER) < at;

/**
 * The jobs that a fire gives a rule. Those that are `sure` were there at the fire. The others come
 * or go in its tick, where they may miss it.
 */
export function jobsOf(history: History, fire: Fire, rule: Rule): (Job & { sure: boolean })[] {
  if (!rule.events.includes(fire.command.event)) return [];
  const job = (panel: Place | undefined, sure: boolean) => ({
    fire,
    rule,
    panel,
    sure: sure && !isStale(fire) && fire.at < history.appEndedAt,
  });
  const inTick = ({ createdAt, leftAt }: Place) =>
    createdAt < history.restAfter(fire.at) && fire.at < leftAt;
  if (rule.home === 'app') return [job(undefined, true)];
  // A route's rule may also hear a fire while it finishes what it owes.
  if (rule.home === 'route') return [job(undefined, isProvided(history, rule, fire.at))];
  if (fire.panel) return [job(fire.panel, livesAt(fire.panel, fire.at))];
  const panels = history.places.filter((place) => place.panel === place && inTick(place));
  const jobs = panels.map((panel) => job(panel, livesAt(panel, fire.at)));
  // With no instance, the rule runs once on what it declares.
  return jobs.some(({ sure }) => sure) ? jobs : [...jobs, job(undefined, !jobs.length)];
}
