import { invalid } from '../util/errors';
import type { Fire } from './fire';
import type { Home } from './home';
import { Ports } from './ports';
import { QueueLimit } from './queue-limit';
import { Registration, type Getter, type PortRequest } from './registration';
import type { Listening } from './router';
import type { CompiledTrigger, Run } from './run';
import { Runner, type TriggerState } from './runner';
import type { Resident, Scope } from './scope';

declare const ngDevMode: unknown;

/** The runtime that a trigger is added to. */
export interface Register extends Home {
  /** Puts a trigger at the end of the order in which triggers run, or takes it out. */
  list(added: AddedTrigger, isListed: boolean): void;
}

/** A registration, and the place that it was made in. */
export interface Seat {
  readonly registration: Registration;
  readonly ports: Ports;
  readonly scope: Scope | undefined;
}

/**
 * A trigger that has had a `provider` leaves with its last use. One that has an `author` leaves with
 * that, because its handler belongs to the author.
 */
export type Role = 'provider' | 'author';

/** A trigger in one runtime. It outlives a replaced trigger, so registrations carry over. */
export class AddedTrigger implements TriggerState, Resident {
  readonly home: Register;
  readonly waitingRuns = new QueueLimit();
  readonly waitingCalls = new QueueLimit();
  #trigger: CompiledTrigger;
  /** The trigger that is replacing the present one. */
  #successor: CompiledTrigger | undefined;
  /** The only runner of an unscoped trigger. For a scoped one, its ports are the defaults. */
  #outer: Runner;
  #scoped: Map<Scope, Runner> | undefined;
  #values: Map<string, Getter> | undefined;
  #listening: Listening | undefined;
  #detach: (() => void) | undefined;
  /** The scope instance whose siblings it doesn't hear. */
  #earshot: Scope | undefined;
  #enabled = true;
  #closed: 'disposed' | 'replaced' | undefined;
  #lastRegisteredAt = 0;
  #uses = 0;
  #provided = false;
  /** When its last use ended, on the runtime's clock. It stays for the fires made before. */
  #leftAt = Infinity;
  /** How many of its ports have left and still serve earlier fires. */
  #departed = 0;
  #bans: Set<(run: Run) => string | undefined> | undefined;

