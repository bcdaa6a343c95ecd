import type { Async } from './async-result';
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
  return listeners ? serving(reactors.concat(...listeners), asOf) : reactors;
}

function serving(reactors: Reactor[], asOf: number): Reactor[] {
  return reactors.filter(({ ended, leftAt }) => !ended && asOf <= leftAt);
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
  const { chains, plugins } = run.stage.services;
  if (!reactors.length) {
    plugins?.record({ type: 'missed', run, name });
    call?.close(true);
    return undefined;
  }
  run.expectAnswer();
  // While its own handler is the caller, the run is untracked and the cause of fires already.
  const isPlain = !plugins && run.onStack && chains.current === run;
  const made = isPlain
    ? reactAll(run, name, payload, reactors, call)
    : reactWrapped(run, name, payload, reactors, call);
  return made?.needsAwait ? made : undefined;
}

function reactWrapped(
  run: Run,
  name: string,
  payload: unknown,
  reactors: readonly Reactor[],
  given: Call | undefined,
): Call | undefined {
  const { chains, host, plugins } = run.stage.services;
  let call = given ?? (plugins?.wrapCall && new Call(run, name, payload));
  const proceed = (): void => {
    call = reactAll(run, name, payload, reactors, call);
  };
  const outer = chains.enter(run);
  plugins?.record({ type: 'called', run, name });
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && plugins) {
    call ??= new Call(run, name, payload);
    plugins.record({ type: 'calling', run, call });
  }
  host.untracked(
    plugins?.wrapCall ? () => plugins.wrapCall?.(run, call as Call, proceed) : proceed,
  );
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && call) {
    plugins?.record({ type: 'returned', run, call });
  }
  chains.exit(outer);
  return call;
}

function reactAll(
  run: Run,
  name: string,
  payload: unknown,
  reactors: readonly Reactor[],
  given: Call | undefined,
): Call | undefined {
  let call = given;
  for (let index = 0; index < reactors.length; index++) {
    call = react(run, name, payload, reactors[index] as Reactor, !index, call);
  }
  call?.close();
  return call;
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
  try {
    const { hasForeground } = run.stage.services.host;
    const result = hasForeground
      ? invokeInForeground(run, reactor, payload)
      : reactor.invoke(payload, run);
    if (run.waitsFor(result)) {
      call ??= new Call(run, name, payload);
      follow(run, call, result, reactor, givesValue);
    } else if (givesValue) {
      call?.setValue(result);
    }
  } catch (error) {
    call ??= new Call(run, name, payload);
    call.fail(error);
  }
  return call;
}

function invokeInForeground(run: Run, reactor: Reactor, payload: unknown): unknown {
  return run.stage.services.host.inForeground(() => reactor.invoke(payload, run));
}

function follow(run: Run, call: Call, result: Async, reactor: Reactor, givesValue: boolean): void {
  const { trigger, stage } = run;
  // One that takes over from an abortable function is abortable too.
  const abortable = reactor.abortable || !!trigger.actions?.get(call.name as string)?.abortable;
  const subscribe = (): void =>
    run.whileSubscribing(() => call.follow(result, givesValue, abortable, reactor));
  if (trigger.background) stage.services.host.inBackground(subscribe);
  else stage.services.host.inForeground(subscribe);
}
