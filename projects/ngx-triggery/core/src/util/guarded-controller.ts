import { attempt } from './attempt';

type Listener = EventListener | EventListenerObject;

/**
 * Makes an AbortController whose listeners' errors go to `onFailure`. Left to the platform they
 * would be uncaught, which ends a Node process.
 */
export function createGuardedController(onFailure: (error: unknown) => void): AbortController {
  const controller = new AbortController();
  const { signal } = controller;
  let guards: WeakMap<Listener, Listener> | undefined;

  const guardOf = (listener: Listener): Listener => {
    guards ??= new WeakMap();
    let guard = guards.get(listener);
    if (!guard) {
      const call = (event: Event): unknown =>
        typeof listener === 'function' ? listener.call(signal, event) : listener.handleEvent(event);
      guard = (event) => void attempt(() => call(event), onFailure);
      guards.set(listener, guard);
      // The guard stands for itself too: Node removes a listener through the method below.
      guards.set(guard, guard);
    }
    return guard;
  };
  const guarded =
    (method: EventTarget['addEventListener']) =>
    (type: string, listener: Listener | null, options?: AddEventListenerOptions | boolean) =>
      method.call(signal, type, listener && guardOf(listener), options);

  /* eslint-disable @typescript-eslint/unbound-method -- `guarded` calls them on the signal */
  signal.addEventListener = guarded(signal.addEventListener);
  signal.removeEventListener = guarded(signal.removeEventListener);
  /* eslint-enable @typescript-eslint/unbound-method */
  return controller;
}
