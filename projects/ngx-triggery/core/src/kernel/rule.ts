import { Subject, Subscription } from 'rxjs';
import { getOrCreate } from '../util/maps';
import { Queue } from '../util/queue';
import type { Definition } from './definition';
import type { Engine } from './engine';
import { Fire, type Letter } from './fire';
import type { Place } from './host';
import type { Owner } from './lifetime';
import type { Owners, Registry } from './ports';
import { Run } from './run';
import type { Scope } from './scope';
import type { Turns } from './turns';

/** A rule in one scope instance, or outside all. */
export class Instance {
  /** By key: the runs that are in flight, or wait for a turn or a timer. */
  readonly runs = new Map<unknown, Set<Run>>();
  /** By key, while a run is in flight. */
  readonly turns = new Map<unknown, Turns>();
  /** What is registered here. */
  owners: Owners | undefined;

  constructor(
    readonly rule: Rule,
    readonly scope?: Scope,
  ) {}

  /** Whether it was ended by hand, so that nothing more is performed in it. */
  get isDisposed(): boolean {
    return this.rule.isDisposed || !!this.scope?.isDisposed;
  }

  /** Visits its runs, or those of one key, but not the runs that this makes. */
  eachRun(visit: (run: Run) => void, key?: unknown): void {
    const sets = key === undefined ? [...this.runs.values()] : [this.runs.get(key) ?? []];
    sets.flatMap((runs) => [...runs]).forEach(visit);
  }
}

/** A trigger in one runtime. It outlives a replaced definition, so ports and order carry over. */
export class Rule {
  /** The only instance of an unscoped trigger. For a scoped one, its ports are the defaults. */
  readonly base: Instance = new Instance(this);
  /** The instances that have runs. */
  readonly active = new Set<Instance>();
  /** Those that its runs may inject from, oldest first. */
  readonly providers = new Map<Place | undefined, Owner>();
  /** Absent until a port is registered. */
  registry: Registry | undefined;
  /** The definitions that were replaced on purpose. Code that still holds one gets this rule. */
  replaced: WeakSet<Definition> | undefined;
  /** If set, the fires that it turns down make no run. */
  hears: ((fire: Fire) => boolean) | undefined;
  users = 0;
  /** One that has had a provider stops listening with its last user. */
  isProvided = false;
  isListening = false;
  isDisposed = false;
  /** The fires made before this moment are skipped. It is `Infinity` while the rule is disabled. */
  enabledAt = 0;
  /** How many of its runs wait for their turn. */
  queued = 0;
  /** What it has heard and not yet taken, in the order of the fires. */
  readonly #inbox = new Queue<Letter>();
  #subscription: Subscription | undefined;
  #lastHeard = 0;
  /** The last fire that it was told to take. */
  #due = 0;
  #isTaking = false;

  constructor(
    readonly engine: Engine,
    public trigger: Definition,
  ) {}

