import type { TriggerRef } from '../model/trigger';
import { getOrCreate } from '../util/maps';
import type { AddedTrigger, Seat } from './added-trigger';
import type { Engine } from './engine';
import type { PortRequest } from './registration';
import type { Scope } from './scope';

/** Something that ends with its owner. */
export interface Belonging {
  /** Starts the runs that would find it gone. */
  startDependentRuns(): void;
  end(): void;
}

/** Whatever has a lifetime of its own and uses triggers: a component, say, or an injector. */
export class Owner {
  readonly engine: Engine;
  readonly #belongings = new Set<Belonging>();
  #kept: Set<AddedTrigger> | undefined;
  #ended = false;

  constructor(engine: Engine) {
    this.engine = engine;
  }

  get ended(): boolean {
    return this.#ended;
  }

  /** Adds a trigger if it is absent, and keeps it alive. Doing that again costs nothing. */
  keep(trigger: TriggerRef): AddedTrigger {
    const added = this.engine.use(trigger);
    this.#kept ??= new Set();
    if (!this.#kept.has(added)) this.use(added);
    this.#kept.add(added);
    return added;
  }

  /** Starts a use of a trigger, which may have a port and may end before the owner does. */
  use(added: AddedTrigger, role?: Role): TriggerUse {
    const use: TriggerUse = new TriggerUse(added, role, () => this.#belongings.delete(use));
    this.#belongings.add(use);
    if (this.#ended) use.end();
    return use;
  }

  add(belonging: Belonging): void {
    this.#belongings.add(belonging);
  }

  /** Ends one belonging or, given none, the owner with all of them. */
  end(only?: Belonging): void {
    const leaving = only ? [only] : [...this.#belongings];
    this.#ended ||= !only;
    for (const belonging of leaving) belonging.startDependentRuns();
    for (const belonging of leaving) {
      this.#belongings.delete(belonging);
      belonging.end();
    }
  }
}

/**
 * A trigger that has had a `provider` leaves with its last use. One that has an `author` leaves with
 * that, because its handler belongs to the author.
 */
type Role = 'provider' | 'author';

const usages = /* @__PURE__ */ new WeakMap<AddedTrigger, { uses: number; provided: boolean }>();

/** One use of a trigger, by a helper, a directive or a provider. It has at most one port. */
export class TriggerUse implements Belonging {
  readonly added: AddedTrigger;
  readonly #usage: { uses: number; provided: boolean };
  readonly #forget: (() => void) | undefined;
  /** The trigger that it is the author of. */
  readonly #authored: object | undefined;
  #seat: Seat | undefined;
  #onEnd: (() => void) | undefined;
  #ended = false;

  constructor(added: AddedTrigger, role?: Role, forget?: () => void) {
    this.added = added;
    this.#forget = forget;
    this.#authored = role === 'author' ? added.trigger : undefined;
    this.#usage = getOrCreate(usages, added, () => ({ uses: 0, provided: false }));
    this.#usage.uses++;
    this.#usage.provided ||= !!role;
  }

  get ended(): boolean {
    return this.#ended;
  }

  /** Gives it a port, in place of any that it had. */
  register(request: PortRequest, from?: Scope): void {
    if (this.#seat) this.added.unregister(this.#seat);
    if (!this.#ended) this.#seat = this.added.register(request, from);
  }

  /** Calls `cleanUp` when it ends, or now if it has. */
  onEnd(cleanUp: () => void): void {
    const earlier = this.#onEnd;
    if (this.#ended) return cleanUp();
    this.#onEnd = () => {
      earlier?.();
      cleanUp();
    };
  }

  startDependentRuns(): void {
    const seat = this.#seat;
    if (!seat || this.#ended) return;
    this.added.catchUp();
    // Runs that queue behind this reactor's own work can't wait for their turn.
    if (!seat.registration.work.size) return;
    for (const runner of this.added.served(seat.scope)) runner.startWaiting();
  }

  end(): void {
    if (this.#ended) return;
    const { added } = this;
    this.#ended = true;
    this.#forget?.();
    if (this.#seat) added.unregister(this.#seat);
    this.#onEnd?.();
    this.#usage.uses--;
    const wasLast = this.#usage.provided && !this.#usage.uses;
    if (added.closed || !(wasLast || added.trigger === this.#authored)) return;
    added.catchUp();
    for (const runner of added.runners) runner.timers?.flush();
    added.dispose();
  }
}
