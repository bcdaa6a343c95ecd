import type { PortRequest, Registration } from './registration';

type Kind = PortRequest['kind'];

/** Mocks are filed under this in place of a scope id, since they count in every scope. */
const MOCK = null;

/** The registrations of one kind and name that were made for one scope id, oldest first. */
class Port {
  readonly kind: Kind;
  readonly name: string;
  readonly scopeId: string | typeof MOCK;
  /** One that has ended stays in here for a while, which makes leaving cheap. */
  #all: Registration[];
  /** How many have not ended. */
  #count = 1;
  /** The owners that have left and still serve earlier fires, in the order in which they left. */
  #departed: Set<Registration> | undefined;
  #owner: Registration | undefined;

  constructor(first: Registration) {
    this.kind = first.kind;
    this.name = first.name;
    this.scopeId = first.isMock ? MOCK : first.scopeId;
    this.#all = [first];
    this.#owner = first;
  }

  /** With some that have ended. Listeners are only ever added to the array, so a call may keep it. */
  get all(): readonly Registration[] {
    return this.#all;
  }

  get registrations(): Registration[] {
    return [...new Set([...(this.#departed ?? []), ...this.#all.filter(isAlive)])];
  }

  get isEmpty(): boolean {
    return !this.#count;
  }

  /** For a condition or an action: its owner, for a fire that was made at the moment `asOf`. */
  owner(asOf: number): Registration | undefined {
    return this.#departed ? this.#ownerAsOf(this.#departed, asOf) : this.#owner;
  }

  add(registration: Registration): void {
    this.#all.push(registration);
    this.#count++;
    this.#owner = registration;
  }

  depart(registration: Registration): boolean {
    if (this.kind === 'listener') return true;
    if (this.#owner !== registration) return false;
    this.#departed ??= new Set();
    this.#departed.add(registration);
    this.#handOn(registration);
    return true;
  }

  remove(registration: Registration): void {
    this.#count--;
    this.#departed?.delete(registration);
    if (!this.#departed?.size) this.#departed = undefined;
    if (this.kind !== 'listener' && this.#owner === registration) this.#handOn(registration);
    if (this.#all.length <= 2 * this.#count) return;
    this.#all = this.#all.filter((other) => other !== registration && isAlive(other));
  }

  #ownerAsOf(departed: Set<Registration>, asOf: number): Registration | undefined {
    for (const registration of departed) if (asOf < registration.leftAt) return registration;
    return this.#owner;
  }

  /** Makes the latest that is still here the owner, in place of one that is leaving. */
  #handOn(leaving: Registration): void {
    let latest = this.#all.at(-1);
    while (latest && (latest === leaving || latest.leftAt < Infinity)) {
      this.#all.pop();
      latest = this.#all.at(-1);
    }
    this.#owner = latest;
  }
}

/** What is registered for a trigger in one place, and so who owns each name there. */
export class Ports {
  /** A trigger has few names, and scanning them is faster and smaller than a Map. */
  #ports: readonly Port[] = [];
  readonly #defaults: Ports | undefined;
  #hasMocks = false;
  #hasListeners = false;

  /** @param defaults For a scope instance: what is registered outside all instances. */
  constructor(defaults?: Ports) {
    this.#defaults = defaults;
  }

  /** Those made in this very place, whether or not they count. */
  get registrations(): Registration[] {
    return this.#ports.flatMap((port) => port.registrations);
  }

  get mayHaveListeners(): boolean {
    return this.#hasListeners || !!this.#defaults?.mayHaveListeners;
  }

  /** Every name that has been registered here or as a default. */
  get names(): string[] {
    return [...(this.#defaults?.names ?? []), ...this.#ports.map((port) => port.name)];
  }

  /** Returns whether it takes over from an owner. */
  add(registration: Registration): boolean {
    const port = this.#portOf(registration);
    const takesOver = registration.kind !== 'listener' && !!port?.owner(Infinity);
    this.#hasMocks ||= registration.isMock;
    this.#hasListeners ||= registration.kind === 'listener';
    if (port) port.add(registration);
    else this.#ports = this.#ports.concat(new Port(registration));
    return takesOver;
  }

  /** Keeps one that is leaving for the fires made before. False if it would serve none, as another has taken over. */
  depart(registration: Registration): boolean {
    return !!this.#portOf(registration)?.depart(registration);
  }

  remove(registration: Registration): void {
    this.#portOf(registration)?.remove(registration);
  }

  /** A mock, else the latest here, else the latest default, for a fire that was made at the moment `asOf`. */
  owner(kind: Kind, name: string, scopeId: string, asOf = Infinity): Registration | undefined {
    const outermost = this.#defaults ?? this;
    const mock = outermost.#hasMocks ? outermost.#find(kind, name, MOCK)?.owner(asOf) : undefined;
    return (
      mock ??
      this.#find(kind, name, scopeId)?.owner(asOf) ??
      this.#defaults?.owner(kind, name, scopeId, asOf)
    );
  }

  /** An action's default listeners, then those of this place, as arrays that a call may keep. */
  listeners(name: string, scopeId: string): (readonly Registration[])[] | undefined {
    const defaults = this.#defaults?.listeners(name, scopeId);
    const port = this.#hasListeners && this.#find('listener', name, scopeId);
    return !port || port.isEmpty ? defaults : [...(defaults ?? []), port.all];
  }

  #portOf({ kind, name, scopeId, isMock }: Registration): Port | undefined {
    return this.#find(kind, name, isMock ? MOCK : scopeId);
  }

  #find(kind: Kind, name: string, scopeId: Port['scopeId']): Port | undefined {
    const ports = this.#ports;
    for (let index = 0; index < ports.length; index++) {
      const port = ports[index] as Port;
      if (port.name === name && port.kind === kind && port.scopeId === scopeId) return port;
    }
    return undefined;
  }
}

function isAlive(registration: Registration): boolean {
  return !registration.ended;
}
