// What plugins, the host and the kernel's lower files may read of the objects above them.
import type { FiredEvent } from '../model/event';
import type { Lineage } from '../model/handler';
import type { RunResult } from '../model/outcome';
import type { Trigger } from '../model/trigger';
import type { Scope } from './scope';

/** The run that a fire was made from. */
export interface Cause {
  readonly runNumber: number;
  readonly triggerId: string;
  /** Set for a cascade only, so that a chain that polls for ever doesn't keep its past alive. */
  readonly run?: RunView;
  /** 0 unless the fire is a cascade. */
  readonly depth: number;
  /** How many asynchronous steps the chain has made since a timer last ran. */
  readonly hops: number;
  /** How many times a timer had run by then. */
  readonly turn: number;
}

/** An owner, as the maker of a fire. */
export interface Source {
  readonly place: object | undefined;
}

export interface FireView {
  /** When it was made, on the runtime's clock. */
  readonly order: number;
  readonly event: FiredEvent;
  /** The scope instance that it was made in. */
  readonly origin: Scope | undefined;
  /** The owner that made it, or that made the fire which led to it. */
  readonly source: Source | undefined;
  readonly cause: Cause | undefined;
  /** Whether it was made in the host's foreground. */
  readonly inForeground: boolean;
  /** If it was cancelled: the reason to skip its runs. */
  readonly cancelled: string | undefined;
}

/** What a condition's getter gave, or threw, in one run. */
export interface Reading {
  readonly name: string;
  readonly value: unknown;
  readonly threw: boolean;
  /** False if nobody gave the condition. */
  readonly wasGiven: boolean;
  readonly earlier: Reading | undefined;
}

export interface RunView {
  readonly number: number;
  readonly trigger: Trigger & { readonly isDefined?: boolean };
  /** Stands for its trigger in this runtime. It stays the same when the trigger is replaced. */
  readonly added: object;
  readonly scope: Scope | undefined;
  readonly fire: FireView;
  /** True until the handler returns or first awaits. */
  readonly onStack: boolean;
  /** Whether a fire that it makes now is a cascade. */
  readonly cascades: boolean;
  /** Its concurrency key, from the record `admitted` on. */
  readonly key: unknown;
  readonly ended: boolean;
  /** How it ended. */
  readonly result: RunResult | undefined;
  /** The lane that it is in. */
  readonly turn: { readonly hasWaiting: boolean } | undefined;
  /** Absent unless it has had something to wait for. */
  readonly flight: FlightView | undefined;
  /** What its handler is waiting for, in `waitFor` or `waitUntil`. */
  readonly waits: ReadonlySet<{ readonly what: string }> | undefined;
  readonly abortReason: string | undefined;
  /** Whether its action calls are dropped. */
  readonly stale: boolean;
  /** The conditions that it has read, latest first. */
  readonly readings: Reading | undefined;
  /** Reports an error, and makes the run `errored`. */
  fail(error: unknown, source: 'middleware'): void;
}

export interface FlightView {
  /** The calls that keep the run in flight, its handler's among them, as keys. */
  readonly calls: ReadonlyMap<CallView, unknown>;
  /** Whether it awaits a reactor that has left, and so holds up nothing. */
  readonly parked: boolean;
  readonly holdsStability: boolean;
}

export interface CallView {
  /** The action's name. A handler's call has none. */
  readonly name: string | undefined;
  readonly payload: unknown;
  /** Its first error. It is boxed, because `undefined` can be thrown. */
  readonly failure: readonly [unknown] | undefined;
  /** What the first reactor gave: its value, its promise's value, or its Observable's last. */
  readonly value: unknown;
  /** Whether it was dropped, or unsubscribed from before its end. */
  readonly cancelled: boolean;
  whenSettled(waiter: () => void): void;
}

/** An action call that goes out later. */
export interface PendingView {
  readonly run: RunView;
  readonly name: string;
  readonly payload: unknown;
}

export interface RegistrationView {
  readonly kind: 'condition' | 'action' | 'listener';
  readonly name: string;
  /** The scope id that it was made for. */
  readonly scopeId: string;
  readonly isMock: boolean;
}

export function lineageOf({ cause }: FireView): Lineage {
  if (!cause) return { cascadeDepth: 0 };
  return {
    cascadeDepth: cause.depth,
    parentRunId: runId(cause.runNumber),
    parentTriggerId: cause.triggerId,
  };
}

export function runId(number: number): string {
  return `run-${number}`;
}
