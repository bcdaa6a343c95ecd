import { chainOf } from './history';
import type { Call, Definition, Fire, History, Port, Run, Scope } from './history';
import { instant, jointLife, overlap, possibly, surely, type Life, type Span } from './life';
import type { Role } from './scenario';

/** A trigger in one scope instance. Without a scope it is unscoped, or runs on defaults. */
export interface Instance {
  definition: Definition;
  scope?: Scope;
}

export const OWNERS: Role[] = ['owner', 'abortable'];
export const REACTORS: Role[] = [...OWNERS, 'listener'];
export const CONDITIONS: Role[] = ['value', 'null', 'broken'];

/** Who exists when, whom a fire reaches and who owns a port, worked out from the commands alone. */
export class Model {
  constructor(readonly history: History) {}

  lifeOf(thing: Instance | Port): Life {
    const own =
      'definition' in thing ? [thing.definition, thing.definition.slot] : [thing, thing.slot];
    return jointLife(...own, this.history.runtime, ...chainOf(thing.scope));
  }

  /** The first time after this moment that no microtask is left. */
  restAfter(moment: number) {
    return this.history.drains.find(({ to }) => to > moment)?.to ?? Infinity;
  }

  isImmediate(fire: Fire, definition: Definition) {
    return fire.sync || definition.schedule === 'sync';
  }

  /** When a fire gets to a trigger: within the call, or in a microtask. */
  arrival(fire: Fire, definition: Definition): Span {
    if (this.isImmediate(fire, definition)) return fire;
    const drain = this.history.drains.find(({ to }) => to > fire.from)!;
    return { from: Math.max(fire.to, drain.from), to: drain.to };
  }

  /** The instances that may leave a snapshot of a fire. The `sure` ones must. */
  audience(fire: Fire) {
    const { definitions } = this.history;
    const hearing = definitions.filter(({ events }) => events.includes(fire.event));
    return hearing.flatMap((definition) => {
      const { slot } = definition;
      const arrival = this.arrival(fire, definition);
      const whole = { from: fire.from, to: arrival.to };
      const life = this.lifeOf({ definition });
      // A trigger that ends or is disabled while the fire waits may answer it there and then.
      const isEarly = life.end.from < whole.to || slot.disabled.some((off) => overlap(off, whole));
      const span = isEarly ? whole : arrival;
      if (!possibly(life, span)) return [];
      // A fire that waits belongs to the first definition of an id that it meets.
      const isFirst = !definitions
        .slice(0, definitions.indexOf(definition))
        .some(
          (old) => old.slot.id === slot.id && possibly(this.lifeOf({ definition: old }), whole),
        );
      const isOwed = !slot.scope && !this.isImmediate(fire, definition) && surely(life, fire);
      return this.reached(definition, fire.origin, span).map(({ sure, ...instance }) => ({
        ...instance,
        sure: isFirst && (sure || isOwed),
      }));
    });
  }

  private reached(definition: Definition, origin: Scope | undefined, span: Span) {
    const isOwn = (scope: Scope) => chainOf(origin).includes(scope);
    const scoped = this.history.scopes
      .filter(({ id }) => id === definition.slot.scope)
      .map((scope) => ({ definition, scope, life: this.lifeOf({ definition, scope }) }))
      // The origin's own instance answers even after its end, with an aborted snapshot.
      .filter(({ scope, life }) => isOwn(scope) || possibly(life, span));
    const found: (Instance & { sure: boolean })[] = scoped
      .filter(({ scope }) => !isSibling(scope, origin))
      .map(({ scope, life }) => ({ definition, scope, sure: surely(life, span) }));
    if (!scoped.some(({ scope, life }) => isOwn(scope) || surely(life, span))) {
      found.push({ definition, sure: !scoped.length && surely(this.lifeOf({ definition }), span) });
    }
    return found;
  }

  /** The ports that an instance may see in the span, the one that takes precedence first. */
  portsOf({ definition, scope }: Instance, roles: Role[], span: Span) {
    const seen = this.history.ports
      .filter((port) => port.slot === definition.slot && roles.includes(port.role))
      .filter((port) => possibly(this.lifeOf(port), span))
      .reverse();
    return [...seen.filter((p) => scope && p.scope === scope), ...seen.filter((p) => !p.scope)];
  }

  /** Who may be the owner in the span. `undefined` stands for nobody. */
  ownersOf(instance: Instance, roles: Role[], span: Span): (Port | undefined)[] {
    const ports = this.portsOf(instance, roles, span);
    const firm = ports.findIndex((port) => surely(this.lifeOf(port), span));
    return firm < 0 ? [...ports, undefined] : ports.slice(0, firm + 1);
  }

  /** Whom a call is meant for: the owner, unless that is left open, and the listeners. */
  reactorsOf({ run, from }: Call) {
    const owners = this.ownersOf(run, OWNERS, instant(from));
    const owner = owners.length === 1 && owners[0] ? [owners[0]] : [];
    return [...owner, ...this.portsOf(run, ['listener'], instant(from))];
  }

  snapshotOf(run: Run) {
    return this.history.traced.snapshots.find(({ runId }) => runId === run.id);
  }

  snapshotsOf(fire: Fire) {
    return this.history.traced.snapshots.filter(({ payload }) => payload === fire);
  }

  /** From a run's start until it has ended, or its abort has begun. */
  flightOf(run: Run): Span {
    return { from: run.from, to: Math.min(this.snapshotOf(run)?.at ?? Infinity, run.abortedAt) };
  }

  /** When its abort was over, listeners and teardown included. */
  abortOf(run: Run) {
    const snapshot = this.snapshotOf(run);
    return snapshot?.reason ? snapshot.at : Infinity;
  }

  /** The runs that share a concurrency policy with this fire, in the order they started. */
  laneOf(instance: Instance, fire: Fire) {
    return this.history.runs.filter(
      (run) => isSame(run, instance) && (!run.definition.keyed || run.fire.key === fire.key),
    );
  }

  callsOf(run: Run) {
    return this.history.calls.filter((call) => call.run === run);
  }
}

export function isSame(a: Instance, b: Instance) {
  return a.definition === b.definition && a.scope === b.scope;
}

/** Whether the scope is, or is inside, a sibling of the origin or of an instance around it. */
function isSibling(scope: Scope, origin: Scope | undefined) {
  const related = (a: Scope, b: Scope) => chainOf(a).includes(b) || chainOf(b).includes(a);
  return chainOf(scope).some((a) => chainOf(origin).some((b) => a.id === b.id && !related(a, b)));
}

/** Fails the scenario. `at` is the moment of the history to look at. */
export function insist(holds: unknown, invariant: string, at: number): asserts holds {
  if (!holds) throw new Error(`Broken at moment ${at}: ${invariant}`);
}
