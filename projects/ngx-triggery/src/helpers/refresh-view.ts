import { ChangeDetectorRef } from '@angular/core';
import { recheckInThisPass } from '../runtime/dev-recheck';
import type { Connection } from './connection';

declare const ngDevMode: unknown;

/** Makes a component's reactor refresh its view, as a template listener would. */
export function refreshingView<P, T>(
  { injector, engine }: Pick<Connection, 'injector' | 'engine'>,
  reactor: (payload: P) => T,
): (payload: P) => T {
  const view = injector.get(ChangeDetectorRef, null);
  // What is no function goes on as it is, to be refused with a clear error.
  if (!view || typeof reactor !== 'function') return reactor;
  const mark = (): void => view.markForCheck();
  return (payload) => {
    mark();
    if (engine.inLastWord) {
      // A view is being destroyed, so change detection may be past this one and about to clear the mark.
      void Promise.resolve().then(() => engine.react(mark, undefined));
      if (typeof ngDevMode === 'undefined' || ngDevMode) recheckInThisPass(engine.injector, view);
    }
    return reactor(payload);
  };
}
