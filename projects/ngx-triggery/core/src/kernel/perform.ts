import { Call } from './call';
import { isPresent } from './ports';
import type { Registration } from './registration';
import type { Run } from './run';

declare const ngDevMode: unknown;

/** An action's owner, then its listeners. */
export function reactorsOf({ stage, trigger }: Run, name: string): Registration[] {
  const owner = stage.ports.owner('action', name, trigger.scope);
  const listeners = stage.ports.listeners(name, trigger.scope);
  const reactors = owner ? [owner] : [];
  return listeners ? reactors.concat(...listeners).filter(isPresent) : reactors;
}

export function hasReactor({ stage: { ports }, trigger: { scope } }: Run, name: string): boolean {
  return !!(ports.owner('action', name, scope) ?? ports.listeners(name, scope));
}

/** As `hasReactor`, for a handler that reaches for the action. Plugins are told if there is none. */
export function reachFor(run: Run, name: string): boolean {
  if (hasReactor(run, name)) return true;
  run.stage.services.plugins?.record({ type: 'missed', run, name });
  return false;
}

/** False if the run's calls are dropped. */
export function mayCall(run: Run, name: string): boolean {
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && run.stale) {
    run.stage.services.plugins?.record({ type: 'dropped', run, name });
  }
  return !run.stale;
}

/**
 * Calls an action's reactors. Returns a `Call` if one of them failed or has yet to settle.
 *
 * @param call The call to report on, if one has been handed out already.
 */
export function perform(
  run: Run,
  name: string,
  payload: unknown,
  reactors: readonly Registration[],
  call?: Call,
): Call | undefined {
  const { chains, host, plugins } = run.stage.services;
  if (!reactors.length) {
    plugins?.record({ type: 'missed', run, name });
    call?.close();
    return undefined;
  }
  const outer = chains.enter(run);
  const proceed = (): void => {
    for (let index = 0; index < reactors.length; index++) {
      call = react(run, name, payload, reactors[index] as Registration, !index, call);
    }
    call?.close();
  };
  plugins?.record({ type: 'called', run, name });
  if (plugins?.wrapCall) {
    const watched = call ?? new Call(run, name, payload);
    call = watched;
    host.untracked(() => plugins.wrapCall?.(run, watched, proceed));
  } else if (run.onStack) {
    // The handler is untracked already.
    proceed();
  } else {
    host.untracked(proceed);
  }
  chains.enter(outer);
  return call?.needsAwait ? call : undefined;
}

/** Calls one reactor. The `Call` is made only when there is something to wait for or to tell. */
function react(
  run: Run,
  name: string,
  payload: unknown,
  reactor: Registration,
  givesValue: boolean,
  call: Call | undefined,
): Call | undefined {
  if (reactor.ended) return call;
  const { host } = run.stage.services;
  try {
    const result = host.inForeground(() => reactor.invoke(payload));
    if (run.waitsFor(result)) {
      call ??= new Call(run, name, payload);
      const follow = (): void => call?.follow(result, givesValue, reactor);
      if (run.trigger.background) host.inBackground(follow);
      else host.inForeground(follow);
    } else if (givesValue) {
      call?.setValue(result);
    }
  } catch (error) {
    call ??= new Call(run, name, payload);
    call.fail(error);
  }
  return call;
}
