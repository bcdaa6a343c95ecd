import { ignoreElements, type Observable } from 'rxjs';
import { Engine } from '../engine/engine';
import { Registration } from '../engine/registration';
import { invalid } from '../errors';
import type { ActionName, ActionPayload, TriggerSchema, UnknownSchema } from '../trigger/schema';
import { idOf, type TriggerRef } from '../trigger/trigger';
import { createConnector, findRule, placeIn, type Connector } from './connector';
import { graphOf, type TriggerGraph } from './graph';
import { handleOf, type TriggerHandle } from './handle';
import type { RunSnapshot } from './inspector';
import { addMiddleware, configure, type RuntimeOptions } from './options';
import { createScopeInstance, type ScopeInstance } from './scope-instance';
import { actionStream } from './streams';
import { tracerOf, type FiredEvent } from './tracer';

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
  #idle: Promise<void> | undefined;

  constructor(engine: unknown) {
    this.#engine = engine as Engine;
    Object.assign(this, createConnector(this.#engine, placeIn(this.#engine)));
  }

  /** For this package's other entry points. It is no public API. */
  static ɵengineOf(runtime: Runtime): unknown {
    if (runtime instanceof RuntimeBase) return runtime.#engine;
    throw invalid('runtime', runtime, 'Pass a TriggerRuntime, or what createRuntime() returned.');
  }

  /** Every fire that middleware didn't cancel, each cause before its consequence. */
  get events$(): Observable<FiredEvent> {
    return tracerOf(this.#engine).events.values$;
  }

  /** A snapshot of each run as it ends. It gives none while the inspector is off. */
  get runs$(): Observable<RunSnapshot> {
    return this.#engine.tracer?.inspector?.snapshots.values$ ?? this.events$.pipe(ignoreElements());
  }

  get inspectorEnabled(): boolean {
    return !!this.#engine.tracer?.inspector;
  }

  /** Adds a trigger, if absent. One with the id of another replaces it, and keeps its registrations. */
  addTrigger<S extends TriggerSchema>(trigger: TriggerRef<S>): TriggerHandle<S> {
    const rule = this.#engine.add(trigger);
    rule.holders++;
    return handleOf(rule);
  }

  getTrigger<S extends TriggerSchema = UnknownSchema>(
    trigger: TriggerRef<S> | string,
  ): TriggerHandle<S> | undefined {
    const rule = this.#engine.rules.get(idOf(trigger));
    return rule && handleOf(rule);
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
    return actionStream(this.#engine, (callback, end) => {
      const rule = findRule(this.#engine, trigger);
      if (!rule || rule.closed === 'disposed') return end();
      const { scope } = rule.definition;
      const registration = new Registration(rule, { kind: 'listener', name, callback, scope });
      registration.onLeave = end;
      return () => registration.unregister();
    });
  }

  /** Calls `listener` with each snapshot, until the function that it returns is called. */
  subscribe(listener: (snapshot: RunSnapshot) => void): () => void {
    const subscription = this.runs$.subscribe(listener);
    return () => subscription.unsubscribe();
  }

  /** The latest snapshots, newest first. */
  getInspectorBuffer(): RunSnapshot[] {
    return this.#engine.tracer?.inspector?.buffer ?? [];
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
    while (this.#engine.busy) {
      await (this.#idle ??= new Promise((resolve) => {
        this.#engine.onIdle = () => {
          this.#engine.onIdle = this.#idle = undefined;
          resolve();
        };
      }));
    }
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
  const engine = new Engine();
  configure(engine, options);
  for (const middleware of options.middleware ?? []) addMiddleware(engine, middleware);
  for (const trigger of options.triggers ?? []) engine.add(trigger);
  return new RuntimeBase(engine);
}
