import type { Unsubscribable } from 'rxjs';
import { invalid } from '../util/errors';
import { getOrCreate } from '../util/maps';
import { Audience, type Channel, type Scoped } from './audience';

/** Scope instances by their id. */
type Groups = Map<string, Set<Scope>>;

/** One instance of a scope. They form a tree, whose root has the id `''` and stands for "outside". */
export class Scope {
  readonly id: string;
  readonly root: Scope;
  /** Itself, then the instances around it, less the root. */
  readonly path: readonly Scope[];
  /** The triggers that have something in it. Each adds and removes itself. */
  readonly residents = new Set<Resident>();
  readonly #parent: Scope | undefined;
  /** Its place in the order in which the instances of its tree were opened. */
  readonly #number: number;
  /** On the root: how many instances have been opened. */
  #opened = 0;
  /**
   * For each id, the children that have that id or hold an instance of it, grouped by their own id.
   * A fire can then pass over any number of siblings in one step.
   */
  #towards: Map<string, Groups> | undefined;
  #disposed: boolean;
  #leftAt = Infinity;

  /** With no arguments, makes the root of a tree. */
  constructor(id = '', parent?: Scope) {
    this.id = id;
    this.root = parent?.root ?? this;
    this.path = parent ? [this, ...parent.path] : [];
    this.#parent = parent;
    this.root.#opened++;
    this.#number = this.root.#opened;
    this.#disposed = !!parent && parent.#disposed;
    if (!this.#disposed) this.#addToIndex();
  }

  get disposed(): boolean {
    return this.#disposed;
  }

  /** When its owner left, on the runtime's clock. It stays for the fires made before. */
  get leftAt(): number {
    return this.#leftAt;
  }

  /** Itself and the instances inside it, oldest first. */
  get subtree(): Scope[] {
    const ids = [...(this.#towards?.keys() ?? [])];
    const inside = ids.flatMap((id) => this.#find(id, []));
    return [this, ...Scope.#oldestFirst(inside)];
  }

  /** Opens an instance of the scope `id` inside this one. */
  open(id: string): Scope {
    if (typeof id !== 'string' || !id) {
      throw invalid('scope id', id, "Pass a non-empty string, such as 'chat'.");
    }
    return new Scope(id, this);
  }

  /** The instance that a `scope` option names from here: this one, or the nearest with that id. */
  select(id: string | undefined): Scope | undefined {
    return id === undefined ? this : this.path.find((scope) => scope.id === id);
  }

  /**
   * The instances of the scope `id` that a fire from here reaches: all but the siblings of this
   * instance and of those around it, with what is inside them. It gives nothing if there is none at all.
   */
  reach(id: string, order = 0): Scope[] | undefined {
    const around = this.path.filter((scope) => scope.id === id);
    if (!around.length && !this.root.#towards?.has(id)) return undefined;
    const others: Scope[] = [];
    const passed: string[] = [];
    for (const scope of [...this.path, this.root]) {
      for (const found of scope.#find(id, passed)) others.push(found);
      // Further out, every instance of `id` is a sibling of this one.
      if (scope.id === id) break;
      passed.push(scope.id);
    }
    const present = others.filter((scope) => order < scope.#leftAt);
    if (!present.length && this === this.root) return undefined;
    return [...around.reverse(), ...Scope.#oldestFirst(present)];
  }

  /** Whether the two are, or are inside, different instances of one scope. */
  isApartFrom(other: Scope | undefined): boolean {
    const own = this.path.filter((scope) => !other?.path.includes(scope));
    return !!other?.path.some(
      (scope) => !this.path.includes(scope) && own.some(({ id }) => id === scope.id),
    );
  }

  /** Subscribes to the fires of a channel that reach this instance. */
  subscribe<T extends Scoped<Scope>>(
    channel: Channel<T>,
    next: (value: T) => void,
  ): Unsubscribable {
    const audience =
      (channel.latest as Audience<Scope, T> | undefined) ??
      new Audience<Scope, T>(channel, this.root);
    return audience.add(this, next);
  }

  /** From now on, it and the instances inside it get only the fires made before. */
  leave(now: number): void {
    for (const scope of this.subtree) scope.#leftAt = Math.min(scope.#leftAt, now);
  }

  /** Starts the runs that wait for their turn here or further in, as that turn would come too late. */
  startWaiting(): void {
    for (const scope of this.subtree) {
      for (const resident of scope.residents) resident.startWaiting(scope);
    }
  }

  /** Ends it and the instances inside it, the innermost first. */
  dispose(): void {
    if (this.#disposed) return;
    const scopes = this.subtree.reverse();
    for (const scope of scopes) scope.#leaveTree();
    for (const scope of scopes) {
      for (const resident of scope.residents) resident.endIn(scope);
    }
  }

  /** The instances of `id` inside this one, less those that are in an instance of a `skipped` id. */
  #find(id: string, skipped: readonly string[], found: Scope[] = []): Scope[] {
    this.#towards?.get(id)?.forEach((children, childId) => {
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
      const parent = child.#parent as Scope;
      parent.#towards ??= new Map();
      const groups = getOrCreate(parent.#towards, this.id, () => new Map());
      getOrCreate(groups, child.id, () => new Set()).add(child);
    }
  }

  #leaveTree(): void {
    this.#disposed = true;
    for (const child of this.path) {
      const stillLeadsThere = child.id === this.id || child.#towards?.has(this.id);
      if (child !== this && stillLeadsThere) return;
      const towards = (child.#parent as Scope).#towards;
      const groups = towards?.get(this.id);
      const children = groups?.get(child.id);
      children?.delete(child);
      if (!children?.size) groups?.delete(child.id);
      if (!groups?.size) towards?.delete(this.id);
    }
  }

  static #oldestFirst(scopes: Scope[]): Scope[] {
    return scopes.sort((a, b) => a.#number - b.#number);
  }
}

/** Something that lives in a scope instance. */
export interface Resident {
  startWaiting(scope: Scope): void;
  endIn(scope: Scope): void;
}
