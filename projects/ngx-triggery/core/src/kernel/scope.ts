import { Subscription } from 'rxjs';
import { invalid } from '../util/errors';
import { addUnder, getOrCreate } from '../util/maps';
import type { Engine } from './engine';
import type { Fire, Letter } from './fire';
import type { Place } from './host';
import { Lifetime } from './lifetime';
import type { Instance, Rule } from './rule';
import { Run } from './run';

/** Scope instances by their id. */
type Groups = Map<string, Set<Scope>>;

/** Opens an instance of the scope `id`, inside `parent` if given. */
export function openScope(engine: Engine, id: string, parent?: Scope): Scope {
  if (typeof id !== 'string' || !id) {
    throw invalid('scope id', id, "Pass a non-empty string, such as 'chat'.");
  }
  engine.scopes ??= new Scope(engine, '');
  return new Scope(engine, id, parent ?? engine.scopes);
}

/** One instance of a scope. They form a tree, whose root has the id `''` and stands for "outside". */
export class Scope extends Lifetime {
  /** When it was opened, on the runtime's clock. */
  readonly number: number;
  readonly root: Scope;
  /** Itself, then the instances around it, less the root. */
  readonly path: readonly Scope[];
  /** Stands for `path` where that would keep the instances alive. */
  readonly address: readonly { readonly id: string }[];
  /** What its runs inject from, and where that lives. */
  injector: object | undefined;
  place: Place | undefined;
  /** Whether it was ended by hand. */
  isDisposed = false;
  readonly #parent: Scope | undefined;
  readonly #instances = new WeakMap<Rule, Instance>();
  /** Those of its runs that outlast their turn. */
  readonly runs = new Map<Rule, Set<Run>>();
  /**
   * For each id, the children that have that id or hold an instance of it, grouped by their own id.
   * A fire can then pass over any number of siblings in one step.
   */
  readonly #towards = new Map<string, Groups>();
  /** On the root: when the last instance was opened. */
  #lastOpenedAt = 0;
  #goneAt = Infinity;

