import { invalid } from '../errors';
import type { Engine } from './engine';
import { Instance } from './instance';
import type { Rule } from './rule';

/** One instance of a scope. They form a tree, whose root has the id `''` and stands for "outside". */
export class Scope {
  readonly engine: Engine;
  readonly id: string;
  /** Itself, then the instances around it, less the root. */
  readonly path: readonly Scope[];
  disposed = false;
  /** For a framework: what it offers the handlers that run here. */
  provider: object | undefined;
  readonly #parent: Scope | undefined;
  /** The live instances inside it, at any depth, by id. */
  #inside: Map<string, Set<Scope>> | undefined;
  readonly #rules = new Set<Rule>();

  private constructor(engine: Engine, id: string, parent?: Scope) {
    this.engine = engine;
    this.id = id;
    this.#parent = parent;
    this.path = parent ? [this, ...parent.path] : [];
    this.disposed = engine.disposed || !!parent?.disposed;
    for (let outer = parent; outer && !this.disposed; outer = outer.#parent) {
      const inside = (outer.#inside ??= new Map<string, Set<Scope>>());
      inside.set(id, (inside.get(id) ?? new Set<Scope>()).add(this));
    }
  }

  static open(engine: Engine, id: string, parent?: Scope): Scope {
    if (typeof id !== 'string' || !id) {
      throw invalid('scope id', id, "Pass a non-empty string, such as 'chat'.");
    }
    return new Scope(engine, id, parent ?? (engine.scopes ??= new Scope(engine, '')));
  }

  /** Itself and the instances inside it. */
  get subtree(): Scope[] {
    return [this, ...[...(this.#inside?.values() ?? [])].flatMap((scopes) => [...scopes])];
  }

  get instances(): Instance[] {
    return [...this.#rules].map((rule) => this.instanceOf(rule));
  }

  /** The instance that a `scope` option names from here: this one, or the nearest with that id. */
  select(id: string | undefined): Scope | undefined {
    return id === undefined ? this : this.path.find((scope) => scope.id === id);
  }

  instanceOf(rule: Rule): Instance {
    let instance = rule.scoped?.get(this);
    if (instance) return instance;
    instance = new Instance(rule, this);
    if (instance.closed !== 'disposed') {
      (rule.scoped ??= new Map()).set(this, instance);
      this.#rules.add(rule);
    }
    return instance;
  }

  forget(rule: Rule): void {
    rule.scoped?.delete(this);
    this.#rules.delete(rule);
  }

  /** Asked of the root: a rule's instances that a fire reaches, or nothing if it runs on its defaults. */
  reach(rule: Rule, origin: Scope | undefined): Instance[] | undefined {
    const id = rule.definition.scope;
    const around = origin?.path.filter((scope) => scope.id === id) ?? [];
    // Inside an instance of the rule's scope, all others but those inside it are siblings.
    const inside = (around[0] ?? this).#inside?.get(id);
    if (!inside && !around.length) return undefined;
    const others = [...(inside ?? [])].filter((scope) => !origin || !scope.isApartFrom(origin));
    return [...around.reverse(), ...others].map((scope) => scope.instanceOf(rule));
  }

  dispose(): void {
    if (this.disposed) return;
    const scopes = this.subtree;
    for (const scope of scopes) scope.#leaveTree();
    for (const scope of scopes.reverse()) {
      for (const instance of scope.instances) {
        instance.abortRuns('disposed');
        instance.later?.timers.flush();
        instance.endCalls();
        instance.dispose();
      }
    }
  }

  /** Whether it is, or is inside, a sibling of an instance around `origin`. */
  isApartFrom(origin: Scope): boolean {
    return this.path.some((mine) =>
      origin.path.some(
        (theirs) =>
          mine.id === theirs.id && !mine.path.includes(theirs) && !theirs.path.includes(mine),
      ),
    );
  }

  #leaveTree(): void {
    this.disposed = true;
    for (let outer = this.#parent; outer; outer = outer.#parent) {
      const scopes = outer.#inside?.get(this.id);
      if (scopes?.delete(this) && !scopes.size) outer.#inside?.delete(this.id);
    }
  }
}
