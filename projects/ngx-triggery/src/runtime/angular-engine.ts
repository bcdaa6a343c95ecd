import {
  DestroyRef,
  EnvironmentInjector,
  ErrorHandler,
  inject,
  InjectionToken,
  NgZone,
  PendingTasks,
  runInInjectionContext,
  untracked,
  type Injector,
} from '@angular/core';
import { ɵconfigure, ɵEngine, type ɵRule, type ɵRun } from 'ngx-triggery/core';
import { warnUnheard } from '../dev-messages';
import { recheckInThisPass } from './dev-recheck';
import { isDestroyed } from './is-destroyed';

declare const ngDevMode: unknown;

/** The engine, adapted to signals, injection, zones and stability. It holds no rule of its own. */
export class AngularEngine extends ɵEngine {
  readonly injector = inject(EnvironmentInjector);
  /** True while the runs of a leaving owner are started early, perhaps during change detection. */
  inLastWord = false;
  readonly #zone = inject(NgZone);
  readonly #hasZone = this.#zone instanceof NgZone;
  readonly #pendingTasks = inject(PendingTasks);
  #endPendingTask: (() => void) | undefined;
  #delaysRender = false;
  #configured = false;

  constructor() {
    super();
    // Looked up late, because an app's ErrorHandler may itself use triggers.
    this.onError = (error) => {
      const handler = isDestroyed(this.injector) ? null : this.injector.get(ErrorHandler, null);
      return handler ? handler.handleError(error) : console.error(error);
    };
    if (typeof ngDevMode === 'undefined' || ngDevMode) this.unheard = warnUnheard(this);
    // This is the injector's first callback, so its services' ports are all still here.
    inject(DestroyRef).onDestroy(() => this.end());
  }

  /** Disposes of it, after the last word of all its rules. */
  end(): void {
    this.#hearOut([...this.rules.values()]);
    this.dispose();
  }

  /** Applies the features, once. Not in the constructor, so that a middleware may inject the runtime. */
  configure(): this {
    if (!this.#configured) {
      this.#configured = true;
      const setUp = this.injector.get(SET_UP, null, { self: true });
      if (setUp) setUp(this);
      else if (typeof ngDevMode === 'undefined' || ngDevMode) ɵconfigure(this, {});
    }
    return this;
  }

  lastWord(leave: () => void): void {
    const outer = this.inLastWord;
    this.inLastWord = true;
    untracked(leave);
    this.inLastWord = outer;
  }

  /** Ends one provider's or helper's use of a rule. A provided rule leaves with the last. */
  release(rule: ɵRule): void {
    if (!--rule.holders && rule.providers) this.remove(rule);
  }

  /** Disposes of a rule, after its last word. */
  remove(rule: ɵRule): void {
    if (rule.closed) return;
    this.#hearOut([rule]);
    this.lastWord(() => rule.dispose());
  }

  override isolate<T>(work: () => T): T {
    return untracked(work);
  }

  override executeCurrent(): string | undefined {
    return this.current?.definition.background
      ? this.inBackground(() => untracked(this.#executeInContext))
      : untracked(this.#executeInContext);
  }

  override react<A, T>(reactor: (payload: A) => T, payload: A): T {
    // Without zone.js it is a stand-in that does nothing, and this is the hottest path.
    if (!this.#hasZone) return reactor(payload);
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && this.inLastWord)
      recheckInThisPass(this.injector);
    return this.#zone.run(() => {
      // A pending microtask keeps the zone from rendering the app in mid-run, after each reactor.
      if (!this.#delaysRender) void Promise.resolve().then(() => (this.#delaysRender = false));
      this.#delaysRender = true;
      return reactor(payload);
    });
  }

  override inBackground<T>(work: () => T): T {
    return this.#zone.runOutsideAngular(work);
  }

  override addBusy(change: number): void {
    super.addBusy(change);
    if (this.busy) {
      this.#endPendingTask ??= untracked(() => this.#pendingTasks.add());
    } else if (this.#endPendingTask) {
      const end = this.#endPendingTask;
      this.#endPendingTask = undefined;
      untracked(end);
    }
  }

  /** The last word of rules that are about to end: their waiting fires, then their `flush` calls. */
  #hearOut(rules: ɵRule[]): void {
    this.lastWord(() => {
      for (const rule of rules) this.router.catchUp(rule);
      for (const instance of rules.flatMap((rule) => rule.instances))
        instance.later?.timers.flush();
    });
  }

  readonly #execute = (): string | undefined => super.executeCurrent();

  readonly #executeInContext = (): string | undefined => {
    const injector = this.#injectorFor(this.current as ɵRun);
    return injector ? runInInjectionContext(injector, this.#execute) : this.#execute();
  };

  #injectorFor({ instance, rule }: ɵRun): Injector | undefined {
    const own = instance.scope?.provider;
    if (own && !isDestroyed(own)) return own as Injector;
    const { providers } = rule;
    for (let index = providers?.length ?? 0; index--;) {
      const provider = providers?.[index] as Injector;
      if (!isDestroyed(provider)) return provider;
    }
    return isDestroyed(this.injector) ? undefined : this.injector;
  }
}

export const ENGINE = /* @__PURE__ */ new InjectionToken('ngx-triggery', {
  factory: () => new AngularEngine(),
});

/** Given by `provideTriggery`, so that an app without it bundles no code for features. */
export const SET_UP = /* @__PURE__ */ new InjectionToken<(engine: AngularEngine) => void>(
  'ngx-triggery set-up',
);

export function injectEngine(): AngularEngine {
  return inject(ENGINE).configure();
}
