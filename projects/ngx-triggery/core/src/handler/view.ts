import type { Port } from '../engine/ports';
import type { Run } from '../engine/run';

/**
 * The traps that show a run as an object with one property for each port that `has` accepts.
 * All runs share them, which keeps call sites fast however many rules there are.
 */
export function portView(
  get: (run: Run, name: string | symbol) => unknown,
  has: (port: Port | undefined) => unknown,
): ProxyHandler<Run> {
  const holds = (run: Run, name: string | symbol): boolean =>
    !!has(run.instance.port(name as string));
  return {
    get,
    has: holds,
    set: () => false,
    ownKeys: (run) => run.instance.ports.filter(has).map((port) => port.name),
    // An accessor, so that listing the names reads no value.
    getOwnPropertyDescriptor: (run, name) =>
      holds(run, name)
        ? { enumerable: true, configurable: true, get: () => get(run, name) }
        : undefined,
    getPrototypeOf: () => null,
  };
}
