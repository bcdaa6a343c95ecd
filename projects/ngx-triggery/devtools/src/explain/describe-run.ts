import type { EndedRunFacts, RunFacts, TriggerFacts } from '../diagnosis/facts';
import { printError, printInline } from '../values/print';
import { withoutStop } from './describe-story';
import { setbackOf } from './setbacks';
import { causeOf, countOf, listOf } from './words';

/**
 * How a run ended and what to do about it, one finding an item.
 *
 * @param subject What to call the run.
 * @param trigger Its trigger's present state, unless that has gone.
 */
export function describeRun(
  subject: string,
  run: EndedRunFacts,
  trigger: TriggerFacts | undefined,
): string[] {
  const { outcome, reason } = run.snapshot;
  const place = run.story?.scopeName ? ` in ${run.story.scopeName}` : '';
  const start = `${subject}, for ${causeOf(run.snapshot)}${place},`;
  const troubles = describeTroubles(run, trigger);
  if (reason === 'shared' && run.traits.isInOutbox)
    return [`${start} was completed by another tab.`];
  if (reason === 'shared') {
    return [`${start} started nothing: it shared the run in flight, which ${outcome}.`];
  }
  if (reason === 'timeout') {
    return [`${start} timed out. Look at what it waited for, or raise "timeout".`, ...troubles];
  }
  const attempts = run.story?.lastAttempt?.nth ?? 0;
  const after = attempts > 1 ? ` after ${countOf(attempts, 'attempt')}` : '';
  if (outcome === 'errored') return [`${start} ended in an error${after}.`, ...troubles];
  if (outcome !== 'completed') return [`${start} was ${outcome}: ${whyStopped(run)}`, ...troubles];
  const caught = run.failure ? undefined : setbackOf(run);
  const called = run.executed.length ? ` and called ${listOf(run.executed)}` : '';
  if (caught) {
    const what = caught.helper ? caught.what : `the action "${caught.what}"`;
    const failed = `${what} failed with ${withoutStop(printError(caught.error))}`;
    return [`${start} completed${called}, but ${failed}. The handler caught that.`, ...troubles];
  }
  // A task has no actions to miss.
  if (run.traits.isTask || (after && !called)) return [`${start} completed${after}.`, ...troubles];
  if (called) {
    // A timed call can fail after its run has completed.
    const later = run.failure ? ', but a call failed afterwards' : '';
    return [`${start} completed${after}${called}${later}.`, ...troubles];
  }
  const hint = troubles.length || trigger?.timed.length || didMore(run) ? '' : ` ${whyIdle(run)}`;
  return [`${start} completed, and no action went out.${hint}`, ...troubles];
}

/** Whether it gave a result, fired an event or made a call that didn't go out. */
function didMore({ story }: RunFacts): boolean {
  return (
    story?.result !== undefined ||
    !!story?.steps.some(({ kind }) => kind === 'call' || kind === 'fire')
  );
}

/** What went wrong inside a run, whether or not it has ended. */
export function describeTroubles(run: RunFacts, trigger: TriggerFacts | undefined): string[] {
  const findings = [
    ...run.missed.map((name) => describeMiss(name, trigger)),
    ...run.left.map(
      (name) =>
        `It reached for "${name}" after that action's reactor had left, as it does with its page or scope.`,
    ),
    ...run.dropped.map((name) => `Its call of "${name}" came after the abort, and was dropped.`),
  ];
  if (!run.failure) return findings;
  const { error, actionName } = run.failure;
  const what = actionName === undefined ? 'It' : `The action "${actionName}"`;
  const failed = `${what} failed with ${withoutStop(printError(error))}.`;
  // The library's own messages say what to do.
  if (failed.includes('[ngx-triggery]')) return [failed, ...findings];
  // To catch it would complete the run, and so lose the write.
  if (trigger?.isInOutbox) {
    return [`${failed} Its outbox keeps a failed run, to be retried or discarded.`, ...findings];
  }
  const inHandler = trigger?.isTask
    ? 'in the handler'
    : 'in the handler, or the getter or middleware that threw';
  const where =
    actionName === undefined
      ? inHandler
      : 'inside its reactor, or where the handler awaits the call';
  return [`${failed} Fix that, or catch it ${where}.`, ...findings];
}

