// All that one run read and did, as plain data. Times are those of `performance.now()`.
import type { PendingView } from '../kernel/views';
import type { Kept } from '../util/keep';

export interface ReadCondition {
  readonly name: string;
  /** `absent` means that nobody gave it. */
  readonly state: 'given' | 'absent' | 'threw';
  readonly value: Kept;
}

export type CallState =
  /** It hasn't gone out yet: it waits on its timer, or in `actions.queue`. */
  | 'waiting'
  /** It has gone out, and has yet to settle. */
  | 'pending'
  | 'done'
  | 'failed'
  /** It went out, and was unsubscribed from. */
  | 'unsubscribed'
  /** The rest never went out. */
  | 'replaced'
  | 'throttled'
  | 'cancelled'
  /** Replaced or cancelled: a production build doesn't tell which. */
  | 'unsent'
  | 'unperformed';

export interface CallStep {
  readonly kind: 'call';
  readonly at: number;
  readonly name: string;
  readonly payload: Kept;
  /** How a call that isn't immediate was made. A production build tells only that it was `timed`. */
  readonly timing?: 'debounce' | 'throttle' | 'defer' | 'queue' | 'timed';
  readonly ms?: number;
  state: CallState;
  /** Its result or, if it failed, its error. */
  value?: Kept;
  /** Whether it settled after its reactors had returned. */
  isAsync?: boolean;
  sentAt?: number;
  settledAt?: number;
  /** The id of the run whose call replaced it, or whose throttle dropped it. */
  by?: string;
  /** While it waits on a timer. Weak, because nothing tells when a timer is cleared. */
  timer?: WeakRef<PendingView>;
}

export type Step =
  | CallStep
  /** An event that its handler fired or, with `via`, a reactor of that action. */
  | {
      readonly kind: 'fire';
      readonly at: number;
      readonly name: string;
      readonly payload: Kept;
      readonly via: string | undefined;
    }
  /** An event that its `waitFor` took. */
  | { readonly kind: 'answer'; readonly at: number; readonly name: string; readonly payload: Kept }
  | { readonly kind: 'sleep'; readonly at: number; readonly ms: number }
  | { readonly kind: 'wait'; readonly at: number; readonly helper: string; readonly what: string };

export interface Story {
  readonly payload: Kept;
  /** Its scope instance, such as `chat #2`. They are numbered as they have their first run. */
  readonly instance: string | undefined;
  readonly madeAt: number;
  /** False if the run began before the recording did. */
  readonly isWhole: boolean;
  /** Whether it was told of sleeps, waits and the details of timed calls, as only development does. */
  readonly isDetailed: boolean;
  readonly conditions: ReadCondition[];
  readonly steps: Step[];
  /** How many steps came after the last that was kept. */
  omitted: number;
  key?: Kept;
  startedAt?: number;
  endedAt?: number;
  result?: Kept;
  /** For a run that never started: the conditions of its trigger's last run that did. */
  ahead?: readonly ReadCondition[];
}

/** A fire that reached no trigger. */
export interface UnheardFire {
  readonly order: number;
  readonly at: number;
  readonly name: string;
  readonly payload: Kept;
  readonly parentRunId: string | undefined;
}
