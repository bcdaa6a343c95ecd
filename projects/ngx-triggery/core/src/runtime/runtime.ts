import { ignoreElements, type Observable } from 'rxjs';
import { Engine } from '../kernel/engine';
import { plainHost } from '../kernel/host';
import type { FiredEvent } from '../model/event';
import type { ActionName, ActionPayload, TriggerSchema, UnknownSchema } from '../model/schema';
import type { RunSnapshot } from '../model/snapshot';
import { idOf, type TriggerRef } from '../model/trigger';
import { eventsOf } from '../plugins/event-stream';
import { addMiddleware } from '../plugins/middleware';
import { invalid } from '../util/errors';
import { actionStream } from './action-stream';
import type { Connector } from './connector';
import { graphOf, type TriggerGraph } from './graph';
import { handleOf, type TriggerHandle } from './handle';
import { inspectorOf } from './inspectors';
import { configure, type RuntimeOptions } from './options';
import { connectorAt, placeIn, type Place } from './place';
import { createScopeInstance, type ScopeInstance } from './scope-instance';

/** Holds triggers and connects them to their events, conditions and actions. */
export type Runtime = RuntimeBase;

/** Users get its type through the alias above: exported directly, the typings would offer a value. */
export class RuntimeBase implements Connector {
  declare readonly fire: Connector['fire'];
  declare readonly fireSync: Connector['fireSync'];
  declare readonly registerCondition: Connector['registerCondition'];
  declare readonly registerAction: Connector['registerAction'];
  declare readonly subscribeAction: Connector['subscribeAction'];
  readonly #engine: Engine;
  readonly #place: Place;

  /** @param place Where its fires and registrations are made from. By default, outside all scopes. */
  constructor(engine: unknown, place?: unknown) {
    this.#engine = engine as Engine;
    this.#place = (place as Place | undefined) ?? placeIn(this.#engine);
    Object.assign(this, connectorAt(this.#engine, this.#place));
  }

  /** For this package's other entry points. It is no public API. */
  static ɵengineOf(runtime: Runtime): unknown {
    if (runtime instanceof RuntimeBase) return runtime.#engine;
    throw invalid('runtime', runtime, 'Pass a TriggerRuntime, or what createRuntime() returned.');
  }

  /** Every fire that middleware didn't cancel, each cause before its consequence. */
  get events$(): Observable<FiredEvent> {
    return eventsOf(this.#engine);
  }

  /** A snapshot of each run as it ends. It gives none while the inspector is off. */
  get runs$(): Observable<RunSnapshot> {
    return inspectorOf(this.#engine)?.snapshots$ ?? this.events$.pipe(ignoreElements());
  }

  get inspectorEnabled(): boolean {
    return !!inspectorOf(this.#engine);
  }

  /** Adds a trigger, if absent. One with the id of another replaces it, and keeps its registrations. */
  addTrigger<S extends TriggerSchema>(trigger: TriggerRef<S>): TriggerHandle<S> {
    const added = this.#engine.add(trigger);
    // A use that never ends, so that the trigger outlives any injector that also provides it.
    added.hold();
    return handleOf(this.#engine, added);
  }

  getTrigger<S extends TriggerSchema = UnknownSchema>(
    trigger: TriggerRef<S> | string,
  ): TriggerHandle<S> | undefined {
    const added = this.#engine.triggers.get(idOf(trigger));
    return added && handleOf(this.#engine, added);
  }

  /** Makes an instance of the scope `id`, inside `parent` if given. */
  createScope(id: string, parent?: ScopeInstance): ScopeInstance {
    return createScopeInstance(this.#engine, id, parent);
  }

  /** The payloads of an action, from every scope instance. It completes when the trigger ends. */
  actions$<S extends TriggerSchema = UnknownSchema, K extends ActionName<S> = ActionName<S>>(
    trigger: TriggerRef<S> | string,
    name: K,
  ): Observable<ActionPayload<S, K>> {
    return actionStream(this.#engine, this.#place, trigger, name);
  }

  /** Calls `listener` with each snapshot, until the function that it returns is called. */
  subscribe(listener: (snapshot: RunSnapshot) => void): () => void {
    const subscription = this.runs$.subscribe(listener);
    return () => subscription.unsubscribe();
  }

  /** The latest snapshots, newest first. */
  getInspectorBuffer(): RunSnapshot[] {
    return inspectorOf(this.#engine)?.buffer ?? [];
  }

  /** The latest snapshot. */
  inspect(): RunSnapshot | undefined {
    return this.getInspectorBuffer()[0];
  }

  graph(): TriggerGraph {
    return graphOf(this.#engine);
  }

  /** Resolves when nothing is waiting or in flight. Timers and `background` runs don't count. */
  async whenIdle(): Promise<void> {
    // A run that is on the stack isn't counted until it returns.
    await Promise.resolve();
    const { services } = this.#engine;
    // More work may have begun by the time that this goes on.
    while (services.isBusy) await new Promise<void>((resolve) => services.afterWork(resolve));
  }

  /** Aborts all runs, drops what waits, clears timers and completes the streams. */
  dispose(): void {
    this.#engine.dispose();
  }
}

export function engineOf(runtime: Runtime): Engine {
  return RuntimeBase.ɵengineOf(runtime) as Engine;
}

/**
 * Makes a runtime for use without Angular.
 *
 * ```ts
 * const runtime = createRuntime({ triggers: [greeting] });
 * runtime.registerCondition(greeting, 'name', () => 'world');
 * runtime.registerAction(greeting, 'showToast', console.log);
 * await runtime.fire('app:opened'); // 'completed'
 * ```
 */
export function createRuntime(options: RuntimeOptions = {}): Runtime {
  const engine = new Engine(plainHost);
  configure(engine, options, { browser: typeof document !== 'undefined', test: options.ɵtest });
  for (const middleware of options.middleware ?? []) addMiddleware(engine, middleware);
  for (const trigger of options.triggers ?? []) engine.add(trigger);
  return new RuntimeBase(engine);
}
