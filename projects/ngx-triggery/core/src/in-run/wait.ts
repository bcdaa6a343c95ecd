import type { Run, RunSignal } from '../kernel/run';
import { invalid } from '../util/errors';
import { isDelay } from './later-actions';
import { watchOf } from './run-watch';

declare const ngDevMode: unknown;

/** How a wait ends. */
export interface Ending<T> {
  resolve(this: void, value: T): void;
  reject(this: void, error: unknown): void;
}

/**
 * A promise that rejects with the signal's reason when that aborts.
 *
 * @param start Starts what is waited for, and returns the function that cleans up after it.
 */
export function untilAborted<T>(
  helper: string,
  signal: AbortSignal,
  start: (ending: Ending<T>) => () => void,
): Promise<T> {
  if (typeof signal?.addEventListener !== 'function') {
    throw invalid(`"signal" for ${helper}()`, signal, "Pass the handler's signal.");
  }
  return new Promise<T>((resolve, reject) => {
    let stop: (() => void) | undefined = undefined;
    let isOver = false;
    const ending =
      <V>(settle: (value: V) => void) =>
      (value: V): void => {
        if (isOver) return;
        isOver = true;
        signal.removeEventListener('abort', onAbort);
        stop?.();
        settle(value);
      };
    const onAbort = (): void => ending(reject)(signal.reason);
    if (signal.aborted) return onAbort();
    signal.addEventListener('abort', onAbort);
    stop = start({ resolve: ending(resolve), reject: ending(reject) });
    if (isOver) stop();
  });
}

/** Sets a timer that Angular doesn't wait for, since the run says whether it should. Returns the function that clears it. */
export function setTimer(signal: RunSignal, ms: number, onTime: () => void): () => void {
  const set = (): ReturnType<typeof setTimeout> => setTimeout(onTime, ms);
  const timer = signal.ɵrun ? signal.ɵrun.stage.services.host.inBackground(set) : set();
  return () => clearTimeout(timer);
}

export function checkMs(what: string, ms: unknown): void {
  if (!isDelay(ms)) throw invalid(what, ms, 'Pass a number of ms from 0 to 2147483647.');
}

/**
 * Makes a run wait for something outside it, during which the run is no unfinished work.
 * It gives `null` at the timeout.
 *
 * @param what Names what is waited for, for the devtools.
 */
export function waitInRun<T>(
  helper: string,
  what: string,
  signal: RunSignal,
  timeout: number | undefined,
  start: (ending: Ending<T>, run: Run) => () => void,
): Promise<T | null> {
  const run = signal?.ɵrun;
  if (!run) {
    const fix =
      'Pass the signal that the handler was given, not one of your own or a combined one.';
    throw invalid(`"signal" for ${helper}()`, signal, fix);
  }
  if (timeout !== undefined) checkMs(`"timeout" for ${helper}()`, timeout);
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    run.stage.services.plugins?.record({ type: 'waiting', run, helper, what });
  }
  return untilAborted<T | null>(helper, signal, (ending) => {
    const stops = [watchOf(run).wait(what), start(ending, run)];
    if (timeout !== undefined) stops.push(setTimer(signal, timeout, () => ending.resolve(null)));
    const stopAll = (): void => stops.splice(0).forEach((stop) => stop());
    // One that the handler left behind, as the loser of a race, ends with the run and never settles.
    stops.push(watchOf(run).afterEnd(stopAll));
    return stopAll;
  });
}
