import { checkMs, setTimer, untilAborted } from './wait';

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
  return untilAborted('sleep', signal, ({ resolve }) => setTimer(signal, ms, () => resolve()));
}
