import { Call } from './call';
import type { Reactor } from './registration';
import type { Run } from './run';

declare const ngDevMode: unknown;

/** The registered owner of an action, else the function that the trigger declares. */
export function ownerOf({ stage, trigger }: Run, name: string, asOf: number): Reactor | undefined {
  return stage.ports.owner('action', name, trigger.scope, asOf) ?? trigger.actions?.get(name);
}

/** An action's owner, then its listeners. */
export function reactorsOf(run: Run, name: string, asOf = run.asOf): Reactor[] {
  const owner = ownerOf(run, name, asOf);
  const listeners = run.stage.ports.listeners(name, run.trigger.scope);
  const reactors = owner ? [owner] : [];
  if (!listeners) return reactors;
  return reactors.concat(...listeners).filter(({ ended, leftAt }) => !ended && asOf <= leftAt);
}

export function hasReactor(run: Run, name: string): boolean {
  return !!(ownerOf(run, name, run.asOf) ?? run.stage.ports.listeners(name, run.trigger.scope));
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
 * @param call The call to report on, if one has been handed out already. With no reactor it is cancelled.
 */
export function perform(
  run: Run,
  name: string,
  payload: unknown,
  reactors: readonly Reactor[],
  call?: Call,
): Call | undefined {
  const { chains, host, plugins } = run.stage.services;
  if (!reactors.length) {
    plugins?.record({ type: 'missed', run, name });
    call?.close(true);
    return undefined;
  }
  const proceed = (): void => {
    for (let index = 0; index < reactors.length; index++) {
      call = react(run, name, payload, reactors[index] as Reactor, !index, call);
    }
    call?.close();
  };
  run.expectAnswer();
  chains.enter(run);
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
  chains.exit();
  return call?.needsAwait ? call : undefined;
}

/** Calls one reactor. The `Call` is made only when there is something to wait for or to tell. */
function react(
  run: Run,
  name: string,
  payload: unknown,
  reactor: Reactor,
  givesValue: boolean,
  call: Call | undefined,
): Call | undefined {
  if (reactor.ended) return call;
  const { trigger, stage } = run;
  const { host } = stage.services;
  try {
    const result = host.inForeground(() => reactor.invoke(payload, run));
    if (run.waitsFor(result)) {
      // One that takes over from an abortable function is abortable too.
      const abortable = reactor.abortable || !!trigger.actions?.get(name)?.abortable;
      call ??= new Call(run, name, payload);
      const follow = (): void =>
        run.whileSubscribing(() => call?.follow(result, givesValue, abortable, reactor));
      if (trigger.background) host.inBackground(follow);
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
