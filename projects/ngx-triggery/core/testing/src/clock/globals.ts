import { ɵinvalid } from 'ngx-triggery/core';
import type { Clock, Timer } from './clock';
import { NodeTimeout } from './node-timeout';
import { promisifiedTimeout, PROMISIFY, type Sleep } from './promisified-timeout';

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

  const start = (repeats: boolean, callback: unknown, delay: unknown, args: unknown[]): unknown => {
    if (typeof callback !== 'function')
      throw ɵinvalid('timer callback', callback, 'Pass a function.');
    // Node calls back with the handle as `this`, and a browser with the window.
    const timer = createTimer(repeats, delay, () =>
      Reflect.apply(callback, typeof handle === 'number' ? globalThis : handle, args),
    );
    const handle: unknown = typeof probe === 'number' ? timer.id : new NodeTimeout(clock, timer);
    // Angular schedules change detection with no delay given, and whenStable() waits for that.
    // So such a timeout also runs when its real turn comes, if the clock hasn't run it by then.
    if (!repeats && delay === undefined) {
      const realHandle = setReal(() => clock.run(timer));
      timer.onLeave = () => clearReal(realHandle);
    }
    clock.set(timer);
    return handle;
  };
  const clear = (real: Callback, handle: unknown): void => {
    const isId = typeof handle === 'number' || typeof handle === 'string';
    const timer = isId ? clock.find(Number(handle)) : undefined;
    if (timer) clock.cancel(timer);
    else if (handle instanceof NodeTimeout) handle.close();
    else real(handle);
  };
  const replace = (owner: object, name: string, fake: Fake): (() => void) =>
    replaceFunction(owner, name, (real, ...args) =>
      // Code may have kept the fake, or a spy may put it back, after the clock has gone.
      clock.stopped ? real(...args) : fake(real, ...args),
    );

  const restorers = [
    replace(globalThis, 'setTimeout', (_, callback, delay, ...args) =>
      start(false, callback, delay, args),
    ),
    replace(globalThis, 'setInterval', (_, callback, delay, ...args) =>
      start(true, callback, delay, args),
    ),
    replace(globalThis, 'clearTimeout', clear),
    replace(globalThis, 'clearInterval', clear),
    replace(Date, 'now', () => epoch + Math.floor(clock.now)),
  ];
  const realSleep = Reflect.get(setReal, PROMISIFY) as Sleep | undefined;
  if (realSleep) {
    const value = promisifiedTimeout(clock, realSleep);
    Object.defineProperty(globalThis.setTimeout, PROMISIFY, { value, enumerable: true });
  }
  return () => restorers.forEach((restore) => restore());
}

function replaceFunction(owner: object, name: string, fake: Fake): () => void {
  const descriptor = Object.getOwnPropertyDescriptor(owner, name);
  const original = Reflect.get(owner, name) as Callback;
  const real = original.bind(owner);
  const replacement: Callback = (...args) => fake(real, ...args);
  copyOwnProperties(original, replacement);
  Object.defineProperty(owner, name, { value: replacement, configurable: true, writable: true });
  return () => {
    if (descriptor) Object.defineProperty(owner, name, descriptor);
    else Reflect.deleteProperty(owner, name);
  };
}

/** Copies `name`, `length` and what a host or a library has added. */
function copyOwnProperties(from: Callback, to: Callback): void {
  const descriptors = Object.getOwnPropertyDescriptors(from);
  // The real promise form would wait in real time.
  Reflect.deleteProperty(descriptors, PROMISIFY);
  Object.defineProperties(to, descriptors);
}

function createTimer(repeats: boolean, delay: unknown, call: () => unknown): Timer {
  const zone = typeof Zone === 'undefined' ? undefined : Zone.current;
  const ms = Number(delay);
  return {
    id: ++lastId,
    onTime: zone ? () => zone.run(call) : call,
    // As on a real clock, a delay out of range is none, and an interval always lets time pass.
    delay: Math.max(ms <= MAX_DELAY ? ms : 0, repeats ? 1 : 0),
    repeats,
  };
}
