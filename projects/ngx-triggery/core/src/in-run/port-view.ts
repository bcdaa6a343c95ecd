import type { Run } from '../kernel/run';

declare const ngDevMode: unknown;

/** The target of a view's Proxy. The run is private, so that logging a view doesn't print the kernel. */
class Target {
  readonly #run: Run;

  constructor(run: Run) {
    this.#run = run;
  }

  get run(): Run {
    return this.#run;
  }
}

/**
 * Returns the function that shows a run as an object, with a property for each name that `has` accepts.
 * All runs share the traps, which keeps call sites fast however many triggers there are.
 */
export function portView(
  get: (run: Run, name: string) => unknown,
  has: (run: Run, name: string) => boolean,
): (run: Run) => unknown {
  const traps: ProxyHandler<Target> = {
    get: ({ run }, name) => (typeof name === 'string' ? get(run, name) : undefined),
    has: ({ run }, name) => has(run, name as string),
    set: () => false,
    ownKeys: ({ run }) => run.stage.names.filter((name) => has(run, name)),
    // An accessor, so that listing the names reads no value.
    getOwnPropertyDescriptor: ({ run }, name) =>
      has(run, name as string)
        ? { enumerable: true, configurable: true, get: () => get(run, name as string) }
        : undefined,
    getPrototypeOf: () => null,
  };
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    // Node logs a Proxy's target, unless that has this method, which it calls on the Proxy.
    Reflect.set(
      Target.prototype,
      Symbol.for('nodejs.util.inspect.custom'),
      function (this: object) {
        return { ...this };
      },
    );
  }
  return (run) => new Proxy(new Target(run), traps);
}
