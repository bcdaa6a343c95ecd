// What is written to the disk, and what tabs tell each other. Tabs of other releases read both.
import type { RunResult } from 'ngx-triggery/core';

/** The version of a stored run. One with another is listed, and never attempted. */
export const FORMAT = 1;

/** A fire on the disk. Every later format keeps these fields and their meaning, but for `payload`'s. */
export interface StoredRun {
  /** Its place in the order of all tabs' fires. The database gives it. */
  position?: number;
  readonly format: number;
  readonly idempotencyKey: string;
  readonly user: string;
  readonly key: unknown;
  readonly triggerId: string;
  /** Absent for a task. */
  readonly eventName?: string;
  readonly payload: unknown;
  readonly scheduledAt: number;
  /** Who is to perform it, for as long as that tab holds its lock. */
  readonly tab: string;
  /** Set once it has failed. No more of an error is kept, since the rest may hold a token. */
  readonly error?: { readonly name: string; readonly status?: number };
}

/** Who has been signed in since a time, by the word of a tab. */
export interface Claim {
  readonly user: string | null;
  readonly since: number;
}

export type AttemptState = 'running' | 'paused';

/** A message is only a hint, since its sender may die before it goes. The disk has the truth. */
export type Message =
  | { readonly type: 'user'; readonly claim: Claim }
  /** A tab holds its lock. The others answer `hello` with `here`. */
  | { readonly type: 'hello' | 'here'; readonly tab: string }
  /** A run was stored, changed or removed. */
  | { readonly type: 'written'; readonly idempotencyKey: string; readonly result?: RunResult }
  | { readonly type: 'wake'; readonly idempotencyKey: string }
  | {
      readonly type: 'attempt';
      readonly idempotencyKey: string;
      readonly state?: AttemptState;
      readonly progress?: number;
    };

/** The later claim wins. One from the future was made before the clock was put back. */
export function supersedes(claim: Claim, known: Claim | undefined): boolean {
  return !known || claim.since >= known.since || known.since > Date.now();
}
