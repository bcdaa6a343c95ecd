import type { Outcome } from './outcome';

/** The record of one run or skip. */
export interface RunSnapshot {
  readonly triggerId: string;
  readonly runId: string;
  readonly eventName: string;
  readonly payload: unknown;
  /** The trigger's scope id, or `''`. */
  readonly scope: string;
  readonly outcome: Outcome;
  /** Why it was skipped or aborted. */
  readonly reason?: string;
  readonly durationMs: number;
  /** The actions that went out before it ended, in order; at most the first 1,000. */
  readonly executedActions: readonly string[];
  /** The conditions that it read, in order. */
  readonly snapshotKeys: readonly string[];
  readonly cascadeDepth: number;
  readonly parentRunId?: string;
}
