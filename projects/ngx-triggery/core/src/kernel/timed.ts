// Debounced, throttled and deferred calls. Each waits and goes out in a small run of its own, so it shares
// errors, aborts, order and stability with all runs. No clock is read, only timers set.
import { Subscription } from 'rxjs';
import type { TimingOptions } from '../model/handler';
import { addUnder } from '../util/maps';
import { Call } from './call';
import { sendAtOnce, watchPage } from './hiding';
import { portFor } from './lookup';
import type { Run } from './run';
import { SUPERSEDED } from './turns';

export interface TimedCall extends TimingOptions {
  readonly timing: 'debounce' | 'throttle' | 'defer';
  readonly ms: number;
  readonly name: string;
  readonly payload: unknown;
}

export function callLater(maker: Run, call: TimedCall): void {
  const { timing, ms, name, payload, key, trailing } = call;
  const { instance, rule, engine, isOwed } = maker;
  const isThrottle = timing === 'throttle';
  const port = portFor(maker, 'action', name);
  const slot = slotOf(maker, name, key, timing, ms);
  const windowSlot = `window${slot}`;
  instance.timers ??= new Map();
  const { timers } = instance;
  const isInWindow = timers.has(windowSlot);
  const isDropped = (isInWindow && !trailing) || rule.enabledAt === Infinity || maker.isDisposed;
  const run = isDropped ? undefined : maker.carrier();
  engine.records?.next({ type: 'timed', run: maker, call, carrier: run });
  if (!run) return;

  /** Makes a run wait in a slot until it is sent or aborted. Returns what is closed then. */
  const wait = (waiter: Run, place: string, then: () => void): Subscription => {
    const waiting = new Subscription(addUnder(timers, place, waiter));
    waiting.add(() => (waiter.send = undefined));
    waiter.send = () => {
      waiting.unsubscribe();
      waiter.attempt(then);
    };
    waiter.teardown.add(waiting);
    waiter.list();
    if (waiter !== run || !isThrottle) waiting.add(engine.scheduler.timer(waiter.send, ms));
    return waiting;
  };
  const openWindow = (): void => {
    const window = maker.carrier();
    wait(window, windowSlot, () => {
      window.skip('throttled');
      timers.get(slot)?.forEach((due) => due.send?.());
    });
  };

  const stopsEarlier = port?.isAbortable || maker.trigger.actions.get(name)?.isAbortable;
  run.policy = maker.trigger.isOwed ? 'queue' : stopsEarlier ? 'take-latest' : 'take-every';
  run.turnKey = slotOf(maker, name, key);
  run.flushes = timing !== 'defer' && (call.flush ?? isOwed);
  run.isOwed ||= run.flushes;
  run.port = port;
  run.handler = () => new Call(run, name, payload).perform();
  if (timing !== 'defer') {
    timers.get(slot)?.forEach((earlier) => giveWay(earlier, maker, name));
    run.teardown.add(addUnder(timers, slotOf(maker, name), run));
  }
  const waiting = wait(run, slot, () => {
    if (isThrottle && !timers.has(windowSlot)) openWindow();
    run.takeTurn();
  });
  if (run.flushes) {
    waiting.add(run.fire.firer?.whenGone(() => run.leave()));
    run.teardown.add(engine.host.inBackground(() => watchPage(run)));
  }
  port?.watchTimer?.(run, waiting);
  if (isThrottle && !isInWindow) run.send?.();
}

/** A direct call is newer than the timed calls of its action that wait, so none of them may go out after it. */
export function makeWay(maker: Run, name: string): void {
  const { timers } = maker.instance;
  if (!timers?.size) return;
  for (const earlier of timers.get(slotOf(maker, name)) ?? []) {
    // One with a key of its own may be about something else.
    if (earlier.turnKey === slotOf(maker, name, undefined)) giveWay(earlier, maker, name);
    sendAtOnce(earlier);
  }
}

/** A call that hasn't gone out is replaced, unless it is another's last word. */
function giveWay(earlier: Run, newer: Run, name: string): void {
  const port = portFor(newer, 'action', name);
  const { firer } = earlier.fire;
  const hasLeft = firer?.leftAt && firer !== newer.fire.firer;
  const isAnothers = hasLeft || earlier.port !== port || earlier.provider !== newer.provider;
  if (earlier.flushes && isAnothers) earlier.send?.();
  else if (!earlier.hasStarted) earlier.abort(SUPERSEDED);
}

function slotOf({ key }: Run, ...parts: unknown[]): string {
  return JSON.stringify([key, ...parts]);
}
