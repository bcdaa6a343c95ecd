// Each fire gets one run in each instance that it reaches, and a run that doesn't complete has a true reason.
import {
  isRoute,
  NEVER,
  type Ending,
  type Fire,
  type History,
  type Job,
  type Run,
} from '../history';
import { TIMEOUT, type Rule } from '../story';
import { ownersAtFire } from './owners';
import {
  absentOwners,
  endingOf,
  formerOwners,
  insist,
  isBetween,
  isDisposable,
  isNamed,
  isProvided,
  isTimed,
  jobsOf,
  names,
  ownWork,
  settledAt,
  shareKey,
  takesTurns,
} from './terms';

export function checkFires(history: History) {
  for (const fire of history.fires) {
    for (const rule of history.rules) checkJobs(history, fire, rule);
    checkOutcome(history, fire);
  }
  for (const run of history.runs) checkEnding(history, run);
}

function checkJobs(history: History, fire: Fire, rule: Rule) {
  const isOfIt = (seen: Run | Ending) => seen.fire === fire && seen.rule === rule;
  const jobs = jobsOf(history, fire, rule);
  const runs = history.runs.filter(isOfIt);
  const endings = history.endings.filter(isOfIt);
  const unstarted = jobs.filter((job) => !runs.some(({ panel }) => panel === job.panel));
  const excuses = endings.filter(({ runId }) => !runs.some(({ id }) => id === runId));
  const owed = unstarted.filter(({ sure }) => sure);

  insist(
    runs.length + unstarted.length === jobs.length,
    'a fire runs once where it reaches',
    fire.at,
  );
  insist(excuses.length >= owed.length, 'no fire is lost without a word', fire.at);
  insist(excuses.length <= unstarted.length, 'a job ends once', fire.at);
  for (const job of owed) {
    const isExcused = excuses.some((ending) => isTrue(history, ending, job));
    insist(isExcused, 'a fire is performed, or there is a true reason why not', fire.at);
  }
  for (const ending of excuses) {
    const fits = unstarted.some((job) => isTrue(history, ending, job));
    insist(fits, `the reason ${ending.reason} is true`, ending.at);
  }
}

function checkOutcome(history: History, fire: Fire) {
  if (!fire.outcome) return;
  const outcomes = history.endings.filter((e) => e.fire === fire).map(({ outcome }) => outcome);
  const ranked = ['errored', 'aborted', 'skipped', 'completed'] as const;
  const worst = ranked.find((outcome) => outcomes.includes(outcome)) ?? 'skipped';
  insist(fire.outcome === worst, 'a fire has the worst outcome of its runs', fire.at);
}

function checkEnding(history: History, run: Run) {
  const ending = endingOf(history, run);
  insist(ending, 'every run ends', run.startedAt);
  const { outcome, reason, at } = ending;
  if (reason) insist(isTrue(history, ending, run, run), `the reason ${reason} is true`, at);
  const isStopped = !!reason && reason !== 'no-value';
  insist(isStopped === (run.abortedAt !== NEVER), 'the signal aborts if the run is stopped', at);
  if (isStopped) return;

  insist(settledAt(run) < at, 'a run is in flight until its work has settled', at);
  insist(at < history.restAfter(settledAt(run)), 'a run ends when its work has', at);
  const direct = run.calls.filter((call) => !isTimed(call) && call.step.how !== 'catch');
  const uncaught = ownWork(run).filter(({ call }) => call?.step.how !== 'catch');
  const hasFailed =
    (run.error && !isNamed(run.error, 'EmptyError')) ||
    uncaught.some(({ error }) => error) ||
    direct.some(({ performed }) => !performed.length);
  // A timed call may fail at once if nobody is there to perform it.
  const mayHaveFailed =
    !run.rule.declared && run.calls.some((call) => isTimed(call) && !call.performed.length);
  const hasNoValue = uncaught.some(({ call, end }) => call && end === 'empty');
  if (hasFailed) insist(outcome === 'errored', 'a run that has failed is errored', at);
  else if (hasNoValue) insist(outcome !== 'completed', 'no value is no success', at);
  else if (!mayHaveFailed)
    insist(outcome === 'completed', 'a run that did its work is completed', at);
}

/** Whether the reason of an ending is true of a job. `run` is the job's, if it has started. */
function isTrue(history: History, { reason, at }: Ending, job: Job, run?: Run): boolean {
  const { fire, rule, panel } = job;
  // A cancel has to name a sharer too, but any other ending of the run that it shares is its own.
  const isShared = !run && rule.concurrency === 'share' && !reason?.startsWith('cancelled');
  const endsAlike = (other: Run) =>
    reason === 'shared' || endingOf(history, other)?.reason === reason;
  if (isShared && runsAhead(history, job).some(endsAlike)) return true;
  switch (reason) {
    case 'cancelled-by:handle':
    case 'cancelled-by:stop':
      return history.cancels.some((one) => one.reason === reason && one.at < at && names(one, job));
    case 'superseded-by-latest': {
      const mayGo =
        rule.concurrency === 'take-latest' || (rule.concurrency === 'keep-latest' && !run);
      const later = history.fires.filter((other) => isBetween(other.at, fire.at, at));
      const rivals = later.flatMap((other) => jobsOf(history, other, rule));
      return mayGo && rivals.some((rival) => shareKey(rival, job));
    }
    case 'concurrency-exhaust':
      return !run && rule.concurrency === 'exhaust' && runsAhead(history, job).length > 0;

    case 'missing-required-condition:draft':
      return (
        !run && rule.required && (rule.background || !ownersAtFire(history, job, 'draft').length)
      );
    case 'timeout':
      return !!run && rule.timeout && history.msBetween(run.startedAt, at) === TIMEOUT;
    case 'no-value':
      return !!run && ownWork(run).some(({ call, end }) => call && end === 'empty');
    case 'owner-left': {
      const mayStop = rule.abortable || !!run?.waits.some(({ on }) => on === 'waitFor');
      return !!run && !takesTurns(rule) && mayStop && formerOwners(run, at).length > 0;
    }
    case 'disposed': {
      const routes = rule.home === 'route' ? history.places.filter(isRoute) : [];
      const hasLeft = [...routes, ...(panel ? [panel] : [])].some(({ leftAt }) => leftAt < at);
      const wasGone = panel ? panel.leftAt < fire.at : !isProvided(history, rule, fire.at);
      return history.appEndedAt < at || wasGone || (isDisposable(rule) && hasLeft);
    }
    default:
      return false;
  }
}

/** The earlier runs that were there at the fire or after it. One that waits on an absent owner holds up nothing. */
function runsAhead(history: History, job: Job) {
  const lastRest = history.restBefore(job.fire.at);
  return history.runs.filter(
    (run) =>
      shareKey(run, job) &&
      run.fire.at < job.fire.at &&
      job.fire.at < (endingOf(history, run)?.at ?? NEVER) &&
      !(
        absentOwners(run, lastRest).length &&
        absentOwners(run, history.restAfter(job.fire.at)).length
      ),
  );
}
