import {
  EnvironmentInjector,
  ErrorHandler,
  inject,
  NgZone,
  PendingTasks,
  runInInjectionContext,
  untracked,
  type Injector,
} from '@angular/core';
import type { ɵHost, ɵRunView } from 'ngx-triggery/core';
import { isDestroyed } from './angular-internals';
import { recheckInThisPass } from './dev-recheck';
import { RunInjectors } from './run-injectors';

declare const ngDevMode: unknown;

/** Gives the kernel Angular's untracking, injection context, zone and stability. */
export class AngularHost implements ɵHost {
  readonly untracked: <T>(work: () => T) => T = untracked;
  readonly #injector = inject(EnvironmentInjector);
  readonly injectors = new RunInjectors(this.#injector);
  readonly #zone = inject(NgZone);
  /** Without zone.js, `NgZone` is a stand-in that does nothing. */
  readonly hasForeground = this.#zone instanceof NgZone;
  readonly #pendingTasks = inject(PendingTasks);
  #nextInjector: Injector | undefined;
  #nextWork: (() => unknown) | undefined;
  #delaysRender = false;
  #inTeardown = false;

  /** True while an owner is ending, which may be in the middle of change detection. */
  get inTeardown(): boolean {
    return this.#inTeardown;
  }

  /** Calls `end`, which ends an owner and may start runs. */
  tearDown(end: () => void): void {
    const outer = this.#inTeardown;
    this.#inTeardown = true;
    untracked(end);
    this.#inTeardown = outer;
  }

  inContext<T>(run: ɵRunView | undefined, work: () => T): T {
    this.#nextInjector = this.injectors.of(run);
    if (!this.#nextInjector) return untracked(work);
    this.#nextWork = work;
    return untracked(this.#workInContext) as T;
  }

  inRun(run: ɵRunView, work: () => void): void {
    if (this.hasForeground) this.#inZoneOf(run, work);
    else this.inContext(run, work);
  }

  isForeground(): boolean {
    return this.hasForeground && NgZone.isInAngularZone();
  }

  inForeground<T>(work: () => T): T {
    if (!this.hasForeground) return work();
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && this.#inTeardown) {
      recheckInThisPass(this.#injector);
    }
    return this.#zone.run(() => {
      this.#delayRender();
      return work();
    });
  }

  inBackground<T>(work: () => T): T {
    return this.#zone.runOutsideAngular(work);
  }

  holdStability(): () => void {
    const release = untracked(() => this.#pendingTasks.add());
    return () => untracked(release);
  }

  onError(error: unknown): unknown {
    // Looked up late, because an app's ErrorHandler may itself use triggers.
    const handler = isDestroyed(this.#injector) ? null : this.#injector.get(ErrorHandler, null);
    // Outside the zone, as Angular calls it: an error during rendering must not cause another render.
    return handler ? this.inBackground(() => handler.handleError(error)) : console.error(error);
  }

  /** One function for all runs, because calling a new closure is slow. It takes its arguments from two fields. */
  readonly #workInContext = (): unknown => {
    const injector = this.#nextInjector as Injector;
    const work = this.#nextWork as () => unknown;
    this.#nextInjector = undefined;
    this.#nextWork = undefined;
    return runInInjectionContext(injector, work);
  };

  /** A handler in the schema form runs in the zone that its fire came from. */
  #inZoneOf(run: ɵRunView, work: () => void): void {
    const { trigger, fire } = run;
    const inForeground = !trigger.background && (!!trigger.isDefined || fire.inForeground);
    const inContext = (): void => this.inContext(run, work);
    if (inForeground === this.isForeground()) inContext();
    else if (inForeground) this.inForeground(inContext);
    else this.inBackground(inContext);
  }

  /** A pending microtask keeps the zone from rendering the app in mid-run, after each reactor. */
  #delayRender(): void {
    if (this.#delaysRender) return;
    this.#delaysRender = true;
    void Promise.resolve().then(() => {
      this.#delaysRender = false;
    });
  }
}
