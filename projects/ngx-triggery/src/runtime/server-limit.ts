// Server only: this is called behind `ngServerMode`, so a browser's bundle holds none of it.
import { ɵlibraryError, ɵrecordsOf, type ɵEngine, type ɵRun } from 'ngx-triggery/core';

const PATIENCE = 10_000;

/** Makes a run that has held up the render for long let go, so that the server still answers. */
export function limitHolding(engine: ɵEngine): void {
  ɵrecordsOf(engine).subscribe((record) => {
    if (record.type === 'started' || record.type === 'called') watch(record.run);
  });
}

function watch(run: ɵRun): void {
  let clear: (() => void) | undefined;
  let isOverdue = false;
  const letGo = (): void => {
    const error = ɵlibraryError(
      `A run of trigger "${run.trigger.id}" has held up the server's render for ${PATIENCE / 1000} s, so the page is rendered without it. ` +
        'If it is meant to last, give the trigger background: true. Otherwise give it a timeout.',
    );
    run.report(error, 'handler');
    isOverdue = true;
    run.load.add('work', 0);
  };
  run.load.mayHold ??= (wantsTo) => {
    if (!wantsTo) clear?.();
    clear =
      wantsTo && !isOverdue ? (clear ?? run.engine.scheduler.timer(letGo, PATIENCE)) : undefined;
    return wantsTo && !isOverdue;
  };
}
