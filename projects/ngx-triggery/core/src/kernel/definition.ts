import type { Subscription } from 'rxjs';
import type { Abortable } from '../model/abortable';
import { nameOf, type EventRef, type FiredEvent } from '../model/event';
import type { CommonConfig, Trigger } from '../model/trigger';
import { isTyped } from '../model/typed';
import { isDelay, libraryError } from '../util/errors';
import type { Call } from './call';
import type { Engine } from './engine';
import type { Fire } from './fire';
import type { Place } from './host';
import type { Run } from './run';
import type { Scope } from './scope';

declare const ngDevMode: unknown;

export type PortKind = 'condition' | 'action';

/** What gives a condition or performs an action. */
export interface Port {
  /** Only an abortable one is given the call. */
  readonly serve: (payload?: unknown, call?: Call) => unknown;
  readonly isAbortable: boolean;
  /** One that was registered is told of each call, and of each run that waits on a timer to call it. */
  watch?(call: Call): void;
  watchTimer?(run: Run, waiting: Subscription): void;
}

/** What this package's adapters may add to a config. */
export interface Traits {
  /** Called when a runtime adds the trigger. */
  readonly ɵsetUp?: (engine: Engine, place: Place | undefined) => void;
  /** False if the app may be stable while its runs are in flight. */
  readonly ɵholdsStability?: boolean;
  /** If set, the fires that it turns down make no run. */
  readonly ɵhears?: (fire: Fire) => boolean;
  /** The scope instance that the runs of an unscoped rule fire from. */
  readonly ɵhome?: () => Scope | undefined;
  /** Whether a run is skipped if its handler's Observable ends with no value. */
  readonly ɵneedsValue?: boolean;
}

/** A config of any form. */
export interface Config extends CommonConfig<FiredEvent, never>, Traits {
  readonly events: readonly EventRef[];
  readonly cancelOn?: readonly EventRef[];
  readonly conditions?: object;
  readonly required?: readonly string[];
  readonly actions?: object;
  readonly handler: (context: never) => unknown;
}

/** A trigger as the kernel reads it. Every form makes one of these. */
export type Definition = ReturnType<typeof compile>;

/** Refuses a config that would misbehave, and makes the trigger. */
export function define(config: Config): Trigger<never> {
  const trigger = compile((config.lane?.ɵadapt?.(config as never) ?? config) as Config);
  const { id, events, concurrency, limit, lane, retry } = trigger;
  const servesAll = (ports: Definition['actions']): boolean =>
    [...ports.values()].every((port) => !port || typeof port.serve === 'function');
  const holds = {
    id,
    events: events.length && events.every(Boolean),
    cancelOn: trigger.cancelOn.every(Boolean),
    schedule: /^(microtask|sync)$/.test(trigger.schedule),
    concurrency: /^(queue|keep-latest|take-latest|take-every|exhaust|share)$/.test(concurrency),
    limit: limit === 1 || (limit > 1 && concurrency === 'queue' && !lane),
    lane: !lane || (!!lane.ɵturnsIn && /queue|keep-latest/.test(concurrency)),
    retry: !retry || retry.ɵdrive,
    transfer: !trigger.transfer || !trigger.scope,
    debounce: isDelay(trigger.debounce ?? 0),
    timeout: isDelay(trigger.timeout ?? 0),
    conditions: servesAll(trigger.conditions),
    actions: servesAll(trigger.actions),
  };
  for (const [field, isValid] of Object.entries(holds)) {
    if (!isValid) throw libraryError(`Invalid "${field}" of trigger "${id}"`);
  }
  return trigger;
}

/** One literal with no spread, so that all triggers have one shape, which keeps reading them fast. */
function compile(config: Config) {
  const { events = [], background = false } = config;
  const cancelOn = config.cancelOn ?? [];
  const concurrency = config.concurrency ?? (background ? 'take-latest' : 'queue');
  return Object.freeze({
    id: config.id,
    events: distinct(events.map(nameOf)),
    cancelOn: cancelOn.map(nameOf),
    /** The events of both lists, by name. */
    listed: new Map([...events, ...cancelOn].map((event) => [nameOf(event), event])),
    conditions: portsOf(config.conditions),
    required: distinct(config.required ?? []),
    actions: portsOf(config.actions),
    when: config.when,
    concurrency,
    concurrencyKey: config.concurrencyKey,
    limit: config.limit ?? 1,
    debounce: config.debounce,
    retry: config.retry,
    lane: config.lane,
    timeout: config.timeout,
    schedule: config.schedule ?? 'microtask',
    scope: config.scope ?? '',
    background,
    /** Whether its work has to be finished, whoever leaves. */
    isOwed: concurrency !== 'take-latest' && !background,
    holdsStability: config.ɵholdsStability ?? true,
    needsValue: config.ɵneedsValue,
    transfer: config.transfer,
    outlivesSession: config.outlivesSession,
    hears: config.ɵhears,
    home: config.ɵhome,
    setUp: config.ɵsetUp,
    handler: config.handler,
  });
}

function distinct<T>(items: readonly T[]): readonly T[] {
  return [...new Set(items)];
}

/** A `typed` port has a name, and nothing behind it. */
function portsOf(ports: object | undefined): ReadonlyMap<string, Port | undefined> {
  const entries = Object.entries(ports ?? {});
  return new Map(entries.map(([name, port]) => [name, isTyped(port) ? undefined : portOf(port)]));
}

/** @param given A function, or what `abortable` made of one. */
export function portOf(given: unknown): Port {
  const abortable = (given as Partial<Abortable<unknown>> | undefined)?.ɵabortable;
  return { serve: (abortable ?? given) as Port['serve'], isAbortable: !!abortable };
}

/** A name, or a store's action creator, stands for any definition. */
export function areTwins(one: EventRef | undefined, other: EventRef): boolean {
  return one !== other && typeof one === 'object' && typeof other === 'object';
}

export function sameName(name: string, { id }: Definition, otherUser: string): Error {
  const fix =
    typeof ngDevMode === 'undefined' || ngDevMode
      ? '. Import the one definition in both places, or give each its own name.'
      : '';
  return libraryError(
    `Two events are named "${name}": that of trigger "${id}" and that of ${otherUser}${fix}`,
  );
}
