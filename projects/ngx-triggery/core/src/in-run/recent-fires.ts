import { Subscription } from 'rxjs';
import type { Engine } from '../kernel/engine';
import type { Fire } from '../kernel/fire';
import type { Scope } from '../kernel/scope';
import { addUnder, getOrCreate, trim } from '../util/maps';
import { inMicrotask } from '../util/microtask';

const MAX_FIRES = 100;
/** Bounds what generated event names can make it hold. */
const MAX_NAMES = 1000;

/** A fire that has been delivered, less its runs and its firer, which it must not keep alive. */
export interface Arrival extends Pick<Fire, 'id' | 'definition' | 'event'> {
  readonly scope: Pick<Scope, 'address'> | undefined;
  /** When, on the runtime's clock. */
  readonly at: number;
  /** The same for all the fires of one tick. */
  readonly burst: number;
  /** The next of its event, if that came in the same tick. */
  next?: Arrival;
}

type Waiter = (arrival: Arrival) => void;

const all = /* @__PURE__ */ new WeakMap<Engine, RecentFires>();

export function recentFiresOf(engine: Engine): RecentFires {
  return getOrCreate(all, engine, () => new RecentFires(engine));
}

/** The last fires of each event, kept while a run is in flight that may look back, and who waits for the next. */
export class RecentFires {
  readonly byName = new Map<string, Arrival[]>();
  /** Under an event's name, and again under its name and place, so that a fire needn't ask each sibling's. */
  readonly #waiters = new Map<string, Set<Waiter>>();
  readonly #byScopeId = new Map<string, Set<object>>();
  #readers = 0;
  /** When this tick's first fire came, or 0. */
  #burst = 0;

  constructor(engine: Engine) {
    const taken = new WeakSet<Fire>();
    const take = (fire: Fire): void => {
      if (!fire.refusal && !taken.has(fire)) this.#add(fire, engine.stamp());
    };
    engine.onDelivered = (fire) => {
      if (!this.#readers) return;
      // A sync fire takes the earlier ones of its event with it.
      if (fire.origin.sync) {
        engine.waitingFires.forEach((earlier) => {
          if (earlier.id >= fire.id || earlier.event.name !== fire.event.name) return;
          take(earlier);
          taken.add(earlier);
        });
      }
      take(fire);
    };
  }

  keep(until: Subscription): void {
    this.#readers++;
    until.add(() => {
      this.#readers--;
      if (!this.#readers && this.byName.size) this.byName.clear();
    });
  }

  listen(name: string, scope: Scope | undefined, waiter: Waiter): Subscription {
    const subscription = new Subscription();
    const file = (place: unknown): void =>
      subscription.add(addUnder(this.#waiters, `${String(place)} ${name}`, waiter));
    file('all');
    file(scope?.number);
    // An instance that has left is no longer found by a fire, though its owed runs still wait.
    subscription.add(scope?.whenGone(() => file(undefined)));
    subscription.add(scope && addUnder(this.#byScopeId, scope.id, subscription));
    return subscription;
  }

  #add(fire: Fire, at: number): void {
    const { id, definition, event, origin } = fire;
    const { name } = event;
    if (!this.#burst) inMicrotask(() => (this.#burst = 0));
    this.#burst ||= at;
    const scope = origin.scope && { address: origin.scope.address };
    const arrival = { id, definition, event, scope, at, burst: this.#burst };
    const arrivals = getOrCreate(this.byName, name, () => []);
    const last = arrivals.at(-1);
    if (last?.burst === arrival.burst) last.next = arrival;
    arrivals.push(arrival);
    if (arrivals.length > MAX_FIRES) arrivals.shift();
    trim(this.byName, MAX_NAMES);
    if (!this.#waiters.size || !this.#waiters.has(`all ${name}`)) return;
    const waiters = this.#placesFor(fire).flatMap((place) => [
      ...(this.#waiters.get(`${place} ${name}`) ?? []),
    ]);
    for (const waiter of waiters) waiter(arrival);
  }

  #placesFor({ origin: { scope: from } }: Fire): (string | number | undefined)[] {
    if (!from) return ['all'];
    const reached = [...this.#byScopeId.keys()].flatMap((id) => from.reach(id) ?? []);
    return [undefined, ...reached.map((scope) => scope.number)];
  }
}