function describeMiss(name: string, trigger: TriggerFacts | undefined): string {
  const start = `The handler reached for the action "${name}"`;
  if (!trigger?.performed.includes(name)) {
    return `${start}, and nobody performs it. Register it with injectAction(), and if a service does that, create the service with provideReactors().`;
  }
  return trigger.scopeInstances
    ? `${start}, and nobody performed it in that scope instance at that time. Register it in each instance, before the event fires.`
    : `${start}, and nobody performed it at that time. It has a reactor now: register that before the event fires.`;
}

function whyIdle({ snapshot: { snapshotKeys } }: EndedRunFacts): string {
  const read = snapshotKeys.length ? `It read ${listOf(snapshotKeys)}. ` : '';
  return `${read}If you expected an action, look at the handler's checks, and at any debounce or throttle.`;
}

function whyStopped(run: EndedRunFacts): string {
  const reason = run.snapshot.reason ?? '';
  const [kind = ''] = reason.split(':');
  const detail = reason.slice(kind.length + 1);
  const { isTask, debounces, isInOutbox } = run.traits;
  const key = isTask ? 'key' : 'concurrencyKey';
  switch (kind) {
    case 'missing-required-condition': {
      const read = run.story?.conditions.find(({ name }) => name === detail);
      if (read?.state === 'given') {
        return `the required condition "${detail}" was ${printInline(read.value)}. Fire once it has a value, or take it out of "required".`;
      }
      if (!read) {
        return `the required condition "${detail}" had no value. Something must give one before the event fires.`;
      }
      return `the required condition "${detail}" was missing. Something must register it before the event fires.`;
    }
    case 'disabled':
      return 'the trigger was disabled at that time. Enable it before the event fires.';
    case 'cancelled':
      return `middleware cancelled the event, with the reason "${detail}". Look at its onFire hook.`;
    case 'concurrency-exhaust':
      return `an earlier run was still in flight, and the concurrency is 'exhaust'. To run both, use 'queue', 'take-every' or a ${key}.`;
    case 'superseded-by-latest':
      if (debounces && run.story?.startedAt === undefined) {
        return 'a newer run of its key took its place, as "debounce" lets one do.';
      }
      return `a newer run superseded it, as 'take-latest' and 'keep-latest' let one do. If each run must finish, use 'queue', 'take-every' or a ${key}.`;
    case 'when':
      return 'its "when" turned the event down. If it should have run, check "when" against the payload and the conditions that it read.';
    case 'cancelled-by':
      if (detail === 'outbox' && isInOutbox)
        return 'it was discarded from its outbox, here or in another tab.';
      if (detail !== 'handle')
        return `the event "${detail}", which is in its "cancelOn", was fired.`;
      return `cancel() was called on ${isTask ? 'the task or its lane' : 'its handle or its status'}.`;
    case 'handed-over':
      return 'its outbox took it back, to give it to another tab or rule. Nothing is lost.';
    case 'session-ended':
      if (isInOutbox) return 'its user signed out. It stays in its outbox until they are back.';
      return 'an event in the "endsOn" of withSession() was fired. To leave this rule alone, give it outlivesSession: true.';
    case 'owner-left':
      return 'it waited for an owner that had left. Work that must outlive a component belongs in a service.';
    case 'no-value':
      return `${isTask ? 'its' : "an action's"} Observable ended with no value. If that is fine, add defaultIfEmpty(undefined) to it.`;
    case 'cascade-overflow':
      return 'its chain of fires went on without letting a timer run. Give the chain an end, or wait on a timer between its steps.';
    case 'queue-full':
      return 'the queue was full. Look for a run or an action that never settles, or raise maxQueued.';
    case 'disposed':
      return `${isTask ? 'its owner was destroyed' : 'its trigger or scope instance was disposed, or its provider left'}. To let a run finish when its page closes, use a policy such as 'queue'.`;
    case 'replaced':
      return 'another definition with that id replaced the trigger. Unless this was a hot reload, give each trigger its own id.';
    default:
      return `${reason}.`;
  }
}
