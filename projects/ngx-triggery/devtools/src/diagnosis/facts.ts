// What `Diagnosis` tells the devtools.
import type { RunSnapshot, ɵKept } from 'ngx-triggery/core';
import type { ɵStoredRunView } from 'ngx-triggery/outbox';
import type { Story } from './story';

/** What one run has done so far. Its timed calls add to that after it has ended. */
export interface RunFacts {
  readonly payload: ɵKept;
  /** For a task with no id: what its code tells of it. */
  readonly taskName?: string;
  readonly executed: readonly string[];
  /** The actions that it reached for and nobody performed. */
  readonly missed: readonly string[];
  /** The actions that it reached for after their reactors had left. */
  readonly left: readonly string[];
  /** The actions that it called after its abort, to no effect. */
  readonly dropped: readonly string[];
  /** Its values and steps, if those were recorded. */
  readonly story?: Story;
  readonly failure?: { readonly error: ɵKept; readonly actionName?: string };
}

export const NO_FACTS: RunFacts = {
  payload: undefined,
  executed: [],
  missed: [],
  left: [],
  dropped: [],
};

/** What kind of rule it is, which decides how its runs are told of. */
export interface RuleTraits {
  readonly isTask: boolean;
  readonly debounces: boolean;
  readonly retries: boolean;
  readonly isInOutbox: boolean;
}

/** A run that has ended. */
export interface EndedRunFacts extends RunFacts {
  readonly traits: RuleTraits;
  readonly snapshot: RunSnapshot;
}

/** A run that is in flight, or waits for its turn. */
export interface LiveRunFacts extends RunFacts {
  readonly runId: string;
  readonly triggerId: string;
  readonly eventName: string;
  readonly parentRunId?: string;
  readonly started: boolean;
  /** What holds it up, if its handler doesn't. `room` is a lane that is at its limit. */
  readonly delayedBy: 'debounce' | 'retry' | 'turn' | 'lane' | 'room' | undefined;
  /** What holds it up, in its outbox's words. */
  readonly outboxAwaits: string | undefined;
  /** The actions whose calls keep it in flight. */
  readonly pendingCalls: readonly string[];
  /** What its `sleep`, `waitFor` and `waitUntil` wait for, in words. */
  readonly waits: readonly string[];
  /** Until it starts: the runs in its way. */
  readonly blockers: readonly Pick<LiveRunFacts, 'runId' | 'triggerId' | 'taskName'>[];
}

/** A run in an outbox, whichever user's or tab's it is. */
export interface StoredRunFacts extends Pick<
  ɵStoredRunView,
  | 'idempotencyKey'
  | 'outbox'
  | 'triggerId'
  | 'user'
  | 'state'
  | 'stored'
  | 'awaits'
  | 'runId'
  | 'scheduledAt'
  | 'retry'
  | 'discard'
> {
  /** Copied on demand, since an outbox may hold many runs. */
  readonly values: () => Readonly<Record<'key' | 'payload' | 'error', ɵKept>>;
}

/** Who serves a trigger's ports now. */
export interface PortFacts {
  /** The actions that its config lists. */
  readonly declared: readonly string[];
  /** The actions that have a reactor or a function, in any instance. */
  readonly performed: readonly string[];
  /** The required conditions that have no getter, and in how many instances. */
  readonly absent: readonly { readonly name: string; readonly instances: number }[];
  /** A sentence for each registration that was made in the wrong scope. */
  readonly mismatches: readonly string[];
  /** How many instances of its scope are alive. */
  readonly scopeInstances: number;
}

/** The state of one trigger. Without the inspector, nothing is known of what its runs did. */
export interface TriggerFacts extends PortFacts {
  readonly isTask: boolean;
  readonly taskName: string | undefined;
  readonly debounce: number | undefined;
  readonly retries: boolean;
  readonly hasLane: boolean;
  readonly isInOutbox: boolean;
  readonly limit: number;
  readonly cancelOn: readonly string[];
  readonly timeout: number | undefined;
  readonly needsStore: boolean;
  /** The events that its runs fired, each with the action whose reactor did so. */
  readonly fires: readonly { readonly name: string; readonly via: string | undefined }[];
  /** The actions that its runs called or reached for. */
  readonly reached: readonly string[];
  /** For each call that waits on a timer: its action, if the call was recorded. */
  readonly timed: readonly (string | undefined)[];
  /** The runs that wait for their debounce to end, and those that wait for their turn. */
  readonly debouncedRuns: number;
  readonly waitingRuns: number;
  readonly runningCount: number;
  /** Its oldest runs that haven't ended. */
  readonly live: readonly LiveRunFacts[];
  /** The run that ended last. */
  readonly last?: EndedRunFacts;
  /** If that completed: a run of the same fire, or one that ended meanwhile, that went wrong. */
  readonly troubledPeer?: EndedRunFacts;
}
