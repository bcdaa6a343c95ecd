import type { Subscription } from 'rxjs';
import type { Definition } from '../trigger/trigger';
import type { Engine } from './engine';
import type { Fire } from './fire';
import { Instance } from './instance';
import { Run } from './run';
import type { Scope } from './scope';

declare const ngDevMode: unknown;

/**
 * A trigger in one runtime. It outlives a replaced definition, so registrations carry over.
 * Here and elsewhere in the engine, a `declare`d field takes no memory until it is first set.
 */
export class Rule {
  readonly engine: Engine;
  definition: Definition;
  enabled = true;
  /** Why it takes no more runs: for good once disposed, and for a moment while it is replaced. */
  closed: 'disposed' | 'replaced' | undefined;
  /** The only instance of an unscoped rule. For a scoped one, it holds the defaults. */
  readonly base: Instance;
  declare scoped?: Map<Scope, Instance>;
  /** The values given with `setCondition`. */
  declare values?: Map<string, unknown>;
  /** The `order` of the last waiting fire that it has been offered. */
  seen = 0;
  waitingRuns = 0;
  waitingCalls = 0;
  /** For a framework: how many users keep it alive, the injectors that provide it, and those that only use it. */
  holders = 0;
  declare providers?: object[];
  declare heldBy?: WeakSet<object>;
  /** What `handleOf` made for this definition. */
  declare handle?: object;
  /** For a framework: keeps an unscoped rule that belongs to one widget from hearing its siblings. */
  declare hears?: (origin: Scope) => boolean;
  declare warned?: Set<string>;
  /** The definition that is replacing this one. */
  declare private successor: Definition;
  #subscription: Subscription | undefined;

  constructor(engine: Engine, definition: Definition) {
    this.engine = engine;
    this.definition = definition;
    this.base = new Instance(this);
    if (engine.disposed) this.closed = 'disposed';
    else this.#open();
  }

  get instances(): Instance[] {
    return [this.base, ...(this.scoped?.values() ?? [])];
  }

  /** Takes a fire that has waited, unless it has had it already. */
  deliverOnce(fire: Fire): void {
    if (fire.order <= this.seen) return;
    this.seen = fire.order;
    if (this.definition.schedule !== 'sync') this.deliver(fire);
  }

  /** Makes one run for each instance that the fire reaches. */
  deliver(fire: Fire): void {
    if (typeof ngDevMode === 'undefined' || ngDevMode) fire.heard = true;
    if (fire.origin && this.hears?.(fire.origin) === false) return;
    const reached = this.definition.scope && this.engine.scopes?.reach(this, fire.origin);
    if (!reached) new Run(this.base, fire).admit();
    // All are made first, so that they know their definition even if a handler replaces it.
    else for (const run of reached.map((instance) => new Run(instance, fire))) run.admit();
  }

  replace(definition: Definition): void {
    this.successor = definition;
    // Called by an abort listener in the middle of a replacement, which will take the latest.
    if (this.closed) return;
    this.#close('replaced');
    // An abort listener may have disposed of it.
    if (this.closed === 'disposed') return;
    this.definition = this.successor;
    this.closed = this.handle = undefined;
    for (const instance of this.instances) instance.forgetPorts();
    this.#open();
  }

  dispose(): void {
    if (this.closed === 'disposed') return;
    this.engine.rules.delete(this.definition.id);
    this.#close('disposed');
    for (const instance of this.instances) instance.dispose();
  }

  #open(): void {
    // Deleted first, so that the map keeps the order in which rules run.
    this.engine.rules.delete(this.definition.id);
    this.engine.rules.set(this.definition.id, this);
    this.#subscription = this.engine.router.subscribe(this);
  }

  #close(reason: 'disposed' | 'replaced'): void {
    this.closed = reason;
    // Each waiting fire learns that its run is aborted.
    this.engine.router.catchUp(this);
    if (this.#subscription) this.engine.router.unsubscribe(this, this.#subscription);
    this.#subscription = undefined;
    for (const instance of this.instances) instance.abortRuns(reason);
    for (const instance of this.instances) instance.endCalls();
  }
}
