import { isAsync } from './async-result';
import { Call } from './call';
import type { Registration } from './registration';
import type { Run } from './run';

/** Calls an action's reactors. Returns a `Call` if one of them failed or has yet to settle. */
export function perform(
  run: Run,
  name: string,
  payload: unknown,
  reactors: readonly Registration[],
): Call | undefined {
  // While the handler is on the stack, it is isolated already.
  return run.onStack
    ? callReactors(run, name, payload, reactors)
    : run.engine.isolate(() => callReactors(run, name, payload, reactors));
}

function callReactors(
  run: Run,
  name: string,
  payload: unknown,
  reactors: readonly Registration[],
): Call | undefined {
  const { engine } = run;
  const outer = engine.current;
  if (outer !== run) engine.current = run;
  // Middleware is told how each call ends, so then there always is one.
  let call = engine.tracer?.action(run, name, payload);
  for (let index = 0; index < reactors.length; index++) {
    const reactor = reactors[index] as Registration;
    if (reactor.leftAt) continue;
    try {
      const result = engine.react(reactor.callback, payload);
      if (isAsync(result, run))
        follow((call ??= new Call(run, name, payload)), result, reactor, !index);
      else if (call && !index) call.result = result;
    } catch (error) {
      (call ??= new Call(run, name, payload)).fail(error);
    }
  }
  call?.close();
  if (outer !== run) engine.current = outer;
  return call?.needsAwait ? call : undefined;
}

function follow(call: Call, ...args: Parameters<Call['follow']>): void {
  const { engine, definition } = call.run;
  const subscribe = (): void => call.follow(...args);
  if (definition.background) engine.inBackground(subscribe);
  else engine.react(subscribe, undefined);
}
