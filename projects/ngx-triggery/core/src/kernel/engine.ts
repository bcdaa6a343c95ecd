import { Subject } from 'rxjs';
import { nameOf, type EventRef } from '../model/event';
import type { ErrorContext } from '../model/outcome';
import { triggerOf, type TriggerRef } from '../model/trigger';
import { attempt } from '../util/attempt';
import { libraryError } from '../util/errors';
import { ChainGuard } from './chains';
import type { Definition } from './definition';
import { Fire, type Origin } from './fire';
import type { Host, Place } from './host';
import type { LifecycleRecord } from './records';
import { RecentFires } from './recent-fires';
import { Rule } from './rule';
import type { Run } from './run';
import { Scheduler } from './scheduler';
import type { Scope } from './scope';
import { Stability } from './stability';
import { Timers } from './timers';

declare const ngDevMode: unknown;

/** The rules that hear one event name. */
export interface Channel {
  readonly fires: Subject<Fire>;
  /** The definition that all of them were last found to agree with. */
  event?: EventRef;
}

export interface Settings {
  readonly maxQueued?: number;
  readonly onError?: (error: unknown, context: ErrorContext) => unknown;
}

/** One runtime: its rules, and the way of a fire to them. */
export class Engine {
  readonly scheduler: Scheduler;
  readonly stability = new Stability(this);
  readonly chains = new ChainGuard(this);
  readonly recent = new RecentFires(this);
  readonly timers = new Timers(this);
  /** By id, in the order in which they run. One that no longer listens stays until its runs have ended. */
  readonly rules = new Map<string, Rule>();
  readonly channels = new Map<string, Channel>();
  settings: Settings = {};
  /** Absent until something watches, so that a run makes no records. It completes on `dispose`. */
  records: Subject<LifecycleRecord> | undefined;
  /** Middleware's chance to refuse a fire. */
  screen: ((fire: Fire) => void) | undefined;
  /** The root of the scope instances. Absent until one is opened. */
  scopes: Scope | undefined;
  /** The run whose code is on the stack. */
  current: Run | undefined;
  /** Fires, runs and lifetimes take their numbers from this, which tells what came first. */
  clock = 0;
  runCount = 0;
  isDisposed = false;
  #isReporting = false;

  constructor(readonly host: Host) {
    this.scheduler = new Scheduler(host);
  }

  tick(): number {
    this.clock++;
    return this.clock;
  }

  /** The rule of a trigger, which is added if it is absent. */
  use(ref: TriggerRef, place?: Place): Rule {
    const trigger = triggerOf(ref) as Definition;
    const rule = this.rules.get(trigger.id) ?? new Rule(this, trigger);
    const isKnown = rule.trigger === trigger || rule.replaced?.has(trigger);
    if (isKnown && rule.isListening) return rule;
    if (rule.users && rule.isListening) throw sameId(rule.trigger, trigger);
    rule.open(trigger, place);
    return rule;
  }

  /**
   * Throws if a rule lists another definition with this event's name.
   *
   * @param counts Which rules count. One that nothing uses may be about to be replaced.
   */
  checkEvent(event: EventRef, user: string, counts = (rule: Rule): unknown => rule.users): void {
    if (typeof event !== 'object') return;
    const channel = this.channels.get(event?.name);
    if (!channel || channel.event === event) return;
    const isTwin = (other: EventRef): boolean =>
      typeof other === 'object' && other !== event && other.name === event.name;
    const others = [...this.rules.values()].filter(
      (rule) => rule.isListening && rule.trigger.listed.some(isTwin),
    );
    const other = others.find(counts);
    if (other) throw sameName(event.name, `trigger "${other.trigger.id}"`, user);
    channel.event = others.length ? undefined : event;
  }

  /** @param cause The run that makes the fire, if that isn't on the stack. */
  fire(event: EventRef, payload: unknown, origin: Origin, cause = this.current): Fire {
    const fire = new Fire(this, event, { name: nameOf(event), payload }, origin, cause);
    fire.isFromReport ||= this.#isReporting;
    this.scheduler.inTurn(() => this.#post(fire, cause));
    return fire;
  }

  report(error: unknown, context: ErrorContext, fire?: Fire): void {
    // Otherwise a logging rule that fails would report, and so run, without end.
    if (fire?.isFromReport || this.#isReporting) return console.error(error);
    const { current, host } = this;
    const { onError } = this.settings;
    this.scheduler.inTurn(() => {
      this.current = undefined;
      this.#isReporting = true;
      attempt(
        () => (onError ? onError(error, context) : host.onError(error)),
        // Neither error may be lost, and onError has shown that it can't take them.
        (failure) => (failure === error ? console.error(error) : console.error(error, failure)),
      );
      this.#isReporting = false;
      this.current = current;
    });
  }

  /** The app's end: what waits goes out, and then all is aborted. */
  end(): void {
    this.scheduler.isPaused = false;
    this.scheduler.flush();
    this.timers.flush();
    this.dispose();
  }

  dispose(): void {
    if (this.isDisposed) return;
    this.isDisposed = true;
    this.scheduler.inTurn(() => {
      for (const rule of this.rules.values()) rule.dispose();
      this.chains.stop();
      this.scheduler.flush();
      this.scheduler.now(() => this.records?.complete());
    });
  }

  #post(fire: Fire, cause: Run | undefined): void {
    const { scheduler } = this;
    const { event, origin, definition } = fire;
    const channel = this.channels.get(event.name);
    try {
      if (channel?.event !== definition) this.checkEvent(definition, 'a fire', () => true);
    } catch (error) {
      this.report(error, { source: 'source', eventName: event.name }, fire);
      return fire.close();
    }
    const mayStart = !scheduler.isPaused || origin.isRelayed;
    const startsNow = origin.sync && mayStart;
    channel?.fires.next(fire);
    if (!startsNow) fire.wait();
    this.records?.next({ type: 'fired', fire });
    this.chains.count(fire, cause);
    this.screen?.(fire);
    if (startsNow) return scheduler.now(fire);
    for (const { rule } of fire.letters) {
      if (mayStart && rule.trigger.schedule === 'sync') scheduler.now(() => rule.take(fire));
    }
  }
}

/** Lets something watch the records of a runtime. */
export function recordsOf(engine: Engine): Subject<LifecycleRecord> {
  engine.records ??= new Subject();
  if (engine.isDisposed) engine.scheduler.now(() => engine.records?.complete());
  return engine.records;
}

/** The rules that hear events now, in order. */
export function listeningRules(engine: Engine): Rule[] {
  return [...engine.rules.values()].filter((rule) => rule.isListening);
}

function sameId(present: Definition, other: Definition): Error {
  const fix =
    typeof ngDevMode === 'undefined' || ngDevMode
      ? '. Give each its own id. To replace one on purpose, use runtime.addTrigger().'
      : '';
  return libraryError(
    `Two triggers have the id "${other.id}": one for ${present.events.join()} and one for ${other.events.join()}${fix}`,
  );
}

export function sameName(name: string, user: string, otherUser: string): Error {
  const fix =
    typeof ngDevMode === 'undefined' || ngDevMode
      ? '. Import the one definition in both places, or give each its own name.'
      : '';
  return libraryError(
    `Two events are named "${name}": that of ${user} and that of ${otherUser}${fix}`,
  );
}
