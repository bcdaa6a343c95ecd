// All that one run read and did, as plain data. Times are those of `performance.now()`.
import type { ɵKept } from 'ngx-triggery/core';

export interface ReadCondition {
  readonly name: string;
  /** `absent` means that nobody gave it. */
  readonly state: 'given' | 'absent' | 'threw';
  readonly value: ɵKept;
}

export type CallState =
  /** It hasn't gone out yet: it waits on its timer, or for an earlier call. */
  | 'waiting'
  /** It has gone out, and has yet to settle. */
  | 'pending'
  | 'done'
  | 'failed'
  /** Its Observable ended with no value. */
  | 'empty'
  /** It went out, and its run was aborted before it had settled. */
  | 'unsubscribed'
  /** The rest never went out. */
  | 'replaced'
  | 'throttled'
  | 'cancelled'
  | 'unperformed';

export interface CallStep {
  readonly kind: 'call';
  readonly at: number;
  readonly name: string;
  readonly payload: ɵKept;
  /** How a call that isn't immediate was made. */
  readonly timing?: 'debounce' | 'throttle' | 'defer';
  readonly ms?: number;
  readonly state: CallState;
  /** Its result or, if it failed, its error. */
  readonly value?: ɵKept;
  /** Whether it settled after its reactor had returned. */
  readonly isAsync?: boolean;
  readonly sentAt?: number;
  readonly settledAt?: number;
  /** The id of the run whose call replaced it, or its own if that had opened the throttle's window. */
  readonly by?: string;
}

/** The end of an attempt. A first attempt that succeeds is no step. */
export interface AttemptStep {
  readonly kind: 'attempt';
  readonly at: number;
  /** `retry` or `retrying`. */
  readonly helper: string;
  readonly nth: number;
  readonly hasFailed: boolean;
  readonly error: ɵKept;
}

export type Step =
  | CallStep
  | AttemptStep
  /** An event that its handler fired or, with `via`, a reactor of that action. */
  | {
      readonly kind: 'fire';
      readonly at: number;
      readonly name: string;
      readonly payload: ɵKept;
      readonly via: string | undefined;
    }
  /** An event that its `waitFor` took. */
  | { readonly kind: 'answer'; readonly at: number; readonly name: string; readonly payload: ɵKept }
  | { readonly kind: 'sleep'; readonly at: number; readonly ms: number }
  | { readonly kind: 'wait'; readonly at: number; readonly helper: string; readonly what: string };

export interface Story {
  /** Its scope instance, such as `chat #2`. They are numbered as they have their first run. */
  readonly scopeName: string | undefined;
  readonly madeAt: number;
  /** False if the run began before the recording did. */
  readonly isWhole: boolean;
  /** Whether it was told of sleeps and waits, as only development does. */
  readonly isDetailed: boolean;
  readonly conditions: ReadCondition[];
  readonly steps: Step[];
  /** The steps after these were taken on its way out, as in a `finally`. */
  readonly stepsBeforeEnd: number;
  /** How many steps came after the last that was kept. */
  readonly omitted: number;
  /** Known even if it is among the omitted. */
  readonly lastAttempt: AttemptStep | undefined;
  /** Whether its handler's own code calls `inject()`. A minifier hides that. */
  readonly injects: boolean;
  /** Whether its handler made a call after its abort, as a `finally` does. Only development tells. */
  readonly calledAfterAbort: boolean;
  readonly key?: ɵKept;
  readonly startedAt?: number;
  readonly endedAt?: number;
  readonly result?: ɵKept;
  /** For a run that never started: the conditions of its trigger's last run that did. */
  readonly ahead?: readonly ReadCondition[];
}

/** A fire that reached no trigger. */
export interface UnheardFire {
  readonly order: number;
  readonly at: number;
  readonly name: string;
  readonly payload: ɵKept;
  readonly parentRunId: string | undefined;
}
