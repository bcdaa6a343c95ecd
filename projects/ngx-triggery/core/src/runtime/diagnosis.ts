// The devtools' only view of the engine: plain data, read without calling any of the user's code.
import type { AddedTrigger } from '../kernel/added-trigger';
import type { Engine } from '../kernel/engine';
import type { Runner } from '../kernel/runner';
import type { RunSnapshot } from '../model/snapshot';
import { idOf, type TriggerRef } from '../model/trigger';
import type { RunNotes } from '../plugins/inspector';
import { describeMismatch } from '../plugins/warnings';
import { nearestName } from '../util/nearest-name';
import { inspectorOf } from './inspectors';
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
  readonly troubledPeer?: EndedRunFacts;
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
    return inspectorOf(this.#engine)?.firedNames ?? [];
  }

  isHeard(eventName: string): boolean {
    return this.#engine.router.heard.has(eventName);
  }

  idOf(trigger: TriggerRef | string): string {
    return idOf(trigger);
  }

  /** The candidate that is most like `name`. */
  nearest(name: string, candidates: readonly string[]): string | undefined {
    return nearestName(name, candidates);
  }

  run(snapshot: RunSnapshot): EndedRunFacts {
    const notes = inspectorOf(this.#engine)?.notesOn(snapshot);
    return endedFactsOf(notes) ?? { snapshot, executed: snapshot.executedActions, missed: [] };
  }

  trigger(id: string): TriggerFacts | undefined {
    const added = this.#engine.triggers.get(id);
    if (!added) return undefined;
    const { trigger, runners } = added;
    const activity = inspectorOf(this.#engine)?.activityOf(added);
    const scoped = this.#scopedRunnersOf(added);
    const live = scoped.length ? scoped : [added.outer];
    const mismatches = runners
      .flatMap((runner) => runner.ports.registrations)
      .flatMap((registration) => describeMismatch(trigger, registration) ?? []);
    return {
      performed: [...new Set(live.flatMap(performedBy))],
      reached: [...(activity?.actions ?? [])],
      absent: trigger.required.flatMap((name) => {
        const instances = live.filter((runner) => !runner.getter(name)).length;
        return instances ? { name, instances } : [];
      }),
      mismatches: [...new Set(mismatches)],
      scopeInstances: scoped.length,
      timed: runners.flatMap((runner) => runner.timers?.pending ?? []).map(({ name }) => name),
      waitingRuns: added.waitingRuns.waiting,
      waitingCalls: added.waitingCalls.waiting,
      running: [...(activity?.running ?? [])].map(factsOf),
      last: endedFactsOf(activity?.last),
      troubledPeer: endedFactsOf(activity?.last?.troubledPeer),
    };
  }

  /** One for each live instance of the trigger's scope. One that it hasn't met yet has the defaults. */
  #scopedRunnersOf({ trigger, runners, outer }: AddedTrigger): Runner[] {
    const scopes = (trigger.scope && this.#engine.scopes?.reach(trigger.scope)) || [];
    const byScope = new Map(runners.map((runner) => [runner.scope, runner]));
    return scopes.map((scope) => byScope.get(scope) ?? outer);
  }
}

function performedBy({ ports, names, trigger: { scope } }: Runner): string[] {
  return names.filter((name) => ports.owner('action', name, scope) ?? ports.listeners(name, scope));
}

function factsOf({ executed, missed, failure, given, chain }: RunNotes): RunFacts {
  return { executed: [...executed], missed: [...missed], failure, given, chain };
}

function endedFactsOf(notes: RunNotes | undefined): EndedRunFacts | undefined {
  return notes?.snapshot && { ...factsOf(notes), snapshot: notes.snapshot };
}
