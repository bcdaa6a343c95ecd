import { Subject, Subscription } from 'rxjs';
import type { EventRef } from '../model/event';
import { getOrCreate } from '../util/maps';
import { Queue } from '../util/queue';
import { areTwins, sameName, type Definition } from './definition';
import type { Engine } from './engine';
import type { Fire, Letter } from './fire';
import type { Place } from './host';
import type { Owner } from './lifetime';
import type { Owners, Registry } from './ports';
import { Run } from './run';
import type { Scope } from './scope';
import type { Turns } from './turns';

/** A rule in one scope instance, or outside all. */
export interface Instance {
  readonly scope?: Scope;
  /** By key, while a run is in flight. All the rules of a lane have the same map. */
  turns: Map<unknown, Turns>;
  /** By key: the runs that are in flight and have given up their turn, since their performer has left. */
  turnless?: Map<unknown, Set<Run>>;
  /** Its timed calls, by what makes a newer call take their place. */
  timers?: Map<string, Set<Run>>;
  /** What is registered here. */
  owners?: Owners;
}

/** A trigger in one runtime. It outlives a replaced definition, so ports and order carry over. */
export class Rule {
  /** The only instance of an unscoped trigger. For a scoped one, its ports are the defaults. */
  readonly base: Instance;
  /** By key: the runs that are in flight, or wait for a turn or a timer. */
  readonly runs = new Map<unknown, Set<Run>>();
  /** Those that its runs may inject from, oldest first. */
  readonly providerAt = new Map<Place | undefined, Owner>();
  users = 0;
  isListening = false;
  isDisposed = false;
  /** The fires made before this moment are skipped. It is `Infinity` while the rule is disabled. */
  enabledAt = 0;
  /** How many of its runs wait for their turn. */
  queued = 0;
  /** Absent until a port is registered. */
  declare registry: Registry | undefined;
  /** The definitions that were replaced on purpose. Code that still holds one gets this rule. */
  declare predecessors: WeakSet<Definition> | undefined;
  /** What it has heard and not yet taken, in the order of the fires. */
  readonly inbox = new Queue<Letter>();
  #subscription = Subscription.EMPTY;
  /** One that has had a provider stops listening with its last user. */
  #lastProvider: Owner | undefined;
  /** The last fire that it has heard, and the last that it was told to take. */
  #heard = 0;
  #due = 0;
  #isTaking = false;

  constructor(
    readonly engine: Engine,
    public trigger: Definition,
  ) {
    this.base = this.newInstance();
  }

  newInstance(scope?: Scope): Instance {
    const shared = this.trigger.lane?.ɵturnsIn(this.engine as never) as
      Instance['turns'] | undefined;
    return { scope, turns: shared ?? new Map<unknown, Turns>() };
  }

