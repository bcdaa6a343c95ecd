import type { Observable } from 'rxjs';
import type { Engine } from '../kernel/engine';
import type { TriggerRef } from '../model/trigger';
import { reportingObservable } from '../util/reporting-observable';
import type { Place } from './place';

/** The payloads of an action. Each subscriber is a listener, so what it throws fails the run. */
export function actionStream<T>(
  engine: Engine,
  place: Place,
  trigger: TriggerRef | string,
  name: string,
): Observable<T> {
  /** While a payload is being handed over: what its subscriber has thrown. */
  let thrown: unknown[] | undefined;
  const report = (error: unknown): void => {
    if (thrown?.length === 0) thrown.push(error);
    else engine.services.report(error, { source: 'subscriber' });
  };
  return reportingObservable<T>(report, (sink) => {
    const callback = (payload: T): void => {
      const outer = thrown;
      const errors: unknown[] = [];
      thrown = errors;
      sink.next(payload);
      thrown = outer;
      if (errors.length) throw errors[0];
    };
    const added = engine.find(trigger);
    if (!added) return sink.complete();
    const { scope } = added.trigger;
    return place.register(added, { kind: 'listener', name, callback, scope, onEnd: sink.complete });
  });
}
