// What waits on a timer: debounced fires, and timed calls. A call goes out in a small run of its own, so it
// shares errors, aborts, order and stability with all runs. No clock is read, only timers set.
import { Subscription } from 'rxjs';
import type { TimingOptions } from '../model/handler';
import { addUnder } from '../util/maps';
import { Call } from './call';
import { sendAtOnce, watchPage } from './hiding';
import { portFor } from './lookup';
import type { Run } from './run';
import { SUPERSEDED } from './turns';

declare const ngServerMode: unknown;

export interface TimedCall extends TimingOptions {
  readonly timing: 'debounce' | 'throttle' | 'defer';
  readonly ms: number;
  readonly name: string;
  readonly payload: unknown;
}

/** Makes a run wait before its policy applies, in place of the one of its key that waits. */
export function debounceRun(run: Run, ms: number): void {
  const slot = slotOf(run);
  const stale = run.policy === 'take-latest' ? run.instance.turns.get(run.key)?.running : undefined;
  timersOf(run)
    .get(slot)
    ?.forEach((earlier) => giveWay(earlier, run, ''));
  stale?.forEach((other) => other.abort(SUPERSEDED));
  // What those did as they were aborted may have cancelled this one.
  if (run.result) return;
  run.flushes = run.isOwed;
  const takeTurn = (): void => run.takeTurn();
  if (typeof ngServerMode !== 'undefined' && ngServerMode) {
    // Nobody types on a server, and its render must not go without the data.
    waitIn(run, slot, 0, takeTurn).add(run.load.add('excuses', -1));
  } else {
    waitIn(run, slot, ms, takeTurn);
  }
}

export function callLater(maker: Run, call: TimedCall): void {
  const { timing, ms, name, payload, key, trailing } = call;
  const { rule, engine, isOwed } = maker;
  const isThrottle = timing === 'throttle';
  const port = portFor(maker, 'action', name);
  const slot = slotOf(maker, name, key, timing, ms);
  const windowSlot = slotOf(maker, slot, timing);
  const timers = timersOf(maker);
  const isInWindow = timers.has(windowSlot);
  const isDropped = (isInWindow && !trailing) || rule.enabledAt === Infinity || maker.isDisposed;
  const run = isDropped ? undefined : maker.carrier();
  engine.records?.next({ type: 'timed', run: maker, call, carrier: run });
  if (!run) return;

  const openWindow = (): void => {
    const window = maker.carrier();
    waitIn(window, windowSlot, ms, () => {
      window.skip('throttled');
      timers.get(slot)?.forEach((due) => due.sendNow?.());
    });
  };

  const stopsEarlier = port?.isAbortable || maker.trigger.actions.get(name)?.isAbortable;
  run.policy = maker.trigger.isOwed ? 'queue' : stopsEarlier ? 'take-latest' : 'take-every';
  run.turnKey = slotOf(maker, name, key);
  run.flushes = timing !== 'defer' && (call.flush ?? isOwed);
  run.isOwed ||= run.flushes;
  run.port = port;
  run.handler = () => new Call(run, name, payload).perform();
  if (timing !== 'defer') timers.get(slot)?.forEach((earlier) => giveWay(earlier, maker, name));
  // A throttled call waits for the window, and not for a timer of its own.
  const waiting = waitIn(run, slot, isThrottle ? undefined : ms, () => {
    if (isThrottle && !timers.has(windowSlot)) openWindow();
    run.takeTurn();
  });
  port?.watchTimer?.(run, waiting);
  if (isThrottle && !isInWindow) run.sendNow?.();
  // Only if it has to wait, since a large Map gets slow when one of its keys comes and goes.
  if (timing !== 'defer' && !run.hasStarted) {
    run.teardown.add(addUnder(timers, slotOf(maker, name), run));
  }
}

/** A direct call is newer than the timed calls of its action that wait, so none of them may go out after it. */
export function makeWay(maker: Run, name: string): void {
  const { timers } = maker.instance;
  for (const earlier of timers?.get(slotOf(maker, name)) ?? []) {
    // One with a key of its own may be about something else.
    if (earlier.turnKey === slotOf(maker, name, undefined)) giveWay(earlier, maker, name);
    sendAtOnce(earlier);
  }
}

/** A call that hasn't gone out is replaced, unless it is another's last word. */
function giveWay(earlier: Run, newer: Run, name: string): void {
  const port = portFor(newer, 'action', name);
  const { provider } = earlier;
  const { firer } = earlier.fire;
  const hasFirerLeft = firer?.leftAt && firer !== newer.fire.firer;
  const hasProviderLeft = provider?.leftAt && provider !== newer.provider;
  const isAnothers = hasFirerLeft || hasProviderLeft || earlier.port !== port;
  if (earlier.flushes && isAnothers) earlier.sendNow?.();
  else if (!earlier.hasStarted) earlier.abort(SUPERSEDED);
}

/** Makes a run wait in a slot until it is sent or aborted. Returns what is closed then. */
function waitIn(run: Run, slot: string, ms: number | undefined, then: () => void): Subscription {
  const { engine, fire, teardown } = run;
  const waiting = new Subscription(addUnder(timersOf(run), slot, run));
  waiting.add(() => (run.sendNow = undefined));
  run.sendNow = () => {
    waiting.unsubscribe();
    run.attempt(then);
  };
  teardown.add(waiting);
  run.enlist();
  if (ms !== undefined) waiting.add(engine.scheduler.setTimer(run.sendNow, ms));
  if (run.flushes) {
    waiting.add(fire.firer?.whenGone(() => run.leave()));
    teardown.add(engine.host.inBackground(() => watchPage(run)));
  }
  return waiting;
}

function timersOf({ instance }: Run): Map<string, Set<Run>> {
  instance.timers ??= new Map();
  return instance.timers;
}

function slotOf({ key }: Run, ...parts: unknown[]): string {
  return JSON.stringify([key, ...parts]);
}
