// A debounced call goes out on time, or early when its page goes, unless a later call or a cancel takes its place.
import {
  isRoute,
  lineOf,
  NEVER,
  type Call,
  type Fire,
  type History,
  type Moment,
  type Place,
} from '../history';
import { DELAY, TIMEOUT } from '../story';
import { duty } from './aborts';
import { servers } from './owners';
import {
  hasTriedPatience,
  insist,
  isBetween,
  isDisposable,
  isOpen,
  isProvided,
  isTimed,
  names,
  shareKey,
} from './terms';

/** A fire by a handler's context counts as made by whoever made that run's. */
const firstFirer = ({ by, cause }: Fire): Place | undefined =>
  cause ? firstFirer(cause.fire) : by;

const sentAt = (call: Call) => call.performed[0]?.at ?? NEVER;

/** A call on an aborted handler's way out is held back until that has left. */
const madeAt = (call: Call) =>
  call.at > call.run.abortedAt && !isTimed(call) && call.performed.length ? sentAt(call) : call.at;

export function checkTimedCalls(history: History) {
  const made = history.calls.filter((call) => duty(history, call) !== 'never');
  for (const call of made.filter(isTimed)) {
    const peers = made.filter((other) => other !== call && shareKey(other.run, call.run));
    if (call.performed.length) checkSent(history, call, peers);
    if (call.at < call.run.abortedAt) checkNotLost(history, call, peers);
  }
}

function checkSent(history: History, call: Call, peers: Call[]) {
  const { run, at } = call;
  const sent = sentAt(call);
  const isHurried =
    history.pagehides.some((hidden) => hidden < sent) ||
    history.places.some(({ leftAt }) => isBetween(leftAt, run.fire.at, sent)) ||
    [run.fire.at, at].some((moment) => !isProvided(history, run.rule, moment)) ||
    (run.panel?.leftAt ?? NEVER) < at ||
    !!run.fire.cause ||
    peers.some((other) => isBetween(other.at, at, sent) && isForAnother(history, call, other)) ||
    history.appEndedAt < sent;
  // What an aborted handler does on its way out is owed, whatever its rule.
  const mayBeEarly = isHurried && (!isDisposable(run.rule) || at > run.abortedAt);
  insist(mayBeEarly || history.msBetween(at, sent) >= DELAY, 'a debounce waits', sent);
  if (at > run.abortedAt) return;

  const isOvertaken = peers.some((other) => other.at > at && sentAt(other) < sent);
  insist(!isOvertaken, 'an older call never lands on a newer one', sent);
  // It can't wait for its turn if a direct call would overtake it, or there is no time left.
  const isPushed =
    history.appEndedAt < sent ||
    peers.some((other) => !isTimed(other) && isBetween(other.at, at, sent)) ||
    // It runs the fires that wait, so it may come just before the call.
    history.pagehides.some((hidden) => isBetween(hidden, history.restBefore(at), sent));
  if (!isDisposable(run.rule) && !isPushed) {
    insist(!isBehind(history, peers, sent), 'owed timed calls go one at a time', sent);
  }
  const isCancelled = history.cancels.some(
    (cancel) =>
      names(cancel, run) &&
      isProvided(history, run.rule, cancel.at) &&
      at < cancel.at &&
      history.restAfter(cancel.at) < sent,
  );
  insist(!isCancelled, 'a cancel drops the waiting calls', sent);
}

/** A call that another owner is to perform doesn't replace one, and sends it instead. */
function isForAnother(history: History, call: Call, other: Call) {
  const performers = [call, other].flatMap(({ run, at }) => servers(history, run, 'save', at));
  return new Set(performers).size > 1;
}

/** At the first rest at which it is due and nothing is ahead of it, it has gone out or has been done away with. */
function checkNotLost(history: History, call: Call, peers: Call[]) {
  const { run, at } = call;
  const { rule, fire } = run;
  const hurriedAt = isDisposable(rule) ? NEVER : firstFlush(history, call);
  const deadline = history.rests.find(
    (rest) =>
      rest > at &&
      (rest > hurriedAt || history.msBetween(at, rest) >= DELAY) &&
      (isDisposable(rule) || !mayBeBehind(history, peers, rest)),
  );
  if (deadline === undefined || sentAt(call) < deadline) return;

  // The call of a firer who has left may be another row's, so only that firer's next replaces it.
  const replaces = (other: Call) =>
    isBetween(madeAt(other), at, deadline) &&
    (isDisposable(rule) ||
      firstFirer(other.run.fire) === fire.by ||
      other.at < (fire.by?.leftAt ?? NEVER));
  const isDropped =
    isDisposable(rule) &&
    (history.appEndedAt < deadline ||
      !isProvided(history, rule, at) ||
      (run.panel?.leftAt ?? NEVER) < deadline ||
      history.places.some(({ leftAt }) => isBetween(leftAt, fire.at, deadline)));
  const isExcused =
    isDropped ||
    peers.some(replaces) ||
    history.cancels.some((cancel) => cancel.at < deadline && names(cancel, run)) ||
    (!rule.declared && servers(history, run, 'save', at).includes(undefined));
  insist(isExcused, 'a debounced call is not lost', at);
}

/** The first moment after a call at which the page, its firer, its performer or its home went. */
function firstFlush(history: History, { run, at }: Call) {
  const { fire, rule, panel } = run;
  const performers = servers(history, run, 'save', at);
  const provider = rule.home === 'route' ? lineOf(fire.by).find(isRoute) : undefined;
  const places = [fire.by, panel, provider, performers.length === 1 ? performers[0] : undefined];
  const moments = [
    ...history.pagehides,
    history.appEndedAt,
    ...places.map((one) => one?.leftAt ?? NEVER),
  ];
  return Math.min(...moments.filter((moment) => moment > at));
}

const openTimedWork = (history: History, peers: Call[], at: Moment) =>
  history.work.filter(
    (work) => isTimed(work.call) && peers.includes(work.call!) && isOpen(work, at),
  );

function mayBeBehind(history: History, peers: Call[], at: Moment) {
  return openTimedWork(history, peers, at).length > 0;
}

/** Whether a timed call of the same key is in flight, and hasn't been cancelled, timed out or given up on. */
function isBehind(history: History, peers: Call[], at: Moment) {
  return openTimedWork(history, peers, at).some(
    ({ run, from }) =>
      !hasTriedPatience(history, run, at) &&
      !(run.rule.timeout && history.msBetween(from, at) >= TIMEOUT) &&
      !history.cancels.some((cancel) => cancel.at < at && names(cancel, run)),
  );
}
