import type { Instance } from './instance';
import type { Registration } from './registration';

/** What a name stands for in one instance. A condition and an action may share a name. */
export interface Port {
  readonly name: string;
  /** Gives the condition: a registered getter, else the value that the trigger holds. */
  getter: (() => unknown) | undefined;
  /** The action's owner, then its listeners. */
  reactors: Registration[];
}

/** Works out who owns each name. The result is kept until a registration comes or goes. */
export function resolvePorts(instance: Instance): Port[] {
  const { base, definition, values } = instance.rule;
  const ports = new Map<string, Port>();
  const portOf = (name: string): Port => {
    let port = ports.get(name);
    if (!port) ports.set(name, (port = { name, getter: undefined, reactors: [] }));
    return port;
  };

  for (const [name, value] of [...Object.entries(definition.conditions ?? {}), ...(values ?? [])]) {
    portOf(name).getter = () => value;
  }
  // From the weakest claim to the strongest: defaults, the instance's own, mocks.
  const claims = base.registrations.items
    .concat(instance.scope ? instance.registrations.items : [])
    .filter((registration) => registration.applies)
    .sort((a, b) => (a.isMock ? 1 : 0) - (b.isMock ? 1 : 0));
  for (const claim of claims) {
    if (claim.kind === 'condition') portOf(claim.name).getter = claim.callback;
    else if (claim.kind === 'action') portOf(claim.name).reactors = [claim];
  }
  for (const claim of claims) {
    if (claim.kind === 'listener') portOf(claim.name).reactors.push(claim);
  }
  return [...ports.values()];
}
