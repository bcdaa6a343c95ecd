// The ports that a trigger of `defineTrigger` supplies itself.
import { isObservable, Observable } from 'rxjs';
import { explainInjection } from '../kernel/injection-errors';
import type { Getter, Reactor } from '../kernel/registration';
import type { Run } from '../kernel/run';
import type { Abortable } from '../model/abortable';
import type { ActionPorts, ConditionPorts } from '../model/defined';
import { isTyped } from '../model/typed';
import { isThenable } from '../util/attempt';

declare const ngDevMode: unknown;

export function declaredConditions(ports: ConditionPorts = {}): Map<string, Getter | undefined> {
  return mapPorts(ports, (getter, name) => ({
    invoke: (_, run) => callPort(run as Run, 'condition', name, getter as () => unknown, undefined),
  }));
}

export function declaredActions(ports: ActionPorts = {}): Map<string, Reactor | undefined> {
  return mapPorts(ports, (port, name): Reactor => {
    const { ɵabortable: stoppable } = port as Partial<Abortable<unknown>>;
    const invoke: Reactor['invoke'] = stoppable
      ? (payload, run) => callAbortable(run as Run, name, stoppable, payload)
      : (payload, run) =>
          callPort(run as Run, 'action', name, port as (payload: unknown) => unknown, payload);
    return { invoke, abortable: !!stoppable, cameAt: 0, leftAt: Infinity };
  });
}

/** A `typed` port has a name, and nothing behind it. */
function mapPorts<T>(
  ports: object,
  make: (port: unknown, name: string) => T,
): Map<string, T | undefined> {
  return new Map(
    Object.entries(ports).map(([name, port]) => [
      name,
      isTyped(port) ? undefined : make(port, name),
    ]),
  );
}

/** Calls a port's function in its run's injection context. */
function callPort(
  run: Run,
  kind: 'condition' | 'action',
  name: string,
  port: (payload: unknown) => unknown,
  payload: unknown,
): unknown {
  const { chains, host } = run.stage.services;
  try {
    // The handler's own context is the right one.
    if (run.onStack && chains.current === run) return port(payload);
    return host.inContext(run, () => port(payload));
  } catch (error) {
    throw typeof ngDevMode === 'undefined' || ngDevMode
      ? explainInjection(error, run, host, { kind, name })
      : error;
  }
}

/** Gives the call as an Observable, because that is what the kernel can cancel. */
function callAbortable(
  run: Run,
  name: string,
  action: Abortable<unknown>['ɵabortable'],
  payload: unknown,
): Observable<unknown> {
  const controller = run.createController();
  const call = (given: unknown): unknown => action(given as never, controller.signal);
  const result = callPort(run, 'action', name, call, payload);
  return new Observable((subscriber) => {
    let isOver = false;
    const next = (value: unknown): void => subscriber.next(value);
    const error = (cause: unknown): void => {
      isOver = true;
      subscriber.error(cause);
    };
    const complete = (): void => {
      isOver = true;
      subscriber.complete();
    };
    const give = (value: unknown): void => {
      next(value);
      complete();
    };
    if (isObservable(result)) subscriber.add(result.subscribe({ next, error, complete }));
    else if (isThenable(result)) result.then(give, error);
    else give(result);
    return () => isOver || controller.abort(run.cancellation());
  });
}