  /** @param isDead For a runtime that has been disposed. */
  constructor(home: Register, trigger: CompiledTrigger, isDead: boolean, earshot?: Scope) {
    this.#earshot = earshot;
    this.home = home;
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

  get isLeaving(): boolean {
    return this.#leftAt < Infinity;
  }

  /** On the runtime's clock. */
  get lastRegisteredAt(): number {
    return this.#lastRegisteredAt;
  }

  get outer(): Runner {
    return this.#outer;
  }

  /** The outer runner, then those of the scope instances that it has met. */
  get runners(): Runner[] {
    return [this.#outer, ...(this.#scoped?.values() ?? [])];
  }

  get values(): ReadonlyMap<string, Getter> | undefined {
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

  /** Keeps it from hearing the siblings of a scope instance. */
  hearFrom(scope: Scope | undefined): void {
    if (scope === this.#earshot) return;
    this.#earshot = scope;
    if (this.#listening) this.#listen();
  }

  /** Takes the fires that still wait for it, or those that one owner made, ahead of their microtask. */
  catchUp(source?: object): void {
    if (this.home.router.isClear) return;
    for (const fire of this.home.router.waiting) {
      if (!source || fire.source === source) this.#listening?.take(fire);
    }
  }

  /** Starts a use of it. Returns the function that ends the use, and is given the owner if that is leaving. */
  hold(role?: Role): (owner?: object) => void {
    const authored = role === 'author' && this.#trigger;
    this.#uses++;
    this.#provided ||= !!role;
    this.#leftAt = Infinity;
    return (owner) => {
      this.#uses--;
      if ((this.#provided && !this.#uses) || this.#trigger === authored) this.#leave(owner);
    };
  }

  /** @param from The scope instance that the registration is made in. */
  register(request: PortRequest, from?: Scope): Seat {
    const { kind, name, callback } = request;
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && typeof callback !== 'function') {
      throw invalid(`${kind} "${name}"`, callback, 'Pass a function.');
    }
    const { services } = this.home;
    const scope = from?.select(request.scope);
    const { ports, closed } = this.#runnerIn(scope);
    const now = services.tick();
    const registration = new Registration(request, scope?.id ?? request.scope ?? '', now);
    if (closed === 'disposed') {
      registration.end(now);
    } else {
      this.#lastRegisteredAt = now;
      const takesOver = ports.add(registration);
      if (typeof ngDevMode === 'undefined' || ngDevMode) {
        const trigger = this.#trigger;
        services.plugins?.record({ type: 'registered', trigger, registration, takesOver });
      }
    }
    return { registration, ports, scope };
  }

  /** Takes a port away at once. */
  unregister(seat: Seat): void {
    const { registration, ports } = seat;
    this.#flush(seat);
    // A flushed call may have ended it.
    if (registration.ended) return;
    ports.remove(registration);
    registration.end(this.home.services.tick());
  }

  /** Makes a port leave. It still serves the fires made before, and then `onGone` is called. */
  depart(seat: Seat, onGone?: () => void): void {
    const { registration, ports } = seat;
    const { router, services } = this.home;
    const end = (): void => {
      this.#departed--;
      this.unregister(seat);
      onGone?.();
    };
    this.#departed++;
    const mayServe = !registration.ended && ports.depart(registration);
    registration.depart(services.tick());
    if (!mayServe) return end();
    router.afterWaiting(() => {
      this.#flush(seat);
      this.waitingRuns.whenEmpty(() => this.waitingCalls.whenEmpty(end));
    });
  }

  /** The runners that see what is registered in a scope instance or, given none, outside all. */
  served(scope: Scope | undefined): Runner[] {
    return scope ? [this.#runnerIn(scope)] : this.runners;
  }

  /** Until the function that it returns is called, aborts each new run for which `ban` gives a reason. */
  forbid(ban: (run: Run) => string | undefined): () => void {
    this.#bans ??= new Set();
    this.#bans.add(ban);
    return () => this.#bans?.delete(ban);
  }

  get bans(): Iterable<(run: Run) => string | undefined> | undefined {
    return this.#bans;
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

  /** Disposes of it, once the calls that can't wait have gone out. The fires before have reached it. */
  remove(): void {
    if (this.#closed) return;
    // These runs were to be served by ports that have left.
    if (this.#departed) for (const runner of this.runners) runner.startWaiting();
    for (const runner of this.runners) runner.timers?.flush();
    this.#stopListening();
    this.dispose();
  }

  dispose(): void {
    if (this.#closed === 'disposed') return;
    this.home.list(this, false);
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
    this.home.list(this, true);
    // First, so that an event which both cancels and starts it doesn't cancel its own run.
    this.#detach = this.#trigger.attach?.(this as never);
    this.#listen();
  }

  #listen(): void {
    this.#stopListening();
    const receive = (fire: Fire): void => this.#receive(fire);
    this.#listening = this.home.router.listen(this.#trigger, receive, this.#earshot);
  }

  #stopListening(): void {
    this.#listening?.stop();
    this.#listening = undefined;
  }

  #close(reason: 'disposed' | 'replaced'): void {
    this.#closed = reason;
    // Each waiting fire learns that its run is aborted.
    if (this.#listening) this.catchUp();
    this.#stopListening();
    this.#detach?.();
    this.#detach = undefined;
    for (const runner of this.runners) runner.abortRuns(reason);
    for (const runner of this.runners) runner.end();
  }

  #leave(owner: object | undefined): void {
    const { router, services } = this.home;
    // A fire that has no owner has nobody to wait for.
    router.startEarly(({ source }) =>
      this.#listening && (!source || source === owner) ? [this.#listening] : [],
    );
    const leftAt = services.tick();
    this.#leftAt = leftAt;
    // Something may use it again meanwhile.
    router.afterWaiting(() => this.#leftAt === leftAt && this.remove());
  }

  /** Sends the calls made with `flush` that would reach a reactor. */
  #flush({ registration, scope }: Seat): void {
    if (registration.ended || registration.kind === 'condition') return;
    for (const runner of this.served(scope)) runner.timers?.flush(registration);
  }

  /** Makes one run in each scope instance that the fire reaches. */
  #receive(fire: Fire): void {
    if (fire.order > this.#leftAt) return;
    const id = this.#trigger.scope;
    const reached = id && (fire.origin ?? this.home.scopes)?.reach(id, fire.order);
    if (!reached) return this.#outer.receive(fire);
    // All are found first, so that the fire stays with this trigger even if a handler replaces it.
    for (const runner of this.#runnersIn(reached)) runner.receive(fire);
  }

  #runnersIn(scopes: Scope[]): Runner[] {
    return scopes.map((scope) => this.#runnerIn(scope));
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
