// The ports that components, services and tests register. An app that has none bundles none of this.
import { Subscription } from 'rxjs';
import { invalid } from '../util/errors';
import { addUnder, getOrCreate } from '../util/maps';
import type { Call } from './call';
import { portOf, type Port, type PortKind } from './definition';
import { Lifetime, type Owner } from './lifetime';
import type { Instance, Rule } from './rule';
import { hooks, type Run } from './run';
import type { Scope } from './scope';

declare const ngDevMode: unknown;

/** How long a fire waits for a run that waits on an owner who had left before that fire. */
const PATIENCE = 10_000;

/** What to register. */
export interface PortRequest {
  readonly kind: PortKind;
  readonly name: string;
  /** A function or, for an action, what `abortable` made of one. */
  readonly callback: unknown;
  /** The scope id that the user asked for. */
  readonly scope?: string;
  /** A mock outranks every owner, in every scope instance. */
  readonly isMock?: boolean;
  /** Called before each use. */
  readonly onUse?: () => void;
}

/**
 * By name, oldest first. A list only grows: when one of its items has left, the map and the list are
 * replaced. So a run that keeps the map of its fire keeps the owners of that moment.
 */
export type Owners = Map<string, Registration[]>;

/** Where registrations are kept: in an instance of a rule, or with its mocks. */
type Holder = Pick<Instance, 'owners' | 'scope'>;

/** Finds the registrations of one rule. */
export class Registry {
  readonly names = new Set<string>();
  /** Where its mocks are registered. */
  readonly mocks: Holder = {};

  find(run: Run, kind: PortKind, name: string): Registration | undefined {
    const { instance, owners, defaults, bornAt, fire, trigger, rule } = run.source ?? run;
    const { base } = rule;
    const fits = (one: Registration): boolean =>
      one.kind === kind && !one.isWithdrawn && (one.isMock || one.scopeId === trigger.scope);
    const isPresent = (one: Registration): boolean => fits(one) && !one.leftAt;
    const wasThere = (one: Registration): boolean =>
      fits(one) && one.cameAt <= bornAt && (!one.leftAt || one.leftAt > bornAt);
    const presentIn = (where: Holder): Registration | undefined =>
      where.owners?.get(name)?.findLast(isPresent);
    const keptIn = (where: Instance, kept: Owners | undefined): Registration | undefined => {
      const { firer } = fire;
      const isFirers = (one: Registration): boolean =>
        one.name === name && one.instance === where && fits(one);
      const firerCounts = firer && (firer.leftAt || firer.registeredAt > bornAt);
      const own = firerCounts ? [...(firer.ports ?? [])].findLast(isFirers) : undefined;
      if (own && (own.leftAt || (own.cameAt > bornAt && own.tick === fire.tick))) return own;
      const list = kept?.get(name);
      return list?.findLast((one) => wasThere(one) && !one.leftAt) ?? list?.findLast(wasThere);
    };
    const kept = trigger.background
      ? undefined
      : (keptIn(instance, owners) ?? keptIn(base, defaults));
    const found = presentIn(this.mocks) ?? kept;
    // A timed call that was made for one who has left doesn't go to a newcomer.
    const meant = run.port as Registration | undefined;
    if (!found && meant?.leftAt && (!trigger.background || run.flushes)) {
      return fits(meant) ? meant : undefined;
    }
    return found ?? presentIn(instance) ?? presentIn(base);
  }
}

/** A getter or a performer. Once it has left, it serves only the runs that had it at their fire. */
export class Registration extends Lifetime implements Port {
  readonly kind: PortKind;
  readonly name: string;
  readonly isMock: boolean;
  /** The scope id that it was made for. It counts only if that is its trigger's. */
  readonly scopeId: string;
  readonly instance: Holder;
  readonly cameAt: number;
  readonly tick: number;
  readonly serve: Port['serve'];
  readonly isAbortable: boolean;
  /** Whether it was taken away by hand, from those runs too. */
  isWithdrawn = false;
  readonly #registry: Registry;
  readonly #owner: Owner | undefined;
  #isListed = true;

