import { Subject } from 'rxjs';
import { nameOf, type EventRef } from '../model/event';
import type { ErrorContext } from '../model/outcome';
import { triggerOf, type TriggerRef } from '../model/trigger';
import { attempt } from '../util/attempt';
import { libraryError } from '../util/errors';
import { Queue } from '../util/queue';
import { ChainGuard } from './chains';
import { areTwins, sameName, type Definition } from './definition';
import type { Fire, Letter, Origin } from './fire';
import { sendAtOnce } from './hiding';
import type { Host, Place } from './host';
import type { LifecycleRecord } from './records';
import { Rule } from './rule';
import type { Run } from './run';
import { Scheduler } from './scheduler';
import type { Scope } from './scope';

declare const ngDevMode: unknown;

const FIRST = { cascadeDepth: 0 };
/** Shared, and never added to. */
const NO_LETTERS: Letter[] = [];

/** The fires of one event name. `rule` is the last that began to hear them. */
export type Channel = Subject<Fire> & { rule?: Rule };

export interface Settings {
  readonly maxQueued?: number;
  readonly onError?: (error: unknown, context: ErrorContext) => unknown;
}

/** One runtime: its rules, and the way of a fire to them. */
export class Engine {
  readonly host: Host;
  readonly scheduler: Scheduler;
  readonly chains = new ChainGuard(this);
  /** By id, in the order in which they run. One that no longer listens stays until its runs have ended. */
  readonly rules = new Map<string, Rule>();
  readonly channels = new Map<string, Channel>();
  /** The fires that wait for their microtask. */
  readonly waitingFires = new Queue<Fire>();
  settings: Settings = {};
  /** The run whose code is on the stack. */
  currentRun: Run | undefined;
  /** Fires and lifetimes take their numbers from this, which tells what came first. */
  moment = 0;
  runCount = 0;
  isDisposed = false;
  /** Absent until something watches, so that a run makes no records. It completes on `dispose`. */
  declare records: Subject<LifecycleRecord> | undefined;
  /** Middleware's chance to refuse a fire. */
  declare screen: ((fire: Fire) => void) | undefined;
  /** For `waitFor`: told of each fire once all its rules have taken it. */
  declare onDelivered: ((fire: Fire) => void) | undefined;
  /** Whether a run belongs to a session that has ended. Absent in an app that has none. */
  declare isCutOff: ((run: Run) => boolean) | undefined;
  declare hasSessionEnded: boolean | undefined;
  /** For the server, which limits how long a run may hold stability. */
  declare mayHold: ((run: Run, wantsTo: boolean) => boolean) | undefined;
  /** Whether a store's actions are fired here. The first store trigger sets it. */
  declare hearsStore: boolean | undefined;
  /** The root of the scope instances. Absent until one is opened. */
  declare scopes: Scope | undefined;
  /** Whether what is on the stack was led to by the report of an error. */
  isReporting = false;

  constructor(host: Host) {
    this.host = host;
    this.scheduler = new Scheduler(host);
  }

  /** The next moment on its clock. */
  stamp(): number {
    this.moment++;
    return this.moment;
  }

  /** The rule of a trigger, which is added if it is absent. */
  use(ref: TriggerRef, place?: Place): Rule {
    const trigger = triggerOf(ref) as Definition;
    const rule = this.rules.get(trigger.id) ?? new Rule(this, trigger);
    if (rule.isListening && (rule.trigger === trigger || rule.predecessors?.has(trigger)))
      return rule;
    if (rule.isListening && rule.users) throw sameId(rule.trigger, trigger);
    rule.open(trigger, place);
    return rule;
  }

  /** Throws if a rule that is in use lists another definition with this event's name. */
  checkEvent(event: EventRef, user: string, except?: Rule): void {
    const name = nameOf(event);
    const rule = this.channels.get(name)?.rule;
    if (!rule?.users || rule === except) return;
    if (areTwins(rule.trigger.listed.get(name), event)) throw sameName(name, rule.trigger, user);
  }

