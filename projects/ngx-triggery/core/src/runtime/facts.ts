// What `Diagnosis` tells the devtools.
import type { RunSnapshot } from '../model/snapshot';
import type { Story } from '../plugins/story';
import type { Kept } from '../util/keep';

/** What one run has done so far. Its timed calls add to that after it has ended. */
export interface RunFacts {
  readonly executed: readonly string[];
  /** The actions that it reached for and nobody performed. */
  readonly missed: readonly string[];
  /** The actions that it reached for after their reactors had left. */
  readonly left: readonly string[];
  /** Its values and steps, if those were recorded. */
  readonly story?: Story;
  readonly failure?: { readonly error: Kept; readonly actionName: string | undefined };
  /** What the required condition that stopped it gave. */
  readonly given?: 'nothing' | 'null' | 'undefined';
  /** For a skipped run, the cascade that led to it, first step first. */
  readonly chain?: readonly { readonly eventName: string; readonly triggerId: string }[];
}

/** A run that has ended. */
export interface EndedRunFacts extends RunFacts {
  readonly snapshot: RunSnapshot;
}

/** A run that is in flight, or waits for its turn. */
export interface LiveRunFacts extends RunFacts {
  readonly runId: string;
  readonly triggerId: string;
  readonly eventName: string;
  readonly cascadeDepth: number;
  readonly parentRunId?: string;
  readonly started: boolean;
  /** The actions whose calls keep it in flight. */
  readonly awaited: readonly string[];
  /** What its `waitFor` and `waitUntil` wait for, in words. */
  readonly waits: readonly string[];
  /** While it waits for its turn: the runs in its way. */
  readonly blockers: readonly string[];
}

/** The state of one trigger. Without the inspector, nothing is known of its runs. */
export interface TriggerFacts {
  /** Whether `defineTrigger` made it. */
  readonly isDefined: boolean;
  readonly limit: number;
  /** These three are known in development only. */
  readonly cancelOn: readonly string[];
  readonly timeout: number | undefined;
  readonly needsStore: boolean;
  /** The actions that its config lists. */
  readonly declared: readonly string[];
  /** The events that its runs fired, each with the action whose reactor did so. */
  readonly fires: readonly { readonly name: string; readonly via: string | undefined }[];
  /** The actions that have a reactor or a function, in any instance. */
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
  readonly runningCount: number;
  /** Its oldest runs that haven't ended. */
  readonly live: readonly LiveRunFacts[];
  /** The run that ended last. */
  readonly last?: EndedRunFacts;
  /** If that completed: a run of the same fire, or one that ended meanwhile, that went wrong. */
  readonly troubledPeer?: EndedRunFacts;
}