  /** @param from The scope instance that it is made in. */
  constructor(
    readonly rule: Rule,
    request: PortRequest,
    from?: Scope,
    owner?: Owner,
  ) {
    super(rule.engine);
    const { kind, name, callback, onUse } = request;
    const { serve, isAbortable } = portOf(callback);
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && typeof serve !== 'function') {
      throw invalid(`${kind} "${name}"`, callback, 'Pass a function.');
    }
    const scope = from?.select(request.scope);
    rule.registry ??= new Registry();
    const instance = request.isMock ? rule.registry.mocks : (scope?.instanceOf(rule) ?? rule.base);
    this.kind = kind;
    this.name = name;
    this.isMock = !!request.isMock;
    this.scopeId = scope?.id ?? request.scope ?? '';
    this.instance = instance;
    this.cameAt = rule.engine.stamp();
    this.tick = rule.engine.scheduler.ticks;
    this.isAbortable = isAbortable;
    this.serve = (...args) => {
      onUse?.();
      return serve(...args);
    };
    this.#registry = rule.registry;
    this.#owner = owner;
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      rule.engine.records?.next({ type: 'registered', registration: this });
    }
    rule.registry.names.add(name);
    instance.owners ??= new Map();
    getOrCreate(instance.owners, name, () => []).push(this);
    this.whenGone(() => this.#unlist());
    if (!owner) return;
    owner.ports ??= new Set();
    owner.ports.add(this);
    owner.registeredAt = this.cameAt;
  }

  withdraw(): void {
    this.isWithdrawn = true;
    this.leave();
  }

  watch(call: Call): void {
    const { run, state } = call;
    if (run.isHandling && hooks.mayWait) run.called = (run.called ?? new Set()).add(this);
    if (state !== 'pending') return;
    // One that takes over from an abortable function is abortable too.
    const isAbortable = this.isAbortable || !!run.trigger.actions.get(this.name)?.isAbortable;
    call.teardown.add(this.whenGone(() => this.strand(run, call.teardown, isAbortable)));
  }

  /** When it leaves, a timed call goes out, or is dropped if no other performer is there. */
  watchTimer(run: Run, waiting: Subscription): void {
    const onGone = (): void => {
      const next = this.#registry.find(run, 'action', this.name);
      const isLast = next ? next.leftAt : !run.trigger.actions.get(this.name);
      if (!this.isWithdrawn && (run.flushes || isLast)) run.leave();
      else next?.watchTimer(run, waiting);
    };
    waiting.add(this.whenGone(onGone));
  }

  /**
   * It has left while a run waits on it. Sees to it that nothing waits for ever behind that run.
   *
   * @param wait Closed when the run no longer waits on it.
   * @param mayAbort Whether there is no point in going on.
   */
  strand(run: Run, wait: Subscription, mayAbort: boolean): void {
    if (this.isWithdrawn) return;
    // An attempt has no turn of its own.
    const holder = run.onFailure ? (run.source as Run) : run;
    const keepsTurn = /queue|keep-latest/.test(run.policy);
    if (mayAbort && !keepsTurn) return run.abort('owner-left');
    wait.add(run.load.add('excuses'));
    if (keepsTurn) wait.add(this.#limitWaiting(holder));
    // Under the `take` policies it holds up nothing, and a newer run must still find it.
    else if (!/^take/.test(run.policy)) giveUpTurn(holder);
  }

  /** Makes a run give up its turn, once a fire made after this had left has waited long enough. */
  #limitWaiting(run: Run): Subscription | undefined {
    const { turns } = run;
    if (!turns) return undefined;
    turns.watchers ??= new Set();
    const { watchers, queued } = turns;
    const limiting = new Subscription(() => watchers.delete(look));
    const look = (): void => {
      if ((queued.last?.fire.id ?? 0) < this.leftAt) return;
      watchers.delete(look);
      limiting.add(this.engine.scheduler.setTimer(() => giveUpTurn(run), PATIENCE));
    };
    watchers.add(look);
    look();
    return limiting;
  }

  /** Takes out all of its name that have left, so that many who leave together cost one pass. */
  #unlist(): void {
    const { instance, name } = this;
    // An owner who has left keeps its ports for its own fires.
    if (!this.#owner?.leftAt) this.#owner?.ports?.delete(this);
    if (!this.#isListed) return;
    const all = instance.owners?.get(name) ?? [];
    for (const one of all) one.#isListed = !one.leftAt;
    const staying = all.filter((one) => one.#isListed);
    instance.owners = new Map(instance.owners).set(name, staying);
  }
}

function giveUpTurn(run: Run): void {
  const { instance } = run;
  instance.turnless ??= new Map();
  run.teardown.add(addUnder(instance.turnless, run.turnKey, run));
  run.turns?.leave(run);
}
