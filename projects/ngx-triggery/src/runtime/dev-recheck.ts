// Development only. Some runs start while a view is destroyed, so change detection may be past the
// views that its reactors change. Production catches up a microtask later; development checks the
// views again before that, and would throw ExpressionChanged. So they are refreshed within the pass.
import {
  afterNextRender,
  ApplicationRef,
  type ChangeDetectorRef,
  type EnvironmentInjector,
} from '@angular/core';
import { rootViewsOf } from './angular-internals';

/** Refreshes one view or, given none, every view that isn't OnPush. */
export function recheckInThisPass(injector: EnvironmentInjector, view?: ChangeDetectorRef): void {
  const mark = (): void => {
    for (const each of view ? [view] : rootViewsOf(injector.get(ApplicationRef)))
      each.markForCheck();
  };
  try {
    afterNextRender(mark, { injector });
  } catch {
    // This injector or the app's is destroyed, so there is no pass to join.
  }
}
