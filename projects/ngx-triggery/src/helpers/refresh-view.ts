import { ChangeDetectorRef } from '@angular/core';
import { isDestroyed } from '../runtime/angular-internals';
import { recheckInThisPass } from '../runtime/dev-recheck';
import type { Binding } from './binding';

declare const ngDevMode: unknown;

/** Makes a component's reactor refresh its view, as a template listener would. */
export function refreshingView<P, T>(
  { injector, ref }: Binding,
  reactor: (payload: P) => T,
): (payload: P) => T {
  const first = injector.get(ChangeDetectorRef, null);
  // What is no function goes on as it is, to be refused with a clear error.
  if (!first || typeof reactor !== 'function') return reactor;
  return (payload) => {
    let view = first;
    // A hot reload gives the component another view.
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && !isDestroyed(injector)) {
      view = injector.get(ChangeDetectorRef);
    }
    const mark = (): void => view.markForCheck();
    mark();
    if (ref.host.inTeardown) {
      // A view is being destroyed, so change detection may be past this one and about to clear the mark.
      void Promise.resolve().then(() => ref.host.inForeground(mark));
      if (typeof ngDevMode === 'undefined' || ngDevMode) recheckInThisPass(ref.injector, view);
    }
    return reactor(payload);
  };
}
