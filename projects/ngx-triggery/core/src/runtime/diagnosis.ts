// The devtools' only view of the engine: plain data, read without calling any of the user's code.
import type { Engine } from '../engine/engine';
import type { Instance } from '../engine/instance';
import type { Rule } from '../engine/rule';
import { describeMismatch } from '../warnings';
import type { RunNotes, RunSnapshot } from './inspector';
import { engineOf, type Runtime } from './runtime';

/** What one run has done so far. Its timed calls add to that after it has ended. */
export interface RunFacts {
  readonly executed: readonly string[];
  /** The actions that it reached for and nobody performed. */
  readonly missed: readonly string[];
  readonly failure?: { readonly error: unknown; readonly actionName: string | undefined };
  /** What the required condition that stopped it gave. */
  readonly given?: 'nothing' | 'null' | 'undefined';
  /** For a skipped run, the cascade that led to it, first step first. */
  readonly chain?: readonly { readonly eventName: string; readonly triggerId: string }[];
}

/** A run that has ended. */
export interface EndedRunFacts extends RunFacts {
  readonly snapshot: RunSnapshot;
}

/** The state of one trigger. Without the inspector, nothing is known of its runs. */
export interface TriggerFacts {
  /** The actions that have a reactor, in any instance. */
  readonly performed: readonly string[];
  /** The actions that its runs called or reached for. */
  readonly reached: readonly string[];
  /** The required conditions that have neither getter nor value, and in how many instances. */
  readonly absent: readonly { readonly name: string; readonly instances: number }[];
  /** A sentence for each registration that was made in the wrong scope. */
  readonly mismatches: readonly string[];
  /** How many instances of its scope are alive. */
  readonly scopeInstances: number;
  /** The action of each call that waits on a timer. */
  readonly timed: readonly string[];
  readonly waitingRuns: number;
  readonly waitingCalls: number;
  readonly running: readonly RunFacts[];
  /** The run that ended last. */
  readonly last?: EndedRunFacts;
  /** If that completed: a run of the same fire, or one that ended meanwhile, that went wrong. */
  readonly setback?: EndedRunFacts;
}

/** Reads the present state of a runtime. */
export class Diagnosis {
  readonly #engine: Engine;

  constructor(runtime: Runtime) {
    this.#engine = engineOf(runtime);
  }

  get disposed(): boolean {
    return this.#engine.disposed;
  }

  /** The names of the latest events. */
  get firedNames(): string[] {
    return [...(this.#engine.tracer?.inspector?.firedNames ?? [])];
  }

  isHeard(eventName: string): boolean {
    return this.#engine.router.channels.has(eventName);
  }

  run(snapshot: RunSnapshot): EndedRunFacts {
    const notes = this.#engine.tracer?.inspector?.notesBySnapshot.get(snapshot);
    return endedFactsOf(notes) ?? { snapshot, executed: snapshot.executedActions, missed: [] };
  }

  trigger(id: string): TriggerFacts | undefined {
    const rule = this.#engine.rules.get(id);
    if (!rule) return undefined;
    const inspector = this.#engine.tracer?.inspector;
    const activity = inspector?.activities.get(rule);
    const last = inspector?.lastRuns.get(rule);
    const scoped = scopedInstancesOf(rule);
    const live = scoped.length ? scoped : [rule.base];
    const ports = live.flatMap((instance) => instance.ports);
    const ignored = rule.instances
      .flatMap((instance) => instance.registrations.items)
      .filter((registration) => !registration.applies);
    return {
      performed: [...new Set(ports.flatMap((port) => (port.reactors.length ? port.name : [])))],
      reached: [...(activity?.actions ?? [])],
      absent: rule.definition.required.flatMap((name) => {
        const instances = live.filter((instance) => !instance.port(name)?.getter).length;
        return instances ? { name, instances } : [];
      }),
      mismatches: [...new Set(ignored.map(describeMismatch))],
      scopeInstances: scoped.length,
      timed: rule.instances
        .flatMap((instance) => [...(instance.later?.timers.active.values() ?? [])])
        .flatMap((timer) => timer.pending?.name ?? []),
      waitingRuns: rule.waitingRuns,
      waitingCalls: rule.waitingCalls,
      running: [...(activity?.running ?? [])].map(factsOf),
      last: endedFactsOf(last),
      setback: endedFactsOf(last?.setback),
    };
  }
}

/** One for each live instance of the rule's scope. One that it hasn't met yet has the defaults. */
function scopedInstancesOf(rule: Rule): Instance[] {
  const id = rule.definition.scope;
  const scopes = (id && rule.engine.scopes?.subtree) || [];
  return scopes
    .filter((scope) => scope.id === id)
    .map((scope) => rule.scoped?.get(scope) ?? rule.base);
}

function factsOf({ executed, missed, failure, given, chain }: RunNotes): RunFacts {
  return { executed: [...executed], missed: [...missed], failure, given, chain };
}

function endedFactsOf(notes: RunNotes | undefined): EndedRunFacts | undefined {
  return notes?.snapshot && { ...factsOf(notes), snapshot: notes.snapshot };
}
