import type { Call } from '../history';
import { instant, overlap, surely, type Span } from '../life';
import { insist, REACTORS, type Model } from '../model';
import { DELAY } from '../scenario';

const FAMILY: Record<string, string> = { flush: 'debounce', trailing: 'throttle' };
const familyOf = ({ step }: Call) => FAMILY[step.via] ?? step.via;

/** Checks a timed or queued call. `peers` are all the calls that its instance made. */
export function checkLaterCall(model: Model, call: Call, peers: Call[], maxQueued: number) {
  const family = peers.filter((other) => familyOf(other) === familyOf(call));
  if (call.step.via === 'queue') checkQueued(model, call, family, maxQueued);
  else if (call.deliveries.length) checkSent(model, call, family);
  else checkUnsent(model, call, family);
}

const isDisabledIn = ({ run }: Call, span: Span) =>
  run.definition.slot.disabled.some((off) => overlap(off, span));

/** Its instance and one of its reactors are there for all of the span. */
function isAwaited(model: Model, call: Call, span: Span) {
  return (
    surely(model.lifeOf(call.run), span) &&
    model.reactorsOf(call).some((port) => surely(model.lifeOf(port), span))
  );
}

function checkSent(model: Model, call: Call, family: Call[]) {
  const { from, time } = call.deliveries[0]!;
  const { via } = call.step;
  const waiting = { from: call.from, to: from };
  const isFlushed = via === 'flush' && model.history.endings.some((e) => overlap(e, instant(from)));
  const isLeading = familyOf(call) === 'throttle' && from < call.to;
  const isOnTime = via === 'trailing' ? time <= call.time + DELAY : time === call.time + DELAY;
  insist(isFlushed || isLeading || (via !== 'throttle' && isOnTime), 'it goes on time', from);
  insist(from < model.lifeOf(call.run).end.to, 'timers end with their instance', from);
  insist(!isDisabledIn(call, waiting), 'timers end on disable', from);

  for (const other of family.filter((other) => other !== call)) {
    if (familyOf(call) === 'debounce') {
      const isNewer = call.from < other.from && other.to < from && isAwaited(model, other, other);
      insist(!isNewer, 'a debounce sends its last call only', from);
    }
    const sent = other.deliveries[0];
    if (familyOf(call) === 'throttle' && sent && sent.from < from) {
      const isReset = isDisabledIn(call, { from: sent.from, to: from });
      insist(isReset || time >= sent.time + DELAY, 'a throttle sends once a window', from);
    }
  }
}

function checkUnsent(model: Model, call: Call, family: Call[]) {
  const { history } = model;
  const { run, from, step } = call;
  const isFirstInWindow = !family.some((o) => o.from < from && o.time >= call.time - 2 * DELAY);
  const due = history.drains.find(({ time }) => time >= call.time + DELAY)?.to ?? Infinity;
  let span = { from, to: familyOf(call) === 'throttle' && isFirstInWindow ? call.to : due };
  if (step.via === 'throttle' && !isFirstInWindow) return;
  if (call.onAbort && run.returnedAt > model.abortOf(run)) return;

  if (step.via === 'flush' && !isAwaited(model, call, span) && isAwaited(model, call, call)) {
    // It is owed when its scope or its last reactor leaves, but not when its trigger does.
    const reactors = model.reactorsOf(call).map((port) => model.lifeOf(port).end);
    const last = reactors.reduce((a, b) => (a.from > b.from ? a : b));
    const { end } = model.lifeOf(run);
    span = { from, to: (end.from < last.from ? end : last).to };
    const hasHeir = model.portsOf(run, REACTORS, span).some(({ start }) => start.from > from);
    if (hasHeir || !surely(model.lifeOf({ definition: run.definition }), span)) return;
  } else if (!isAwaited(model, call, span)) return;

  const isReplaced = step.via !== 'defer' && family.some((o) => from < o.from && o.from < span.to);
  insist(isReplaced || isDisabledIn(call, span), 'a timed call is not lost', from);
}

function checkQueued(model: Model, call: Call, family: Call[], maxQueued: number) {
  const { run, from } = call;
  const earlier = family.filter((other) => other.from < from).flatMap((o) => o.deliveries);
  const freed = Math.max(from, ...earlier.map(({ to }) => to));
  const sent = call.deliveries[0];
  if (sent) {
    insist(freed < sent.from, 'queued calls go one at a time, in order', from);
    insist(sent.from < model.restAfter(freed), 'a free action queue goes on', from);
    insist(sent.from < model.lifeOf(run).end.to, 'queued calls end with their instance', from);
    return;
  }
  if (call.onAbort && run.returnedAt > model.abortOf(run)) return;
  const mayWait = model.history.calls.filter(
    (other) =>
      other.step.via === 'queue' &&
      other.run.definition === run.definition &&
      other.from < from &&
      (other.deliveries[0]?.from ?? Infinity) > from,
  );
  const span = { from, to: model.restAfter(freed) };
  insist(mayWait.length >= maxQueued || !isAwaited(model, call, span), 'it is not lost', from);
}
