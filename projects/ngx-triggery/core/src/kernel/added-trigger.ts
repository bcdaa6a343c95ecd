import { invalid } from '../util/errors';
import type { Fire } from './fire';
import { Ports } from './ports';
import { QueueLimit } from './queue-limit';
import { Registration, type DeclaredPort, type PortRequest } from './registration';
import type { Listening, Router } from './router';
import type { CompiledTrigger } from './run';
import { Runner, type TriggerState } from './runner';
import type { Resident, Scope } from './scope';
import type { Services } from './services';

declare const ngDevMode: unknown;

/** The runtime that a trigger is added to. */
export interface Home {
  readonly services: Services;
  readonly router: Router;
  /** The root of the scope instances. Absent until one is opened. */
  readonly scopes: Scope | undefined;
  /** Puts a trigger at the end of the order in which triggers run, or takes it out. */
  list(added: AddedTrigger, isListed: boolean): void;
}

/** A registration, and the place that it was made in. */
export interface Seat {
  readonly registration: Registration;
  readonly ports: Ports;
  readonly scope: Scope | undefined;
}

/** A trigger in one runtime. It outlives a replaced trigger, so registrations carry over. */
export class AddedTrigger implements TriggerState, Resident {
  readonly services: Services;
  readonly waitingRuns = new QueueLimit();
  readonly waitingCalls = new QueueLimit();
  readonly #home: Home;
  #trigger: CompiledTrigger;
  /** The trigger that is replacing the present one. */
  #successor: CompiledTrigger | undefined;
  /** The only runner of an unscoped trigger. For a scoped one, its ports are the defaults. */
  #outer: Runner;
  #scoped: Map<Scope, Runner> | undefined;
  #values: Map<string, DeclaredPort> | undefined;
  #listening: Listening | undefined;
  #hears: ((origin: Scope) => boolean) | undefined;
  #enabled = true;
  #closed: 'disposed' | 'replaced' | undefined;

  /** @param isDead For a runtime that has been disposed. */
  constructor(home: Home, trigger: CompiledTrigger, isDead: boolean) {
    this.services = home.services;
    this.#home = home;
    this.#trigger = trigger;
    this.#outer = new Runner(this, new Ports());
    if (isDead) this.#closed = 'disposed';
    else this.#open();
  }

  get trigger(): CompiledTrigger {
    return this.#trigger;
  }

  get enabled(): boolean {
    return this.#enabled;
  }

  /** Why it takes no more runs: for good once disposed, and for a moment while it is replaced. */
  get closed(): string | undefined {
    return this.#closed;
  }

  get outer(): Runner {
    return this.#outer;
  }

