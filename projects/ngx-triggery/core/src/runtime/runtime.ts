import { ignoreElements, type Observable } from 'rxjs';
import type { Call } from '../kernel/call';
import { Engine } from '../kernel/engine';
import { plainHost } from '../kernel/host';
import type { FiredEvent } from '../model/event';
import type { ActionName, ActionPayload, TriggerSchema, UnknownSchema } from '../model/schema';
import type { RunSnapshot } from '../model/snapshot';
import { idOf, type TriggerRef } from '../model/trigger';
import { inspectors } from '../plugins/inspectors';
import { addMiddleware } from '../plugins/middleware';
import { actionStream, callsOf, eventStream } from '../plugins/streams';
import { invalid } from '../util/errors';
import { connectorAt, findRule, standpointIn, type Connector } from './connector';
import { graphOf, type TriggerGraph } from './graph';
import { addOnPurpose, handleOf, type TriggerHandle } from './handle';
import { configure, type RuntimeOptions } from './options';
import { createScopeInstance, type ScopeInstance } from './scope-instance';

/** Holds triggers and connects them to their events, conditions and actions. */
export type Runtime = RuntimeBase;

/** Users get its type through the alias above: exported directly, the typings would offer a value. */
export class RuntimeBase implements Connector {
  declare readonly fire: Connector['fire'];
  declare readonly fireSync: Connector['fireSync'];
  declare readonly registerCondition: Connector['registerCondition'];
  declare readonly registerAction: Connector['registerAction'];
  readonly #engine: Engine;
  #idle: Promise<void> | undefined;

  constructor(engine: unknown) {
    this.#engine = engine as Engine;
    Object.assign(this, connectorAt(this.#engine, standpointIn(this.#engine)));
  }

  /** For this package's other entry points. It is no public API. */
  static ɵengineOf(runtime: Runtime): unknown {
    if (runtime instanceof RuntimeBase) return runtime.#engine;
    throw invalid('runtime', runtime, 'Pass a TriggerRuntime, or what createRuntime() returned.');
  }

  /** Every fire that middleware didn't cancel, each cause before its consequence. */
  get events$(): Observable<FiredEvent> {
    return eventStream(this.#engine);
  }

  /** A snapshot of each run as it ends. It gives none while the inspector is off. */
  get runs$(): Observable<RunSnapshot> {
    return inspectors.get(this.#engine)?.snapshots$ ?? this.events$.pipe(ignoreElements());
  }

  get inspectorEnabled(): boolean {
    return !!inspectors.get(this.#engine);
  }

  /** Adds a trigger, if absent. One with the id of another replaces it, and keeps its registrations. */
  addTrigger<S extends TriggerSchema>(trigger: TriggerRef<S>): TriggerHandle<S> {
    return handleOf(addOnPurpose(this.#engine, trigger));
  }

  getTrigger<S extends TriggerSchema = UnknownSchema>(
    trigger: TriggerRef<S> | string,
  ): TriggerHandle<S> | undefined {
    const rule = this.#engine.rules.get(idOf(trigger));
    return rule?.isListening ? handleOf(rule) : undefined;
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
    const calls = (): Observable<Call> | undefined => {
      const rule = findRule(this.#engine, trigger);
      return rule && callsOf(rule);
    };
    return actionStream(this.#engine, calls, name);
  }

  /** The latest snapshots, newest first. */
  getInspectorBuffer(): RunSnapshot[] {
    return inspectors.get(this.#engine)?.buffer ?? [];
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
    const { scheduler, chains } = this.#engine;
    // More work may have begun by the time that this goes on.
    while (scheduler.busy) {
      this.#idle ??= new Promise((resolve) => (scheduler.onIdle = resolve));
      await this.#idle;
      this.#idle = undefined;
    }
    // The caller's next fire is its own, whatever goes on in the background.
    chains.suspect = undefined;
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
  configure(engine, options, { browser: typeof document !== 'undefined' });
  for (const middleware of options.middleware ?? []) addMiddleware(engine, middleware);
  for (const trigger of options.triggers ?? []) engine.use(trigger).hold();
  return new RuntimeBase(engine);
}
