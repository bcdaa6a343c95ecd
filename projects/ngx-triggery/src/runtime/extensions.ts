import { inject, InjectionToken, runInInjectionContext } from '@angular/core';
import { AngularEngine, ENGINE } from './angular-engine';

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
    // eslint-disable-next-line @typescript-eslint/unbound-method -- it goes back on its own object
    engine.fire = AngularEngine.prototype.fire;
    runInInjectionContext(engine.injector, () => {
      for (const extension of waiting.splice(0)) extension(engine);
    });
  };
  if (waiting.length) engine.fire = (...args) => (extend(), engine.fire(...args));
  return extend;
}
