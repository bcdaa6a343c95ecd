// What should stop a run does, and an abort stops all that the run started.
import { NEVER, type Call, type History, type Moment, type Run } from '../history';
import { TIMEOUT } from '../story';
import { servers } from './owners';
import {
  absentOwners,
  doneAt,
  endingOf,
  insist,
  isBetween,
  isDisposable,
  isInFlight,
  isNamed,
  isProvided,
  isTimed,
  names,
  ownWork,
  shareKey,
  takesTurns,
} from './terms';

export function checkAborts(history: History) {
  for (const run of history.runs) {
    checkCancels(history, run);
    for (const rest of history.rests.filter((at) => isInFlight(run, at)))
      checkRightToGoOn(history, run, rest);
    checkWork(history, run);
    for (const call of run.calls) checkCall(history, call);
  }
}

function checkCancels(history: History, run: Run) {
  for (const cancel of history.cancels.filter((one) => names(one, run))) {
    // A rule that nothing provides any more has no handle, and need not hear events.
    if (!isProvided(history, run.rule, cancel.at)) continue;
    insist(doneAt(run) < history.restAfter(cancel.at), 'a cancel stops what it names', cancel.at);
    if (cancel.rule) insist(run.startedAt < cancel.at, 'a cancelled fire starts no run', cancel.at);
  }
}

function checkRightToGoOn(history: History, run: Run, rest: Moment) {
  const { rule, panel, startedAt } = run;
  const isLate = rule.timeout && history.msBetween(startedAt, rest) >= TIMEOUT;
  insist(!isLate, 'a run ends at its timeout', rest);
  const isHomeless = (panel?.leftAt ?? NEVER) < rest || !isProvided(history, rule, rest);
  insist(!(isDisposable(rule) && isHomeless), 'disposable work ends with its home', rest);
  const isAbandoned = rule.abortable && !takesTurns(rule) && absentOwners(run, rest).length > 0;
  insist(!isAbandoned, 'an abortable action ends with its owner', rest);
  insist(rest < history.appEndedAt, 'no run outlives the app', rest);
}

function checkWork(history: History, run: Run) {
  const { abortedAt } = run;
  for (const { isObservable, subscriptions, signal, end, from, to } of ownWork(run)) {
    const isCutShort = abortedAt < to && abortedAt !== NEVER;
    insist(subscriptions <= 1, 'an Observable is subscribed to once', from);
    if (isObservable && !subscriptions) insist(isCutShort, 'an Observable is subscribed to', from);
    if (end === 'unsubscribed')
      insist(abortedAt < history.restAfter(to), 'only an abort unsubscribes', to);
    if (!isCutShort) continue;
    const isStopped = !subscriptions || to < history.restAfter(Math.max(abortedAt, from));
    insist(isStopped, "an aborted run's Observables are unsubscribed", abortedAt);
    insist(signal?.aborted ?? true, "an abortable action's signal aborts with its run", abortedAt);
  }
  for (const { on, from, to } of run.waits) {
    // A handler that has swallowed the abort may be left suspended.
    if (on === 'pause' || !isBetween(abortedAt, from, to)) continue;
    insist(to < history.restAfter(abortedAt), 'what an aborted handler awaits rejects', abortedAt);
  }
}

function checkCall(history: History, call: Call) {
  const { run, performed, at } = call;
  const due = duty(history, call);
  insist(performed.length <= 1, 'a call is performed once', at);
  if (due === 'never') insist(!performed.length, "an aborted run's calls are not performed", at);
  if (due !== 'must' || isTimed(call)) return;
  // A waiting call that it sends ahead of itself may fail, and the report of that destroy a newcomer.
  const sendsAhead = history.calls.some(
    (other) => other !== call && other.performed[0]?.at === at + 1,
  );
  const moments = sendsAhead ? [at, history.restAfter(at)] : [at];
  const mayFindNobody =
    !run.rule.declared &&
    moments.some((moment) => servers(history, run, 'save', moment).includes(undefined));
  insist(performed.length || mayFindNobody, `a call from the ${call.from} is performed`, at);
}

/** Whether a call is to be performed. After an abort, only a handler's way out and its listeners count. */
export function duty(history: History, { run, from, at }: Call): 'must' | 'may' | 'never' {
  if (history.appEndedAt < at) return 'may';
  if (at < run.abortedAt || from === 'listener') return 'must';

  const isAbort = (error: unknown) =>
    isNamed(error, 'AbortError') || isNamed(error, 'TimeoutError');
  const told = run.waits.find(({ error }) => isAbort(error));
  const isTimeout = endingOf(history, run)?.reason === 'timeout';
  if (run.waits.some((wait) => wait.from > at)) return 'never';
  if (!isTimeout && !isAbort(run.error)) return 'never';
  if (!told || told !== run.waits.at(-1)) return 'may';

  const newer = history.runs.filter((other) => other.fire.at > run.fire.at && shareKey(other, run));
  const rest = history.restAfter(at);
  if (newer.some((other) => other.startedAt < at && isInFlight(other, rest))) return 'never';
  return newer.some(({ startedAt }) => startedAt < rest) || told.from > run.abortedAt
    ? 'may'
    : 'must';
}