  /** @param cause The run that makes the fire, if that isn't on the stack. */
  fire(definition: EventRef, payload: unknown, origin: Origin, cause = this.currentRun): Fire {
    const fire: Fire = {
      id: this.stamp(),
      tick: this.scheduler.ticks,
      definition,
      event: { name: nameOf(definition), payload },
      origin,
      firer: origin.owner?.isGone ? undefined : origin.owner,
      lineage: cause?.lineage ?? FIRST,
      isFromReport: this.isReporting || cause?.fire.isFromReport,
      letters: NO_LETTERS,
      firedAt: 0,
      weight: 0,
      inFlight: 0,
      refusal: undefined,
      trail: undefined,
    };
    const isNested = this.scheduler.isInTurn;
    this.scheduler.inTurn(() => this.#post(fire, cause, isNested));
    return fire;
  }

  report(error: unknown, context: ErrorContext, fire?: Fire): void {
    // Otherwise a logging rule that fails would report, and so run, without end.
    if (fire?.isFromReport || this.isReporting) return console.error(error);
    const { currentRun, host } = this;
    const { onError } = this.settings;
    this.scheduler.inTurn(() => {
      this.currentRun = undefined;
      this.isReporting = true;
      attempt(
        () => (onError ? onError(error, context) : host.onError(error)),
        // Neither error may be lost, and onError has shown that it can't take them.
        (failure) => console.error(...new Set([error, failure])),
      );
      this.isReporting = false;
      this.currentRun = currentRun;
    });
  }

  /** The app's end: what waits goes out, with the fires that this leads to, and then all is aborted. */
  end(): void {
    const { scheduler } = this;
    scheduler.flush();
    scheduler.now(() => {
      for (const rule of this.rules.values()) rule.eachRun(sendAtOnce);
      scheduler.flush();
      scheduler.now(() => this.dispose());
    });
  }

  dispose(): void {
    this.isDisposed = true;
    this.chains.clearTimer?.();
    this.scheduler.inTurn(() => {
      for (const rule of this.rules.values()) rule.dispose();
      this.scheduler.flush();
      this.scheduler.now(() => this.records?.complete());
    });
  }

  #post(fire: Fire, cause: Run | undefined, isNested: boolean): void {
    const { scheduler } = this;
    const { event, origin } = fire;
    const mayStart = !scheduler.isPaused || origin.isRelayed;
    const startsNow = origin.sync && mayStart;
    this.channels.get(event.name)?.next(fire);
    if (!startsNow) this.#wait(fire);
    this.records?.next({ type: 'fired', fire, cause });
    if (cause || !origin.isRelayed) this.chains.count(fire, cause);
    this.screen?.(fire);
    if (startsNow && !isNested && !scheduler.urgent.first) return this.#deliver(fire);
    if (startsNow) return scheduler.now(() => this.#deliver(fire));
    if (!mayStart) return;
    const { letters } = fire;
    for (const letter of letters) if (isSync(letter)) scheduler.now(() => letter.rule.take(fire));
    // Nobody asks for the result of a handler's own fire, so it needn't keep those runs while it waits.
    if (origin.isOwn) fire.letters = letters.filter((letter) => !isSync(letter));
  }

  /** The app isn't stable while a fire waits, unless only `background` rules hear it. */
  #wait(fire: Fire): void {
    const { letters } = fire;
    fire.weight = letters.length && letters.every(({ rule }) => rule.trigger.background) ? 0 : 1;
    fire.firedAt = Date.now();
    this.waitingFires.push(fire);
    this.scheduler.hold(fire.weight, fire.weight);
    this.scheduler.later(this.#deliverNext);
  }

  readonly #deliverNext = (): void => {
    const fire = this.waitingFires.shift() as Fire;
    this.#deliver(fire);
    this.scheduler.hold(-fire.weight, -fire.weight);
  };

  #deliver(fire: Fire): void {
    for (const { rule } of fire.letters) rule.take(fire);
    this.onDelivered?.(fire);
    if (typeof ngDevMode === 'undefined' || ngDevMode)
      this.records?.next({ type: 'delivered', fire });
    if (fire.origin.isUnasked) fire.letters = NO_LETTERS;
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

function isSync({ rule }: Letter): boolean {
  return rule.trigger.schedule === 'sync';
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
