// Runs start in the order of their fires, under their policy and limit, and as soon as those allow.
import type { History, Moment, Place, Run } from '../history';
import { PATIENCE } from '../story';
import {
  askedOwners,
  formerOwners,
  hasTriedPatience,
  insist,
  isBetween,
  isInFlight,
  isOpen,
  ownWork,
  performerOf,
  shareKey,
  takesTurns,
} from './terms';

export function checkPolicies(history: History) {
  for (const run of history.runs) {
    const earlier = history.runs.filter(
      (other) => other.startedAt < run.startedAt && shareKey(other, run),
    );
    const isInOrder = earlier.every(({ fire }) => fire.at < run.fire.at);
    insist(isInOrder, 'runs start in the order of their fires', run.startedAt);
    checkRoom(history, run, earlier);
    checkPromptness(history, run, earlier);
  }
}

function checkRoom(history: History, { rule, startedAt }: Run, earlier: Run[]) {
  if (rule.concurrency === 'take-every') return;
  const mayStepAside = (other: Run) =>
    takesTurns(rule)
      ? hasTriedPatience(history, other, startedAt)
      : rule.concurrency !== 'take-latest' && formerOwners(other, startedAt).length > 0;
  const holders = earlier.filter((other) => isInFlight(other, startedAt) && !mayStepAside(other));
  insist(
    holders.length < rule.limit,
    `a run starts only when ${rule.concurrency} has room`,
    startedAt,
  );
}

function checkPromptness(history: History, { rule, fire, startedAt }: Run, earlier: Run[]) {
  const rests = history.rests.filter((rest) => isBetween(rest, fire.at, startedAt));
  for (const rest of rests) {
    const longAgo = rests.filter((other) => history.msBetween(other, rest) >= PATIENCE).at(-1);
    const hasHadItsTime = (other: Run) =>
      longAgo !== undefined &&
      waitsOnAbsent(other, longAgo, fire.at).some((wait) => isOpen(wait, rest));
    const holders = earlier.filter((other) => isInFlight(other, rest) && !hasHadItsTime(other));
    // Under `exhaust`, an event that a run itself fires waits for that run. Under `share`,
    // a fire runs after all if the run that it was sharing steps aside.
    const isOwn = rule.concurrency === 'exhaust' && fire.during?.rule === rule;
    const mayWait = takesTurns(rule) || isOwn || rule.concurrency === 'share';
    insist(mayWait && holders.length >= rule.limit, 'a run waits only for its turn', rest);
  }
}

/** The calls and `waitFor`s in which a run waits, at a moment, on an owner who had left by another. */
function waitsOnAbsent(run: Run, at: Moment, leftBy: Moment) {
  const hadLeft = (owner: Place | undefined) => !!owner && owner.leftAt < leftBy;
  const calls = ownWork(run).filter(({ call }) => hadLeft(performerOf(call)));
  const waits = askedOwners(run, at).some(hadLeft) ? run.waits : [];
  return [...calls, ...waits.filter(({ on }) => on === 'waitFor')].filter((one) => isOpen(one, at));
}
