import {
  DestroyRef,
  ElementRef,
  EnvironmentInjector,
  ErrorHandler,
  inject,
  NgZone,
  PendingTasks,
  runInInjectionContext,
  untracked,
  type Injector,
} from '@angular/core';
import { ɵabortError, ɵEngine, ɵOwner, type ɵHost, type ɵRun } from 'ngx-triggery/core';
import { isDestroyed, parentOf } from './angular-internals';

/** Gives one engine Angular's untracking, injectors, lifetimes, zone and stability. */
export class AngularHost implements ɵHost {
  readonly untracked: <T>(work: () => T) => T = untracked;
  readonly injector = inject(EnvironmentInjector);
  /** The app's injector. Once that is destroyed, nothing can be injected. */
  root = this.injector;
  readonly #zone = inject(NgZone);
  /** Without zone.js, `NgZone` is a stand-in that does nothing. */
  readonly hasForeground = this.#zone instanceof NgZone;
  readonly #pendingTasks = inject(PendingTasks);
  readonly #owners = new WeakMap<object, ɵOwner>();
  readonly engine: ɵEngine = new ɵEngine(this);

  /** The owner of what is made with an injector. There is one for each element and environment injector. */
  ownerOf(injector: Injector): ɵOwner {
    const destroyRef = injector.get(DestroyRef);
    const place = injector.get(EnvironmentInjector);
    // An element gives a new injector and DestroyRef each time that it is asked.
    const element = (destroyRef as unknown) === place ? null : injector.get(ElementRef, null);
    const key = (element?.nativeElement as object | undefined) ?? destroyRef;
    const known = this.#owners.get(key);
    if (known) return known;
    const owner = new ɵOwner(this.engine, place);
    destroyRef.onDestroy(() => {
      this.#owners.delete(key);
      untracked(() => owner.leave());
    });
    this.#owners.set(key, owner);
    return owner;
  }

  /** That of the run's scope instance, or else of its provider. If that is destroyed, its nearest living parent. */
  injectorOf(run: ɵRun): Injector {
    const { scope } = run.instance;
    const home = scope?.injector ? scope : run.provider;
    let place = (home?.place ?? this.injector) as EnvironmentInjector;
    if (!isDestroyed(place)) return (home?.injector ?? place) as Injector;
    while (isDestroyed(place) && place !== this.root) place = parentOf(place) ?? this.root;
    if (!isDestroyed(place)) return place;
    const get = (): never => {
      run.abort('disposed');
      throw ɵabortError();
    };
    return { get };
  }

  inContext<T>(run: ɵRun, work: () => T, inBackground: boolean): T {
    if (!this.hasForeground) return runInInjectionContext(this.injectorOf(run), work);
    const injected = (): T => runInInjectionContext(this.injectorOf(run), work);
    if (inBackground) return this.inBackground(injected);
    if (NgZone.isInAngularZone()) return injected();
    return this.#zone.run(() => {
      // A pending microtask keeps the zone from rendering the app in mid-turn, after each action.
      void Promise.resolve().then(() => undefined);
      return injected();
    });
  }

  inBackground<T>(work: () => T): T {
    return this.#zone.runOutsideAngular(work);
  }

  holdStability(): () => void {
    return untracked(() => this.#pendingTasks.add());
  }

  onError(error: unknown): unknown {
    // Looked up late, because an app's ErrorHandler may itself use triggers.
    const handler = isDestroyed(this.injector) ? null : this.injector.get(ErrorHandler, null);
    // Outside the zone, as Angular calls it: an error during rendering must not cause another render.
    return handler ? this.inBackground(() => handler.handleError(error)) : console.error(error);
  }
}
