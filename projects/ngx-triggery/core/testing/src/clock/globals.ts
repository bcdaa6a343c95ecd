import { ɵinvalid } from 'ngx-triggery/core';
import type { Clock, Timer } from './clock';
import { NodeTimeout } from './node-timeout';

type Callback = (...args: unknown[]) => unknown;
type Fake = (real: Callback, ...args: unknown[]) => unknown;

/** The part of zone.js that is used, where it is loaded. */
declare const Zone: { current: { run(work: () => unknown): unknown } } | undefined;

const MAX_DELAY = 2 ** 31 - 1;

// Above every real id, and shared by all clocks, so that a handle left from another clock clears nothing.
let lastId = 2 ** 31;

/** Points the timer functions and `Date.now` at `clock`. Returns the function that puts them back. */
export function replaceGlobals(clock: Clock): () => void {
  const { setTimeout: setReal, clearTimeout: clearReal } = globalThis;
  const probe: unknown = setReal(() => undefined);
  clearReal(probe as number);
  const epoch = Date.now();

  const start = (timer: Timer): unknown => {
    clock.set(timer);
    return typeof probe === 'number' ? timer.id : new NodeTimeout(clock, timer);
  };
  const clear = (real: Callback, handle: unknown): void => {
    if (handle instanceof NodeTimeout) handle.close();
    else if (!clock.clear(handle)) real(handle);
  };
  const replace = (owner: object, name: string, fake: Fake): (() => void) =>
    replaceFunction(owner, name, (real, ...args) =>
      // Code may have kept the fake, or a spy may put it back, after the clock has gone.
      clock.stopped ? real(...args) : fake(real, ...args),
    );

  const restorers = [
    replace(globalThis, 'setTimeout', (_, callback, delay, ...args) => {
      const timer = createTimer(false, callback, delay, args);
      // Angular schedules change detection with no delay given, and whenStable() waits for that.
      // So such a timeout also runs when its real turn comes, if the clock hasn't run it by then.
      if (delay === undefined) {
        const handle = setReal(() => clock.run(timer));
        timer.onLeave = () => clearReal(handle);
      }
      return start(timer);
    }),
    replace(globalThis, 'setInterval', (_, callback, delay, ...args) =>
      start(createTimer(true, callback, delay, args)),
    ),
    replace(globalThis, 'clearTimeout', clear),
    replace(globalThis, 'clearInterval', clear),
    replace(Date, 'now', () => epoch + Math.floor(clock.now)),
  ];
  return () => restorers.forEach((restore) => restore());
}

function replaceFunction(owner: object, name: string, fake: Fake): () => void {
  const descriptor = Object.getOwnPropertyDescriptor(owner, name);
  const real = (Reflect.get(owner, name) as Callback).bind(owner);
  Object.defineProperty(owner, name, {
    value: (...args: unknown[]) => fake(real, ...args),
    configurable: true,
    writable: true,
  });
  return () => {
    if (descriptor) Object.defineProperty(owner, name, descriptor);
    else Reflect.deleteProperty(owner, name);
  };
}

function createTimer(repeats: boolean, callback: unknown, delay: unknown, args: unknown[]): Timer {
  if (typeof callback !== 'function')
    throw ɵinvalid('timer callback', callback, 'Pass a function.');
  const call = (): unknown => (callback as Callback)(...args);
  const zone = typeof Zone === 'undefined' ? undefined : Zone.current;
  const ms = Number(delay);
  return {
    id: ++lastId,
    callback: zone ? () => zone.run(call) : call,
    // As on a real clock, a delay out of range is none, and an interval always lets time pass.
    delay: Math.max(ms <= MAX_DELAY ? ms : 0, repeats ? 1 : 0),
    repeats,
  };
}
