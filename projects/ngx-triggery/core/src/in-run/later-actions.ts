import type { Call } from '../kernel/call';
import { PendingCall } from '../kernel/pending-call';
import type { Run } from '../kernel/run';
import type { Runner } from '../kernel/runner';
import type { Timing, TimingOptions } from '../kernel/timers';
import { invalid, libraryError } from '../util/errors';

declare const ngDevMode: unknown;

const MAX_DELAY = 2 ** 31 - 1;

export function isDelay(ms: unknown): boolean {
  return typeof ms === 'number' && ms >= 0 && ms <= MAX_DELAY;
}

export function checkDelay(method: Timing, ms: number): void {
  if (isDelay(ms)) return;
  throw typeof ngDevMode === 'undefined' || ngDevMode
    ? invalid(`delay for actions.${method}`, ms, 'Pass "ms" as a number from 0 to 2147483647.')
    : libraryError(`Invalid delay for actions.${method}`);
}

export function callOnTimer(
  run: Run,
  name: string,
  payload: unknown,
  timing: Timing,
  ms: number,
  options: TimingOptions | undefined,
): void {
  const { added, later } = run.stage as Runner;
  if (added.enabled) later.timers.add(timing, ms, new PendingCall(run, name, payload), options);
}

export function callInQueue(run: Run, name: string, call: Call): void {
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    run.stage.services.plugins?.record({ type: 'queued', run, call });
  }
  (run.stage as Runner).later.enqueue(new PendingCall(run, name, call.payload), call);
}
