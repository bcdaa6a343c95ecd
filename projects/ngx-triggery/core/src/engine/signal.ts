import { attempt } from './attempt';

type Listener = (event: Event) => unknown;

/**
 * Makes an AbortController whose listening functions' errors go to `onFailure`. Left to the platform
 * they would be uncaught, which ends a Node process.
 */
export function createController(onFailure: (error: unknown) => void): AbortController {
  const controller = new AbortController();
  const { signal } = controller;
  const guards = new WeakMap<Listener, Listener>();
  for (const method of ['addEventListener', 'removeEventListener'] as const) {
    const original = signal[method].bind(signal) as (...args: unknown[]) => void;
    signal[method] = (type: string, listener: unknown, options?: unknown) => {
      const given = listener as Listener;
      if (typeof given === 'function' && !guards.has(given)) {
        guards.set(given, (event) => void attempt(() => given.call(signal, event), onFailure));
      }
      original(type, guards.get(given) ?? given, options);
    };
  }
  return controller;
}