  /** Starts to listen, as this definition. The owed runs of an earlier one go on. */
  open(trigger: Definition, place?: Place): void {
    const { engine } = this;
    const { id, events, cancelOn } = trigger;
    const isOthers = (rule: Rule): unknown => rule !== this && rule.users;
    this.isDisposed ||= engine.isDisposed;
    if (this.isDisposed) return;
    for (const event of trigger.listed) engine.checkEvent(event, `trigger "${id}"`, isOthers);
    trigger.setUp?.(engine, place);
    if (trigger !== this.trigger) engine.scheduler.later(() => this.#leaveRuns(trigger));
    this.#subscription?.unsubscribe();
    this.#subscription = new Subscription();
    this.trigger = trigger;
    this.isListening = true;
    engine.rules.delete(id);
    engine.rules.set(id, this);
    const names = new Set([...events, ...cancelOn]);
    for (const name of names) this.#subscribe(name, this.#subscription);
    if (trigger.schedule === 'sync') return;
    // A fire that still waits for its microtask reaches the rules that are added meanwhile.
    engine.scheduler.mailbox.forEach((job) => {
      if (job instanceof Fire && names.has(job.event.name)) this.#hear(job);
    });
  }

  /** Starts a use of it. Returns the function that ends the use. */
  hold(): () => void {
    this.users++;
    return () => {
      this.users--;
      if (this.isProvided && !this.users) this.retire();
    };
  }

  /** Lets its runs inject from an owner, and stay only as long as they are owed once that has left. */
  provideFrom(owner: Owner, injector: object): void {
    owner.injector = injector;
    this.isProvided = true;
    this.providers.set(owner.place, owner);
    owner.keep(this);
    owner.teardown.add(() => this.providers.delete(owner.place));
  }

  /** The provider that is nearest above where a fire was made, or else the first. */
  providerFor({ origin }: Fire): Owner | undefined {
    const { providers } = this;
    for (let place = origin.place; place; place = place.parent) {
      const provider = providers.get(place);
      if (provider) return provider;
    }
    return providers.values().next().value;
  }

  /** Stops listening, except to what its leaving owners still fire in this tick. */
  retire(): void {
    this.isListening = false;
    this.engine.scheduler.later(() => {
      if (this.isListening) return;
      this.#subscription?.unsubscribe();
      this.#leaveRuns();
      this.tidy();
    });
  }

  dispose(): void {
    this.isDisposed = true;
    this.isListening = false;
    this.#subscription?.unsubscribe();
    this.engine.scheduler.inTurn(() => {
      this.tidy();
      this.cancel('disposed');
    });
  }

  /** Leaves the runtime, if it has nothing more to do there. */
  tidy(): void {
    const { rules, scheduler, records } = this.engine;
    const isIdle = this.#subscription?.closed && !this.active.size && !this.#inbox.first;
    if (!(isIdle || this.isDisposed) || rules.get(this.trigger.id) !== this) return;
    rules.delete(this.trigger.id);
    scheduler.now(() => records?.next({ type: 'removed', rule: this }));
  }

  /** Aborts the runs and timed calls of the fires so far: all, or those of one key. */
  cancel(reason: string, key?: unknown): void {
    this.engine.scheduler.inTurn(() => {
      const runs: Run[] = [];
      for (const instance of this.active) instance.eachRun((run) => runs.push(run), key);
      this.#inbox.forEach((letter) => letter.runs.forEach((run) => runs.push(run)));
      for (const run of runs) if (key === undefined || run.key === key) run.abort(reason);
    });
  }

  /** Takes a fire, and those before it. */
  take(fire: Fire): void {
    // A store's action may come in the middle of a run. It is then taken when that has returned.
    this.#due = Math.max(this.#due, fire.id);
    if (this.#isTaking) return;
    this.#isTaking = true;
    const inbox = this.#inbox;
    while (inbox.first && inbox.first.fire.id <= this.#due) {
      this.#read(inbox.first);
      inbox.shift();
    }
    this.#isTaking = false;
    if (!this.isListening) this.tidy();
  }

  #subscribe(name: string, subscription: Subscription): void {
    const { channels } = this.engine;
    const channel = getOrCreate(channels, name, () => ({ fires: new Subject<Fire>() }));
    channel.event = undefined;
    subscription.add(channel.fires.subscribe((fire) => this.#hear(fire)));
    subscription.add(() => channel.fires.observed || channels.delete(name));
  }

  /** Makes the runs at the fire, so that each has the owners, the provider and the key of that moment. */
  #hear(fire: Fire): void {
    const isHeard = this.isListening || fire.firer?.leftAt;
    if (!isHeard || fire.id <= this.#lastHeard || this.hears?.(fire) === false) return;
    const { events, cancelOn, scope } = this.trigger;
    const letter: Letter = { fire, rule: this, runs: [] };
    if (!cancelOn.length || events.includes(fire.event.name)) {
      const reached = scope ? this.engine.scopes?.runsFor(this, fire) : undefined;
      letter.runs = reached ?? [new Run(this.base, fire)];
    }
    this.#lastHeard = fire.id;
    this.#inbox.push(letter);
    fire.letters.push(letter);
  }

  #read(letter: Letter): void {
    const { fire } = letter;
    const { cancelOn, scope } = this.trigger;
    const scopes = scope ? this.engine.scopes : undefined;
    if (cancelOn.length && cancelOn.includes(fire.event.name) && !fire.refusal) {
      const reason = `cancelled-by:${fire.event.name}`;
      for (const instance of scopes?.activeIn(this, fire) ?? [...this.active]) {
        instance.eachRun((run) => run.abort(reason));
      }
    }
    scopes?.addLatecomers(letter);
    for (const run of letter.runs) run.admit();
  }

  /** Deals with its runs as if their owner had left, except for those of one definition. */
  #leaveRuns(spared?: Definition): void {
    for (const instance of [...this.active]) {
      instance.eachRun((run) => run.trigger !== spared && run.leave());
    }
  }
}