  constructor(
    engine: Engine,
    readonly id: string,
    parent?: Scope,
  ) {
    super(engine);
    this.number = engine.stamp();
    this.root = parent?.root ?? this;
    this.path = parent ? [this, ...parent.path] : [];
    this.address = parent ? [{ id }, ...parent.address] : [];
    this.#parent = parent;
    this.root.#lastOpenedAt = this.number;
    this.whenGone(() => (this.#goneAt = engine.stamp()));
    this.#addToIndex();
    if (parent?.isDisposed) this.dispose();
    else if (parent?.leftAt) this.leave();
  }

  /** The instance that a `scope` option names from here: this one, or the nearest with that id. */
  select(id: string | undefined): Scope | undefined {
    return id === undefined ? this : this.path.find((scope) => scope.id === id);
  }

  instanceOf(rule: Rule): Instance {
    return getOrCreate(this.#instances, rule, () => rule.newInstance(this));
  }

  /** Lists a run, and tells it when this is gone, until what it returns is closed. */
  adopt(run: Run): Subscription {
    const adoption = new Subscription(addUnder(this.runs, run.rule, run));
    adoption.add(this.whenGone(() => run.leave()));
    return adoption;
  }

  /** Whether it had ended before a fire was made. */
  isClosedTo(fire: Fire): boolean {
    return this.isDisposed || fire.id > this.#goneAt;
  }

  /** Whether the two are, or are inside, different instances of one scope. */
  isApartFrom(other: Pick<Scope, 'address'> | undefined): boolean {
    const own = this.address.filter((step) => !other?.address.includes(step));
    return !!other?.address.some(
      (step) => !this.address.includes(step) && own.some(({ id }) => id === step.id),
    );
  }

  /**
   * The instances of the scope `id` that a fire from here reaches: all but the siblings of this
   * instance and of those around it, with what is inside them. It gives nothing if there is none at all.
   */
  reach(id: string): Scope[] | undefined {
    const around = this.path.filter((scope) => scope.id === id);
    if (!around.length && !this.root.#towards.has(id)) return undefined;
    const others: Scope[] = [];
    const passed: string[] = [];
    for (const scope of [...this.path, this.root]) {
      scope.#find(id, passed, others);
      // Further out, every instance of `id` is a sibling of this one.
      if (scope.id === id) break;
      passed.push(scope.id);
    }
    return [...around.reverse(), ...others.sort((a, b) => a.number - b.number)];
  }

  /** On the root: a run in each instance that a fire reaches, or nothing if the scope has none. */
  runsFor(rule: Rule, fire: Fire): Run[] | undefined {
    return this.#reachedBy(rule, fire)?.map((scope) => new Run(rule, scope.instanceOf(rule), fire));
  }

  /** On the root: gives a fire a run in each instance that was opened while it waited for its microtask. */
  addLatecomers(letter: Letter): void {
    const { rule, fire, runs } = letter;
    const [first] = runs;
    const starts = rule.trigger.events.includes(fire.event.name);
    if (this.#lastOpenedAt < fire.id || !starts || runs.some((run) => run.result)) return;
    const met = new Set(runs.map((run) => run.instance.scope));
    const late = this.#reachedBy(rule, fire)?.filter((scope) => !met.has(scope)) ?? [];
    const added = late.map((scope) => new Run(rule, scope.instanceOf(rule), fire));
    // The run on the defaults stood in for an instance, and there now is one.
    const standsIn = added.length && first?.instance === rule.base;
    if (standsIn) first.teardown.unsubscribe();
    letter.runs = standsIn ? added : [...runs, ...added];
  }

  /** On the root: visits the runs that a cancelling fire reaches. */
  eachReached({ rule, fire }: Letter, visit: (run: Run) => void): void {
    const from = fire.origin.scope;
    // Those outside all instances are always reached, and have no list of their own.
    if (!from || rule.base.turns.size || rule.base.timers?.size) {
      return rule.eachRun((run) => run.instance.scope?.isApartFrom(from) || visit(run));
    }
    const reached = this.#reachedBy(rule, fire) ?? [];
    reached.flatMap((scope) => [...(scope.runs.get(rule) ?? [])]).forEach(visit);
  }

  /** From now on, it and the instances inside it get only the fires that are made from within. */
  override leave(): void {
    if (this.leftAt) return;
    for (const scope of this.#inside()) scope.leave();
    this.#removeFromIndex();
    super.leave();
  }

  /** Ends it and the instances inside it at once, the innermost first. */
  dispose(): void {
    const scopes = [...this.#inside(), this];
    this.leave();
    for (const scope of scopes) scope.isDisposed = true;
    this.engine.scheduler.inTurn(() => {
      const { currentRun } = this.engine;
      const runs = scopes.flatMap((scope) => [...scope.runs.values()].flatMap((set) => [...set]));
      for (const run of runs) run.abort('disposed');
      if (currentRun?.instance.scope?.isDisposed) currentRun.abort('disposed');
    });
  }

  #reachedBy({ trigger }: Rule, { origin }: Fire): Scope[] | undefined {
    return (origin.scope ?? this).reach(trigger.scope);
  }

  /** The instances inside it, newest first. */
  #inside(): Scope[] {
    const inside = [...this.#towards.keys()].flatMap((id) => this.#find(id, [], []));
    return inside.sort((a, b) => b.number - a.number);
  }

  /** The instances of `id` inside this one, less those that are in an instance of a `skipped` id. */
  #find(id: string, skipped: readonly string[], found: Scope[]): Scope[] {
    this.#towards.get(id)?.forEach((children, childId) => {
      if (skipped.includes(childId)) return;
      for (const child of children) {
        if (childId === id) found.push(child);
        child.#find(id, skipped, found);
      }
    });
    return found;
  }

  #addToIndex(): void {
    for (const child of this.path) {
      const groups = getOrCreate((child.#parent as Scope).#towards, this.id, () => new Map());
      getOrCreate(groups, child.id, () => new Set()).add(child);
    }
  }

  #removeFromIndex(): void {
    for (const child of this.path) {
      const stillLeadsThere =
        (child.id === this.id && !child.leftAt) || child.#towards.has(this.id);
      if (child !== this && stillLeadsThere) return;
      const towards = (child.#parent as Scope).#towards;
      const groups = towards.get(this.id);
      const children = groups?.get(child.id);
      children?.delete(child);
      if (!children?.size) groups?.delete(child.id);
      if (!groups?.size) towards.delete(this.id);
    }
  }
}
