import type { Observable, Unsubscribable } from 'rxjs';

/** What is needed of a scope instance, whose own type is `S`. */
interface Place<S> {
  readonly disposed: boolean;
  readonly residents: Set<{ startWaiting(scope: S): void; endIn(scope: S): void }>;
  open(id: string): S;
  reach(id: string): S[] | undefined;
  isApartFrom(other: S | undefined): boolean;
  dispose(): void;
}

export interface Scoped<S> {
  readonly fire: { readonly origin: S | undefined };
}

export interface Channel<T> {
  readonly subject: Observable<T>;
  /** The audience that a new hearer may join without overtaking another. */
  latest: object | undefined;
}

let audiences = 0;

/**
 * Hearers in scope instances that share one observer of a channel. Each has a marker in the tree, so a
 * fire finds those that it reaches without asking all the others.
 */
export class Audience<S extends Place<S>, T extends Scoped<S>> {
  readonly #channel: Channel<T>;
  readonly #markerId: string;
  readonly #members = new Map<S, (value: T) => void>();
  /** The markers whose instance has been disposed of. */
  readonly #strays = new Set<S>();
  readonly #subscription: Unsubscribable;

  constructor(channel: Channel<T>, root: S) {
    audiences++;
    this.#markerId = `ɵ${audiences}`;
    this.#channel = channel;
    channel.latest = this;
    this.#subscription = channel.subject.subscribe((value) => {
      const { origin } = value.fire;
      const strays = [...this.#strays].filter((marker) => !marker.isApartFrom(origin));
      const reached = (origin ?? root).reach(this.#markerId) ?? [];
      for (const marker of [...reached, ...strays]) this.#members.get(marker)?.(value);
    });
  }

  add(scope: S, next: (value: T) => void): Unsubscribable {
    const marker = scope.open(this.#markerId);
    const stray = (): void => void this.#strays.add(marker);
    if (marker.disposed) stray();
    marker.residents.add({ startWaiting: () => undefined, endIn: stray });
    this.#members.set(marker, next);
    return { unsubscribe: () => this.#remove(marker) };
  }

  #remove(marker: S): void {
    marker.dispose();
    this.#strays.delete(marker);
    this.#members.delete(marker);
    if (this.#members.size) return;
    this.#subscription.unsubscribe();
    if (this.#channel.latest === this) this.#channel.latest = undefined;
  }
}
