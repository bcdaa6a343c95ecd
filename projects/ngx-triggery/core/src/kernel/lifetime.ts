import { Subscription } from 'rxjs';
import type { Engine } from './engine';
import type { Place } from './host';
import type { Registration } from './ports';
import type { Rule } from './rule';

/**
 * Something that comes and goes. It *leaves* at once, and is *gone* a microtask later, behind the fires
 * made before. So those are served first, and no run starts while Angular destroys a view.
 */
export class Lifetime {
  /** Closed when it leaves. */
  readonly teardown = new Subscription();
  /** When it left, on the runtime's clock, or 0. */
  leftAt = 0;
  isGone = false;
  readonly #waiters = new Set<() => unknown>();

  constructor(readonly engine: Engine) {}

  leave(): void {
    if (this.leftAt) return;
    this.leftAt = this.engine.stamp();
    this.engine.scheduler.later(() => {
      this.isGone = true;
      for (const waiter of this.#waiters) waiter();
      this.#waiters.clear();
    });
    this.teardown.unsubscribe();
  }

  /** Calls `waiter` once it is gone, or in a microtask if it is already. Returns the function that stops waiting. */
  whenGone(waiter: () => unknown): () => void {
    this.#waiters.add(waiter);
    if (this.isGone) this.engine.scheduler.later(() => this.#waiters.delete(waiter) && waiter());
    return () => this.#waiters.delete(waiter);
  }
}

/** A component or an injector: whatever fires, gives ports and keeps rules. */
export class Owner extends Lifetime {
  /** Set if runs inject from it. */
  declare injector: object | undefined;
  /** The ports that it gives, oldest first, and when it last added one. */
  declare ports: Set<Registration> | undefined;
  declare registeredAt: number;
  readonly #kept = new Set<Rule>();

  constructor(
    engine: Engine,
    readonly place: Place,
  ) {
    super(engine);
  }

  /** Uses a rule until it leaves. Doing that again costs nothing. */
  keep(rule: Rule): void {
    if (!this.#kept.has(rule)) this.teardown.add(rule.hold());
    this.#kept.add(rule);
  }
}
