import type { RunSignal } from '../kernel/run';
import { checkMs, setTimer, untilAborted } from './wait';

declare const ngDevMode: unknown;

/**
 * Waits for `ms`. If `signal` aborts first, it rejects with the signal's reason, so the handler stops there.
 * At the start of a `take-latest` handler, that is a debounce.
 *
 * ```ts
 * async handler({ event, actions, signal }) {
 *   await sleep(200, signal);
 *   return actions.find(event.payload);
 * }
 * ```
 */
export function sleep(ms: number, signal: AbortSignal): Promise<void> {
  checkMs('"ms" for sleep()', ms);
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    const run = (signal as RunSignal | undefined)?.ɵrun;
    run?.stage.services.plugins?.record({ type: 'sleeping', run, ms });
  }
  return untilAborted('sleep', signal, ({ resolve }) => setTimer(signal, ms, () => resolve()));
}
