import type { ɵKept } from 'ngx-triggery/core';
import type { RunFacts } from '../diagnosis/facts';

/** A failure inside a run, which need not be the run's. */
export interface Setback {
  /** An action's name, or `attempt 3`. */
  readonly what: string;
  /** For an attempt: `retry` or `retrying`. */
  readonly helper: string | undefined;
  readonly error: ɵKept;
}

/** The last call or attempt of a run that failed, unless a later attempt made up for it. */
export function setbackOf({ story }: RunFacts): Setback | undefined {
  if (!story) return undefined;
  const { steps, lastAttempt, omitted } = story;
  const known = omitted && lastAttempt ? [...steps, lastAttempt] : steps;
  let setbacks: Setback[] = [];
  /** How many there were before the present `retrying` began to fail. */
  let earlier = 0;
  for (const step of known) {
    if (step.kind === 'call' && step.state === 'failed') {
      setbacks.push({ what: step.name, helper: undefined, error: step.value });
    }
    if (step.kind !== 'attempt') continue;
    const { nth, helper, hasFailed, error } = step;
    const setback = { what: `attempt ${nth}`, helper, error };
    if (helper === 'retry') {
      // Each of its attempts is the whole handler, and so starts afresh.
      setbacks = hasFailed ? [setback] : setbacks.filter((one) => one.helper !== helper);
      continue;
    }
    // The failed call before its first attempt is that attempt's.
    if (nth === 1) earlier = Math.max(0, setbacks.length - (setbacks.at(-1)?.helper ? 0 : 1));
    setbacks = hasFailed ? [...setbacks, setback] : setbacks.slice(0, earlier);
  }
  return setbacks.at(-1);
}
