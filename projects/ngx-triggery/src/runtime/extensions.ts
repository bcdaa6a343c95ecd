import { inject, InjectionToken, runInInjectionContext } from '@angular/core';
import { ɵinstall, type ɵEngine } from 'ngx-triggery/core';
import { ENGINE_REF } from './engine-ref';

/** Each runs once the engine is configured, in its injection context. */
export const EXTENSIONS = /* @__PURE__ */ new InjectionToken<((engine: ɵEngine) => void)[]>(
  'ngx-triggery extensions',
);

/** Runs the extensions, the first time that it is called. */
export const EXTEND = /* @__PURE__ */ new InjectionToken<() => void>('ngx-triggery extend');

/**
 * The extensions wait for an initializer, or for a fire that comes before it. They can't run when the
 * engine is first asked for, because they may inject the very service that is asking.
 */
export function createExtend(): () => void {
  const { engine, injector } = inject(ENGINE_REF);
  const waiting = [...(inject(EXTENSIONS, { self: true, optional: true }) ?? [])];
  const extend = (): void => {
    uninstall();
    runInInjectionContext(injector, () => {
      for (const extension of waiting.splice(0)) extension(engine);
    });
  };
  const uninstall = ɵinstall(engine, { record: ({ type }) => type === 'fired' && extend() });
  return extend;
}
