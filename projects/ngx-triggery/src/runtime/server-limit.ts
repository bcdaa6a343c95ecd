// Server only: this is called behind `ngServerMode`, so a browser's bundle holds none of it.
import { ɵlibraryError, ɵrecordsOf, type ɵEngine, type ɵRun } from 'ngx-triggery/core';

const PATIENCE = 10_000;

/** Makes a run that has held up the render for long let go, so that the server still answers. */
export function limitHolding(engine: ɵEngine): void {
  const watched = new WeakSet<ɵRun>();
  const watch = (run: ɵRun): void => {
    if (watched.has(run) || run.result) return;
    watched.add(run);
    let clear: (() => void) | undefined;
    run.load.onHolding = (isHolding) => {
      clear?.();
      clear = isHolding ? engine.scheduler.timer(() => letGo(run), PATIENCE) : undefined;
    };
  };
  ɵrecordsOf(engine).subscribe((record) => {
    if (record.type === 'started' || record.type === 'called') watch(record.run);
  });
}

function letGo(run: ɵRun): void {
  const error = ɵlibraryError(
    `A run of trigger "${run.trigger.id}" has held up the server's render for ${PATIENCE / 1000} s, so the page is rendered without it. ` +
      'If it is meant to last, give the trigger background: true. Otherwise give it a timeout.',
  );
  run.report(error, 'handler');
  run.load.add('unheld', 1);
}