  /** Starts to listen, as this definition. The owed runs of an earlier one go on. */
  open(trigger: Definition, place?: Place): void {
    const { engine } = this;
    const { channels, rules } = engine;
    const { id, listed } = trigger;
    const subscription = new Subscription();
    this.isDisposed ||= engine.isDisposed;
    if (this.isDisposed) return;
    for (const event of listed.values()) engine.checkEvent(event, `trigger "${id}"`, this);
    trigger.setUp?.(engine, place);
    const earlier = this.trigger;
    this.#subscription.unsubscribe();
    this.#subscription = subscription;
    this.trigger = trigger;
    if (trigger !== earlier) this.#leaveLater();
    if (trigger.lane !== earlier.lane) this.base.turns = this.newInstance().turns;
    this.isListening = true;
    rules.delete(id);
    rules.set(id, this);
    for (const [name, event] of listed) {
      const channel = getOrCreate(channels, name, () => new Subject<Fire>());
      channel.rule = this;
      subscription.add(channel.subscribe((fire) => this.#hear(fire, event)));
      subscription.add(() => channel.observed || channels.delete(name));
    }
    if (trigger.schedule === 'sync') return;
    // A fire that still waits for its microtask reaches the rules that are added meanwhile.
    engine.waitingFires.forEach((fire) => {
      const event = listed.get(fire.event.name);
      if (event) this.#hear(fire, event);
    });
  }

  /** Starts a use of it. Returns the function that ends the use. */
  hold(): () => void {
    this.users++;
    return () => {
      this.users--;
      if (this.#lastProvider && !this.users) this.retire();
    };
  }

  /** Lets its runs inject from an owner, and stay only as long as they are owed once that has left. */
  provideFrom(owner: Owner, injector: object): void {
    owner.injector = injector;
    this.#lastProvider = owner;
    this.providerAt.set(owner.place, owner);
    // The fires that were waiting when the rule came have been heard by now.
    this.inbox.forEach(({ runs }) => runs.forEach((run) => (run.provider ??= owner)));
    owner.keep(this);
    owner.teardown.add(() => this.providerAt.delete(owner.place));
  }

  /** Stops listening, except to what its leaving owners still fire in this tick. */
  retire(): void {
    this.isListening = false;
    this.#leaveLater();
  }

  dispose(): void {
    this.isDisposed = true;
    this.isListening = false;
    this.#subscription.unsubscribe();
    this.tidy();
    this.eachRun((run) => run.abort('disposed'));
  }

  /** Leaves the runtime, if it has nothing more to do there. */
  tidy(): void {
    const { rules, records } = this.engine;
    const { id } = this.trigger;
    const hasWork = !this.isDisposed && (this.runs.size || this.inbox.first);
    const isIdle = this.#subscription.closed && !hasWork;
    if (!isIdle || rules.get(id) !== this) return;
    rules.delete(id);
    records?.next({ type: 'removed', rule: this });
  }

  /** Visits the runs that are listed by now, but not those that this makes. */
  eachRun(visit: (run: Run) => unknown): void {
    const runs = [...this.runs.values()].flatMap((set) => [...set]);
    this.engine.scheduler.inTurn(() => runs.forEach(visit));
  }

  /** Takes a fire, and those before it. */
  take(fire: Fire): void {
    const { inbox } = this;
    this.#due = Math.max(this.#due, fire.id);
    // A store's action may come in the middle of a run. It is then taken when that has returned.
    if (this.#isTaking) return;
    this.#isTaking = true;
    while (inbox.first && inbox.first.fire.id <= this.#due) {
      this.#read(inbox.first);
      inbox.shift();
    }
    this.#isTaking = false;
    if (!this.isListening) this.tidy();
  }

  /** Makes the runs at the fire, so that each has the owners, the provider and the key of that moment. */
  #hear(fire: Fire, event: EventRef): void {
    const { engine, trigger } = this;
    const { events, scope } = trigger;
    const eventName = fire.event.name;
    const isHeard = this.isListening || fire.firer?.leftAt || engine.currentRun?.provider?.leftAt;
    if (!isHeard || fire.id <= this.#heard || trigger.hears?.(fire) === false) return;
    if (areTwins(event, fire.definition)) {
      return engine.report(
        sameName(eventName, trigger, 'a fire'),
        { source: 'source', eventName },
        fire,
      );
    }
    const starts = events.includes(eventName);
    const reached = starts && scope ? engine.scopes?.runsFor(this, fire) : undefined;
    const runs = reached ?? (starts ? [new Run(this, this.base, fire)] : []);
    const letter = { fire, rule: this, runs };
    // So that it injects from near there, and ends if it is disposable.
    if (!this.isListening) for (const run of runs) run.provider ??= this.#lastProvider;
    this.#heard = fire.id;
    this.inbox.push(letter);
    // A first `push` reserves room for 17, and most fires have one.
    if (fire.letters.length) fire.letters.push(letter);
    else fire.letters = [letter];
  }

  #read(letter: Letter): void {
    const { fire } = letter;
    const { cancelOn, scope } = this.trigger;
    const scopes = scope ? this.engine.scopes : undefined;
    if (cancelOn.includes(fire.event.name) && !fire.refusal) {
      const abort = (run: Run): void => run.abort(`cancelled-by:${fire.event.name}`);
      if (scopes) scopes.eachReached(letter, abort);
      else this.eachRun(abort);
    }
    scopes?.addLatecomers(letter);
    for (const run of letter.runs) run.admit();
  }

  /** Behind the fires that wait, deals with the runs of what no longer listens as if their owner had left. */
  #leaveLater(): void {
    this.engine.scheduler.later(() => {
      if (!this.isListening) this.#subscription.unsubscribe();
      this.eachRun((run) => (this.isListening && run.trigger === this.trigger) || run.leave());
      this.tidy();
    });
  }
}

/** A rule's runs that are listed, of all keys or of one, and all those whose fires it has yet to take. */
export function runsOf(rule: Rule, key?: unknown): Run[] {
  const listed = key === undefined ? [...rule.runs.values()] : [rule.runs.get(key) ?? []];
  const runs = listed.flatMap((set) => [...set]);
  rule.inbox.forEach((letter) => letter.runs.forEach((run) => runs.push(run)));
  return runs;
}
