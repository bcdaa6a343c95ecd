import type { PortRequest, Registration } from './registration';

type Kind = PortRequest['kind'];

/** Mocks are filed under this in place of a scope id, since they count in every scope. */
const MOCK = null;

/** The registrations of one kind and name that were made for one scope id, oldest first. */
class Port {
  readonly kind: Kind;
  readonly name: string;
  readonly scopeId: string | typeof MOCK;
  /** One that has left stays in here for a while, which makes leaving cheap. */
  #all: Registration[];
  #present = 1;

  constructor(first: Registration) {
    this.kind = first.kind;
    this.name = first.name;
    this.scopeId = first.isMock ? MOCK : first.scopeId;
    this.#all = [first];
  }

  /** With some that have left. The array is only ever added to, so a call may keep it. */
  get all(): readonly Registration[] {
    return this.#all;
  }

  get isEmpty(): boolean {
    return !this.#present;
  }

  /** For a condition or an action: its owner. */
  latest(): Registration | undefined {
    const all = this.#all;
    while (all.length && (all[all.length - 1] as Registration).ended) all.pop();
    return all[all.length - 1];
  }

  add(registration: Registration): void {
    if (this.#all.length > 2 * this.#present) this.#all = this.#all.filter(isPresent);
    this.#all.push(registration);
    this.#present++;
  }

  remove(): void {
    this.#present--;
  }
}

/** What is registered for a trigger in one place, and so who owns each name there. */
export class Ports {
  /** A trigger has few names, and scanning them is faster and smaller than a Map. */
  #ports: readonly Port[] = [];
  readonly #defaults: Ports | undefined;
  #hasMocks = false;

  /** @param defaults For a scope instance: what is registered outside all instances. */
  constructor(defaults?: Ports) {
    this.#defaults = defaults;
  }

  /** Those made in this very place, whether or not they count. */
  get registrations(): Registration[] {
    return this.#ports.flatMap((port) => port.all.filter(isPresent));
  }

  /** Every name that has been registered here or as a default. */
  get names(): string[] {
    return [...(this.#defaults?.names ?? []), ...this.#ports.map((port) => port.name)];
  }

  /** Returns whether the name was taken already. */
  add(registration: Registration): boolean {
    const port = this.#portOf(registration);
    const wasTaken = !!port && !port.isEmpty;
    this.#hasMocks ||= registration.isMock;
    if (port) port.add(registration);
    else this.#ports = this.#ports.concat(new Port(registration));
    return wasTaken;
  }

  remove(registration: Registration): void {
    this.#portOf(registration)?.remove();
  }

  /** A mock, else the latest here, else the latest default. */
  owner(kind: Kind, name: string, scopeId: string): Registration | undefined {
    const outermost = this.#defaults ?? this;
    const mock = outermost.#hasMocks ? outermost.#find(kind, name, MOCK)?.latest() : undefined;
    return (
      mock ??
      this.#find(kind, name, scopeId)?.latest() ??
      this.#defaults?.owner(kind, name, scopeId)
    );
  }

  /** An action's default listeners, then those of this place, as arrays that a call may keep. */
  listeners(name: string, scopeId: string): (readonly Registration[])[] | undefined {
    const defaults = this.#defaults?.listeners(name, scopeId);
    const port = this.#find('listener', name, scopeId);
    return !port || port.isEmpty ? defaults : [...(defaults ?? []), port.all];
  }

  #portOf({ kind, name, scopeId, isMock }: Registration): Port | undefined {
    return this.#find(kind, name, isMock ? MOCK : scopeId);
  }

  #find(kind: Kind, name: string, scopeId: Port['scopeId']): Port | undefined {
    for (const port of this.#ports) {
      if (port.name === name && port.kind === kind && port.scopeId === scopeId) return port;
    }
    return undefined;
  }
}

export function isPresent(registration: Registration): boolean {
  return !registration.ended;
}
