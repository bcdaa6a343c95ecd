import { nameOf, type EventRef } from '../model/event';
import { triggerOf, type Trigger, type TriggerRef } from '../model/trigger';
import { warn } from '../util/warn';
import { AddedTrigger, type Register } from './added-trigger';
import { Fire, type FireOptions } from './fire';
import type { Host } from './host';
import { Owner } from './owner';
import { Router } from './router';
import type { CompiledTrigger } from './run';
import type { Scope } from './scope';
import { Services } from './services';

declare const ngDevMode: unknown;

/**
 * The top of the kernel: the triggers of one runtime. An event goes from `fire` through the `Router`
 * to each `AddedTrigger` that hears it. There a `Runner` makes a `Run`, a `Lane` decides when that
 * starts, and `perform` calls the reactors of its actions.
 */
export class Engine implements Register {
  readonly services: Services;
  readonly router: Router;
  readonly #triggers = new Map<string, AddedTrigger>();
  readonly #replaced = new WeakSet<Trigger>();
  #scopes: Scope | undefined;
  #disposed = false;

  constructor(host: Host) {
    this.services = new Services(host);
    this.router = new Router(this.services);
  }

  /** By id, in the order in which they run. */
  get triggers(): ReadonlyMap<string, AddedTrigger> {
    return this.#triggers;
  }

  get scopes(): Scope | undefined {
    return this.#scopes;
  }

  get disposed(): boolean {
    return this.#disposed;
  }

  /** The root of the scope instances. The caller makes it, so that an app with none bundles none. */
  rootScope(create: () => Scope): Scope {
    if (this.#scopes) return this.#scopes;
    this.#scopes = create();
    if (this.#disposed) this.#scopes.dispose();
    return this.#scopes;
  }

  createOwner(place?: object): Owner {
    return new Owner(this, place);
  }

  fire(event: EventRef, payload: unknown, options: FireOptions): Fire {
    const { services, router } = this;
    const { chains, unlinked, host } = services;
    const maker = options.relayed?.maker ?? chains.current;
    const isUnlinked = !maker && !options.relayed;
    const cause = isUnlinked ? unlinked.count(router.pause) : maker && chains.causeOf(maker);
    const fired = { name: nameOf(event), payload };
    const fire = new Fire(fired, services.tick(), options, host.isForeground(), cause, maker);
    if (isUnlinked) unlinked.remember(fire);
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && typeof event !== 'string') {
      services.plugins?.record({ type: 'named', event });
    }
    services.countFire();
    // A cascade has a limit of its own. Any other chain must not overflow the stack.
    const mustWait = router.isPaused || (chains.isDeep && !cause?.depth);
    if (this.#disposed) fire.close();
    else if (options.relayed || (options.sync && !mustWait)) router.send(fire);
    else router.post(fire, mustWait);
    return fire;
  }

  /**
   * Adds a trigger. One that has the id of another replaces it.
   *
   * @param earshot The scope instance whose siblings it doesn't hear.
   */
  add(ref: TriggerRef, earshot?: Scope): AddedTrigger {
    const trigger = triggerOf(ref) as CompiledTrigger;
    const present = this.#triggers.get(trigger.id);
    if (present?.isLeaving && present.trigger !== trigger) {
      // It stayed only for the fires made before it left.
      present.catchUp();
      present.remove();
    }
    const added =
      this.#triggers.get(trigger.id) ?? new AddedTrigger(this, trigger, this.#disposed, earshot);
    if (added.trigger !== trigger) {
      if (typeof ngDevMode === 'undefined' || ngDevMode) {
        this.services.plugins?.record({ type: 'replaced', trigger });
      }
      this.#replaced.add(added.trigger);
      added.replace(trigger);
    }
    return added;
  }

  /** Adds a trigger if it is absent. Code that still holds a replaced trigger gets its successor. */
  use(ref: TriggerRef): AddedTrigger {
    const trigger = triggerOf(ref);
    return (this.#replaced.has(trigger) && this.#triggers.get(trigger.id)) || this.add(trigger);
  }

  /** As `use`, or by an id, which must be known. */
  find(ref: TriggerRef | string): AddedTrigger | undefined {
    if (typeof ref !== 'string') return this.use(ref);
    const added = this.#triggers.get(ref);
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && !added && !this.#disposed) {
      warn(
        `No trigger has the id "${ref}", so this registration is ignored. ` +
          'Add the trigger first, or pass its definition in place of the id.',
      );
    }
    return added;
  }

  list(added: AddedTrigger, isListed: boolean): void {
    this.#triggers.delete(added.trigger.id);
    if (isListed) this.#triggers.set(added.trigger.id, added);
  }

  /** Disposes of it, once the waiting fires have started and the `flush` calls have gone out. */
  end(): void {
    this.router.flush();
    for (const added of this.#triggers.values()) {
      for (const runner of added.runners) runner.timers?.flush();
    }
    this.dispose();
  }

  dispose(): void {
    if (this.#disposed) return;
    this.#disposed = true;
    for (const added of this.#triggers.values()) added.dispose();
    this.router.flush();
    this.services.chains.stop();
    this.#scopes?.dispose();
    this.services.plugins?.record({ type: 'disposed' });
  }
}
