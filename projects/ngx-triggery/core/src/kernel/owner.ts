import type { TriggerRef } from '../model/trigger';
import type { AddedTrigger, Role, Seat } from './added-trigger';
import type { Fire } from './fire';
import type { PortRequest } from './registration';
import type { Hearer, Router } from './router';
import type { Scope } from './scope';

/** Something that leaves with its owner. */
export interface Belonging {
  /** Whether a waiting fire is one that it serves, and that should start as the owner leaves. */
  starts(fire: Fire, owner: Owner): boolean;
  /** Whether it serves this hearer. */
  serves(hearer: Hearer): boolean;
  /** From now on it serves only the fires that were made before. */
  leave(owner: Owner): void;
}

interface Runtime {
  readonly router: Router;
  use(trigger: TriggerRef): AddedTrigger;
}

/**
 * Whatever has a lifetime of its own and uses triggers: a component, say, or an injector. When it ends,
 * its own fires start, others keep their turn, and what it registered still serves the fires made before.
 */
export class Owner {
  /** Where it lives. The host is told this of each fire that it makes. */
  readonly place: object | undefined;
  readonly #runtime: Runtime;
  readonly #belongings = new Set<Belonging>();
  #kept: Set<AddedTrigger> | undefined;
  #ended = false;

  constructor(runtime: Runtime, place: object | undefined) {
    this.place = place;
    this.#runtime = runtime;
  }

  /** Adds a trigger if it is absent, and keeps it alive. Doing that again costs nothing. */
  keep(trigger: TriggerRef): AddedTrigger {
    const added = this.#runtime.use(trigger);
    this.#kept ??= new Set();
    if (!this.#kept.has(added)) this.use(added);
    this.#kept.add(added);
    return added;
  }

  /** Starts a use of a trigger, or of none, which may have a port and may end before the owner does. */
  use(added: AddedTrigger | undefined, role?: Role): TriggerUse {
    const use: TriggerUse = new TriggerUse(added, role, () => this.#belongings.delete(use));
    this.#belongings.add(use);
    if (this.#ended) use.end();
    return use;
  }

  add(belonging: Belonging): void {
    this.#belongings.add(belonging);
  }

  /** Makes one belonging leave or, given none, ends the owner with all of them. */
  end(only?: Belonging): void {
    const leaving = only ? [only] : [...this.#belongings];
    this.#runtime.router.startEarly((fire, listenings) => {
      const starters = leaving.filter((belonging) => belonging.starts(fire, this));
      if (!starters.length) return [];
      return [...listenings].filter(({ hearer }) => starters.some((one) => one.serves(hearer)));
    });
    if (only) return only.leave(this);
    this.#ended = true;
    // The runs that have just started may have added some.
    for (const belonging of this.#belongings) belonging.leave(this);
    this.#belongings.clear();
    this.#kept = undefined;
  }
}

/** One use of a trigger, by a helper, a directive or a provider. It has at most one port. */
export class TriggerUse implements Belonging {
  readonly added: AddedTrigger | undefined;
  readonly #release: ((owner?: Owner) => void) | undefined;
  readonly #forget: () => void;
  #seat: Seat | undefined;
  #onLeave: (() => void) | undefined;
  #onGone: (() => void) | undefined;
  #left = false;

  constructor(added: AddedTrigger | undefined, role: Role | undefined, forget: () => void) {
    this.added = added;
    this.#release = added?.hold(role);
    this.#forget = forget;
  }

  get ended(): boolean {
    return this.#left;
  }

  /** Gives it a port. One that it had leaves. */
  register(request: PortRequest, from?: Scope): void {
    if (this.#left) return;
    if (this.#seat) this.added?.depart(this.#seat);
    this.#seat = this.added?.register(request, from);
  }

  /** Calls `cleanUp` when it leaves or ends, or now if it has. */
  onEnd(cleanUp: () => void): void {
    const earlier = this.#onLeave;
    if (this.#left) return cleanUp();
    this.#onLeave = () => {
      earlier?.();
      cleanUp();
    };
  }

  /** For the port of a stream: calls `complete` once it will get no more calls. */
  onGone(complete: () => void): void {
    if (this.#left) complete();
    else this.#onGone = complete;
  }

  starts(fire: Fire, owner: Owner): boolean {
    if (!this.#seat) return false;
    if (fire.source) return fire.source === owner;
    // A fire with no owner may be that of a newcomer, whose inputs have yet to be set.
    return this.#seat.registration.cameAt === this.added?.lastRegisteredAt;
  }

  serves(hearer: Hearer): boolean {
    return hearer === this.added?.trigger;
  }

  leave(owner: Owner): void {
    // A stream's subscriber is likely to go with the owner, so its calls can't wait for their turn.
    if (this.#onGone) this.added?.catchUp(owner);
    if (this.#seat && !this.#left) this.added?.depart(this.#seat, this.#onGone);
    else this.#onGone?.();
    this.#close(owner);
  }

  /** Takes its port away at once, from the fires that still wait too. */
  end(): void {
    if (this.#seat) this.added?.unregister(this.#seat);
    if (!this.#left) this.#onGone?.();
    this.#close();
  }

  #close(owner?: Owner): void {
    if (this.#left) return;
    this.#left = true;
    this.#forget();
    this.#onLeave?.();
    this.#release?.(owner);
  }
}
