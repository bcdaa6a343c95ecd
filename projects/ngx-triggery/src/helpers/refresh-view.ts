import { ChangeDetectorRef } from '@angular/core';
import type { Binding } from './binding';

declare const ngDevMode: unknown;

/** The function that refreshes a component's view, as a template listener would. */
export function refresherOf({ injector, owner }: Binding): () => void {
  let view = injector.get(ChangeDetectorRef, null);
  return () => {
    // A hot reload gives the component another view.
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && view && !owner.leftAt) {
      view = injector.get(ChangeDetectorRef);
    }
    view?.markForCheck();
  };
}
