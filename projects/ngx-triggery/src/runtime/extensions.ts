import { inject, InjectionToken, runInInjectionContext } from '@angular/core';
import { ENGINE, type AngularEngine } from './angular-engine';

/** Each runs once the engine is configured, in its injection context. */
export const EXTENSIONS = /* @__PURE__ */ new InjectionToken<((engine: AngularEngine) => void)[]>(
  'ngx-triggery extensions',
);

/** Runs the extensions, the first time that it is called. */
export const EXTEND = /* @__PURE__ */ new InjectionToken<() => void>('ngx-triggery extend');

/**
 * The extensions wait for an initializer, or for a fire that comes before it. They can't run when the
 * engine is first asked for, because they may inject the very service that is asking.
 */
export function createExtend(): () => void {
  const engine = inject(ENGINE);
  const waiting = [...(inject(EXTENSIONS, { self: true, optional: true }) ?? [])];
  const extend = (): void => {
    if (!waiting.length) return;
    engine.beforeFire = undefined;
    runInInjectionContext(engine.injector, () => {
      for (const extension of waiting.splice(0)) extension(engine);
    });
  };
  if (waiting.length) engine.beforeFire = extend;
  return extend;
}
