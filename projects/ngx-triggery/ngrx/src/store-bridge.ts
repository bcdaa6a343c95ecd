import { DestroyRef, inject, runInInjectionContext, type Injector } from '@angular/core';
import { ScannedActionsSubject, Store, type Action } from '@ngrx/store';
import { ɵlibraryError, ɵQueue, type ɵEngine, type ɵFire, type ɵRun } from 'ngx-triggery/core';
import { observeOn, queueScheduler, skip, type Observable } from 'rxjs';

const RELAYED: ɵFire['origin'] = { sync: true, isRelayed: true };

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
    engine.hearsStore = true;
    const subscription = injectReducedActions(store).subscribe((action) => this.#fire(action));
    subscription.add(lifetime.onDestroy(() => subscription.unsubscribe()));
  }

  dispatch(action: Action, run: ɵRun): void {
    const dispatch = (): void => this.#store.dispatch(action);
    this.#makers.set(action, run);
    // A background run is outside NgZone, where a change of state wouldn't be rendered.
    if (run.trigger.background) run.enter(dispatch, false);
    else dispatch();
  }

  #fire(action: Action): void {
    const maker = this.#makers.get(action);
    this.#makers.delete(action);
    // In a turn of its own, so that its runs start before the store reduces the next action.
    const { scheduler } = this.#engine;
    const { urgent, isInTurn } = scheduler;
    scheduler.urgent = new ɵQueue();
    scheduler.isInTurn = false;
    this.#engine.fire(action.type, action, RELAYED, maker);
    scheduler.urgent = urgent;
    scheduler.isInTurn = isInTurn;
  }
}

/** Connects a runtime to the store that is found where a trigger is added. */
export function connect(triggerId: string, engine: ɵEngine, place: object | undefined): void {
  // A runtime that isn't Angular's, such as that of `createTestRuntime`, has no injector.
  const injector = (place ?? injectorOf(engine)) as Injector | undefined;
  if (!injector) throw needsStore(triggerId);
  runInInjectionContext(injector, () => injectBridge(triggerId, engine));
}

/** The bridge of this injector's store to a runtime, which is made on first use. */
export function injectBridge(triggerId: string, engine: ɵEngine): StoreBridge {
  const store = inject<Store>(Store, { optional: true });
  if (!store) throw needsStore(triggerId);
  const byEngine = bridges.get(store) ?? new WeakMap<ɵEngine, StoreBridge>();
  const known = byEngine.get(engine);
  if (known) return known;
  const bridge = new StoreBridge(store, engine, (injectorOf(engine) as Injector).get(DestroyRef));
  byEngine.set(engine, bridge);
  bridges.set(store, byEngine);
  return bridge;
}

function injectorOf({ host }: ɵEngine): Injector | undefined {
  return (host as { injector?: Injector }).injector;
}

function needsStore(triggerId: string): Error {
  return ɵlibraryError(
    `Trigger "${triggerId}" needs an NgRx store. Add provideStore(), or test it in TestBed with provideMockStore().`,
  );
}

/** The actions as effects see them: each after the reducers, and one at a time. */
function injectReducedActions(store: Store): Observable<Action> {
  const mocked = (store as { scannedActions$?: Observable<Action> }).scannedActions$;
  // A MockStore has no reducers to queue its actions, and starts with the last one.
  return mocked ? mocked.pipe(skip(1), observeOn(queueScheduler)) : inject(ScannedActionsSubject);
}
