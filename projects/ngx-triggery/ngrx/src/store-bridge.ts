import { assertInInjectionContext, DestroyRef, inject } from '@angular/core';
import { ScannedActionsSubject, Store, type Action } from '@ngrx/store';
import { ɵinjectEngineRef } from 'ngx-triggery';
import { ɵlibraryError, type ɵEngine, type ɵRun } from 'ngx-triggery/core';
import { observeOn, queueScheduler, skip, type Observable } from 'rxjs';

const bridges = /* @__PURE__ */ new WeakMap<Store, WeakMap<ɵEngine, StoreBridge>>();

/** Connects one store to one runtime: it fires each action, and dispatches for the runs. */
export class StoreBridge {
  readonly #store: Store;
  readonly #engine: ɵEngine;
  /** The run that dispatched each action. The store may queue an action, so the stack can't tell. */
  readonly #makers = new WeakMap<Action, ɵRun>();

  constructor(store: Store, engine: ɵEngine, lifetime: DestroyRef) {
    this.#store = store;
    this.#engine = engine;
    const subscription = injectReducedActions(store).subscribe((action) => this.#fire(action));
    subscription.add(lifetime.onDestroy(() => subscription.unsubscribe()));
  }

  /** The run whose handler is being called. */
  get currentRun(): ɵRun {
    return this.#engine.services.chains.current as ɵRun;
  }

  dispatch(action: Action, run: ɵRun): void {
    const dispatch = (): void => this.#store.dispatch(action);
    this.#makers.set(action, run);
    // A background run is outside NgZone, where a change of state wouldn't be rendered.
    if (run.trigger.background) this.#engine.services.host.inForeground(dispatch);
    else dispatch();
  }

  #fire(action: Action): void {
    const maker = this.#makers.get(action);
    this.#makers.delete(action);
    this.#engine.fire(action.type, action, { sync: true, relayed: { maker } });
  }
}

/** The bridge of this injector's store and runtime, which is made on first use. */
export function injectBridge(triggerId: string): StoreBridge {
  const store = isInInjectionContext() && inject<Store>(Store, { optional: true });
  if (!store) {
    throw ɵlibraryError(
      `Trigger "${triggerId}" needs an NgRx store. Add provideStore(), or test it in TestBed with provideMockStore().`,
    );
  }
  const { engine, injector } = ɵinjectEngineRef();
  const byEngine = bridges.get(store) ?? new WeakMap<ɵEngine, StoreBridge>();
  const known = byEngine.get(engine);
  if (known) return known;
  const bridge = new StoreBridge(store, engine, injector.get(DestroyRef));
  byEngine.set(engine, bridge);
  bridges.set(store, byEngine);
  return bridge;
}

/** The actions as effects see them: each after the reducers, and one at a time. */
function injectReducedActions(store: Store): Observable<Action> {
  const mocked = (store as { scannedActions$?: Observable<Action> }).scannedActions$;
  // A MockStore has no reducers to queue its actions, and starts with the last one.
  return mocked ? mocked.pipe(skip(1), observeOn(queueScheduler)) : inject(ScannedActionsSubject);
}

/** False in a runtime that isn't Angular's, such as that of `createTestRuntime`. */
function isInInjectionContext(): boolean {
  try {
    assertInInjectionContext(injectBridge);
    return true;
  } catch {
    return false;
  }
}
