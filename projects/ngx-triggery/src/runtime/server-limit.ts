// Server only: this is called behind `ngServerMode`, so a browser's bundle holds none of it.
import { ɵlibraryError, type ɵEngine, type ɵRun } from 'ngx-triggery/core';

const PATIENCE = 10_000;

/** Makes a run that has held up the render for long let go, so that the server still answers. */
export function limitHolding(engine: ɵEngine): void {
  /** For each run that holds it now, the function that clears its timer. */
  const timers = new Map<ɵRun, () => void>();
  const overdue = new WeakSet<ɵRun>();
  const letGo = (run: ɵRun): void => {
    run.report(heldTooLong(run), 'handler');
    overdue.add(run);
    run.load.add('work', 0);
  };
  engine.mayHold = (run, wantsTo) => {
    const holds = wantsTo && !overdue.has(run);
    if (!holds) {
      timers.get(run)?.();
      timers.delete(run);
    } else if (!timers.has(run)) {
      timers.set(
        run,
        engine.scheduler.setTimer(() => letGo(run), PATIENCE),
      );
    }
    return holds;
  };
}

function heldTooLong({ trigger }: ɵRun): Error {
  return ɵlibraryError(
    `A run of trigger "${trigger.id}" has held up the server's render for ${PATIENCE / 1000} s, so the page is rendered without it. ` +
      'If it is meant to last, give the trigger background: true. Otherwise give it a timeout.',
  );
}
