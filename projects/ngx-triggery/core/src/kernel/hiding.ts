// Sends what waits on a timer when the browser's page is hidden or unloaded.
import type { Run } from './run';

/** One listener serves them all, since a page compares each new listener with all that it has. */
const watching = /* @__PURE__ */ new Set<Run>();

/** Returns the function that stops watching. */
export function watchPage(run: Run): () => void {
  listen('addEventListener');
  watching.add(run);
  return () => {
    watching.delete(run);
    if (!watching.size) listen('removeEventListener');
  };
}

/** Sends what flushes. A timed call goes even if the one before it is in flight: it would be too late after. */
export function sendAtOnce(run: Run): void {
  if (!run.flushes) return;
  run.sendNow?.();
  if (run.source && !run.hasStarted) run.attempt(() => run.start());
}

function listen(method: 'addEventListener' | 'removeEventListener'): void {
  const page = globalThis as Partial<EventTarget>;
  for (const type of ['pagehide', 'visibilitychange']) page[method]?.(type, onHide, true);
}

function onHide({ type }: Event): void {
  if (type !== 'pagehide' && document.visibilityState !== 'hidden') return;
  for (const run of watching) {
    run.engine.scheduler.flush();
    if (type === 'pagehide') sendAtOnce(run);
    else run.sendNow?.();
  }
}
