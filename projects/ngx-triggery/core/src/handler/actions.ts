import { laterCallsOf } from '../engine/later-calls';
import type { PendingCall, TimingOptions } from '../engine/pending-call';
import { perform } from '../engine/perform';
import type { Registration } from '../engine/registration';
import type { Run } from '../engine/run';
import type { Timing } from '../engine/timers';
import { badDelay } from '../errors';
import type { ActionName, ActionPayload, PayloadArgs, TriggerSchema } from '../trigger/schema';
import { warnDroppedCall } from '../warnings';
import { portView } from './view';

declare const ngDevMode: unknown;

/** One function for each action of a schema, returning `T`. */
export type ActionCalls<S extends TriggerSchema, T> = {
  readonly [K in ActionName<S>]: (...payload: PayloadArgs<ActionPayload<S, K>>) => T;
};

/** Options of `actions.debounce`. */
interface DebounceOptions {
  /** Calls with different keys have different timers. */
  readonly key?: string | number;
  /** Sends a pending call just before its reactor or scope leaves. */
  readonly flush?: boolean;
}

/** Options of `actions.throttle`. */
interface ThrottleOptions {
  /** Calls with different keys have different windows. */
  readonly key?: string | number;
  /** Sends the last dropped call at the window's end. */
  readonly trailing?: boolean;
}

/**
 * A handler's actions. One with no reactor is `undefined`. A call never throws; await it to wait
 * for an async reactor, or to learn that it failed.
 */
export type Actions<S extends TriggerSchema> = Partial<ActionCalls<S, void | PromiseLike<void>>> & {
  /** Sends the last call, once `ms` have passed without another. */
  debounce(ms: number, options?: DebounceOptions): ActionCalls<S, void>;
  /** Sends the first call and drops the others for `ms`. */
  throttle(ms: number, options?: ThrottleOptions): ActionCalls<S, void>;
  /** Sends each call after `ms`. */
  defer(ms: number): ActionCalls<S, void>;
  /** Sends the calls of an action one at a time, in order. */
  readonly queue: ActionCalls<S, void | PromiseLike<void>>;
};

const MAX_DELAY = 2 ** 31 - 1;

const view = /* @__PURE__ */ portView(actionNamed, (port) => port?.reactors.length);

export function actionsOf(run: Run): unknown {
  return new Proxy(run, view);
}

function actionNamed(run: Run, name: string | symbol): unknown {
  if (typeof name !== 'string') return undefined;
  if (name === 'debounce' || name === 'throttle' || name === 'defer') return timed(run, name);
  if (name === 'queue') {
    return later(run, (pending) => laterCallsOf(run.instance).queueOf(pending.name).add(pending));
  }
  if (!reactorsOf(run, name)) return undefined;
  return (payload: unknown) => {
    const reactors = mayCall(run, name) && reactorsOf(run, name);
    const call = reactors ? perform(run, name, payload, reactors) : undefined;
    if (call) run.track(call);
    return call;
  };
}

function timed(run: Run, timing: Timing): unknown {
  return (ms: number, options?: TimingOptions) => {
    if (typeof ms !== 'number' || !(ms >= 0 && ms <= MAX_DELAY)) throw badDelay(timing, ms);
    return later(run, (pending) =>
      laterCallsOf(run.instance).timers.add(timing, ms, { ...options, ...pending }),
    );
  };
}

/** An object on which every name is an action that goes to `schedule`. */
function later(run: Run, schedule: (pending: PendingCall) => unknown): unknown {
  const get = (_: unknown, name: string) => (payload: unknown) => {
    const meantFor = mayCall(run, name) && reactorsOf(run, name);
    return meantFor ? schedule({ run, name, payload, meantFor }) : undefined;
  };
  return new Proxy({}, { get });
}

function reactorsOf(run: Run, name: string): readonly Registration[] | undefined {
  const reactors = run.instance.port(name)?.reactors;
  if (reactors?.length) return reactors;
  run.engine.tracer?.missed(run, name);
  return undefined;
}

function mayCall(run: Run, name: string): boolean {
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && run.stale) warnDroppedCall(run, name);
  return !run.stale;
}
