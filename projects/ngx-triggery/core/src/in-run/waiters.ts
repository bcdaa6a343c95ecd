import { Subscription } from 'rxjs';
import type { Engine } from '../kernel/engine';
import type { Arrival } from '../kernel/recent-fires';
import type { Scope } from '../kernel/scope';
import { addUnder, getOrCreate } from '../util/maps';

type Waiter = (arrival: Arrival) => void;

const all = /* @__PURE__ */ new WeakMap<Engine, Waiters>();

export function waitersOf(engine: Engine): Waiters {
  return getOrCreate(all, engine, () => new Waiters(engine));
}

/** The `waitFor`s of a runtime. A fire from a scope instance finds its own without asking those of each sibling. */
export class Waiters {
  readonly byName = new Map<string, Set<Waiter>>();
  readonly #byPlace = new Map<string, Set<Waiter>>();
  readonly #byScopeId = new Map<string, Set<Waiter>>();

  constructor(engine: Engine) {
    engine.recent.onArrival = (arrival) => {
      for (const waiter of this.#reachedBy(arrival)) waiter(arrival);
    };
  }

  add(name: string, scope: Scope | undefined, waiter: Waiter): Subscription {
    const subscription = new Subscription(addUnder(this.byName, name, waiter));
    const fileIn = (place?: Scope): void =>
      subscription.add(addUnder(this.#byPlace, placeKey(name, place), waiter));
    fileIn(scope);
    if (!scope) return subscription;
    // An instance that has left is no longer found by a fire, though its owed runs still wait.
    subscription.add(scope.whenGone(() => fileIn()));
    subscription.add(addUnder(this.#byScopeId, scope.id, () => undefined));
    return subscription;
  }

  #reachedBy({ fire: { event, origin } }: Arrival): Waiter[] {
    const waiters = this.byName.get(event.name);
    const from = origin.scope;
    if (!waiters || !from) return [...(waiters ?? [])];
    const scopes = [...this.#byScopeId.keys()].flatMap((id) => from.reach(id) ?? []);
    return [undefined, ...scopes].flatMap((scope) => [
      ...(this.#byPlace.get(placeKey(event.name, scope)) ?? []),
    ]);
  }
}

function placeKey(name: string, scope: Scope | undefined): string {
  return `${scope?.number} ${name}`;
}