  /** The outer runner, then those of the scope instances that it has met. */
  get runners(): Runner[] {
    return [this.#outer, ...(this.#scoped?.values() ?? [])];
  }

  get values(): ReadonlyMap<string, DeclaredPort> | undefined {
    return this.#values;
  }

  holdValue(name: string, value: unknown): void {
    this.#values ??= new Map();
    this.#values.set(name, { invoke: () => value });
  }

  setEnabled(enabled: boolean): void {
    // What was fired while it was off is skipped, though its microtask has yet to come.
    if (enabled && !this.#enabled) this.catchUp();
    this.#enabled = enabled;
    if (!enabled) for (const runner of this.runners) runner.timers?.clear();
  }

  /** Keeps it from hearing fires that were made in some scope instances. */
  hearOnly(hears: (origin: Scope) => boolean): void {
    this.#hears = hears;
  }

  /** Takes the fires that still wait for it, ahead of their microtask. */
  catchUp(): void {
    this.#listening?.catchUp();
  }

  /** @param from The scope instance that the registration is made in. */
  register(request: PortRequest, from?: Scope): Seat {
    const { kind, name, callback } = request;
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && typeof callback !== 'function') {
      throw invalid(`${kind} "${name}"`, callback, 'Pass a function.');
    }
    const scope = from?.select(request.scope);
    const { ports, closed } = this.#runnerIn(scope);
    const now = this.services.tick();
    const registration = new Registration(request, scope?.id ?? request.scope ?? '', now);
    if (closed === 'disposed') {
      registration.end(now);
    } else {
      const takesOver = ports.add(registration);
      if (typeof ngDevMode === 'undefined' || ngDevMode) {
        const trigger = this.#trigger;
        this.services.plugins?.record({ type: 'registered', trigger, registration, takesOver });
      }
    }
    return { registration, ports, scope };
  }

  unregister({ registration, ports, scope }: Seat): void {
    if (registration.ended) return;
    if (registration.kind !== 'condition') {
      for (const runner of this.served(scope)) runner.timers?.flush(registration);
    }
    // A flushed call may have ended it.
    if (registration.ended) return;
    ports.remove(registration);
    registration.end(this.services.tick());
  }

  /** The runners that see what is registered in a scope instance or, given none, outside all. */
  served(scope: Scope | undefined): Runner[] {
    return scope ? [this.#runnerIn(scope)] : this.runners;
  }

  replace(trigger: CompiledTrigger): void {
    this.#successor = trigger;
    // Called by an abort listener in the middle of a replacement, which will take the latest.
    if (this.#closed) return;
    this.#close('replaced');
    // An abort listener may have disposed of it.
    if (this.#closed === 'disposed') return;
    this.#trigger = this.#successor;
    this.#closed = undefined;
    this.#outer = new Runner(this, this.#outer.ports);
    this.#scoped?.forEach(({ ports }, scope, scoped) => {
      scoped.set(scope, new Runner(this, ports, scope));
    });
    this.#open();
  }

  dispose(): void {
    if (this.#closed === 'disposed') return;
    this.#home.list(this, false);
    this.#close('disposed');
    for (const runner of this.runners) this.#vacate(runner);
  }

  startWaiting(scope: Scope): void {
    this.#runnerIn(scope).startWaiting();
  }

  endIn(scope: Scope): void {
    const runner = this.#runnerIn(scope);
    runner.abortRuns('disposed');
    runner.timers?.flush();
    runner.end();
    this.#vacate(runner);
  }

  #open(): void {
    this.#home.list(this, true);
    this.#listening = this.#home.router.listen(this.#trigger, (fire) => this.#receive(fire));
  }

  #close(reason: 'disposed' | 'replaced'): void {
    this.#closed = reason;
    // Each waiting fire learns that its run is aborted.
    this.catchUp();
    this.#listening?.stop();
    this.#listening = undefined;
    for (const runner of this.runners) runner.abortRuns(reason);
    for (const runner of this.runners) runner.end();
  }

  /** Makes one run in each scope instance that the fire reaches. */
  #receive(fire: Fire): void {
    const { origin } = fire;
    const id = this.#trigger.scope;
    if (origin && this.#hears?.(origin) === false) return;
    const reached = id && (origin ?? this.#home.scopes)?.reach(id);
    if (!reached) return this.#outer.receive(fire);
    // All are found first, so that the fire stays with this trigger even if a handler replaces it.
    for (const runner of reached.map((scope) => this.#runnerIn(scope))) runner.receive(fire);
  }

  #runnerIn(scope: Scope | undefined): Runner {
    const known = scope ? this.#scoped?.get(scope) : this.#outer;
    if (known || !scope) return known as Runner;
    const runner = new Runner(this, new Ports(this.#outer.ports), scope);
    if (runner.closed === 'disposed') return runner;
    this.#scoped ??= new Map();
    this.#scoped.set(scope, runner);
    scope.residents.add(this);
    return runner;
  }

  /** Ends the registrations of a runner that has ended, and forgets it. */
  #vacate({ ports, scope }: Runner): void {
    for (const registration of ports.registrations) this.unregister({ registration, ports, scope });
    if (!scope) return;
    this.#scoped?.delete(scope);
    scope.residents.delete(this);
  }
}
