import { EMPTY, Subject, type Observable } from 'rxjs';
import type { Call } from '../kernel/call';
import { recordsOf, type Engine } from '../kernel/engine';
import type { Fire } from '../kernel/fire';
import type { LifecycleRecord } from '../kernel/records';
import type { Rule } from '../kernel/rule';
import type { FiredEvent } from '../model/event';
import { getOrCreate } from '../util/maps';
import { reportingObservable } from '../util/reporting-observable';

/** A stream of a runtime, whose subscribers' errors are reported. */
export function streamOf<T>(
  engine: Engine,
  connect: Parameters<typeof reportingObservable<T>>[1],
): Observable<T> {
  return reportingObservable((error) => engine.report(error, { source: 'subscriber' }), connect);
}

/** Tells subscribers at the end of the turn, so that all see one order even if one of them fires or cancels. */
export function tellOf(engine: Engine, fire: Fire, tell: () => unknown): void {
  engine.scheduler.now(() => {
    engine.isReporting = !!fire.isFromReport;
    tell();
    engine.isReporting = false;
  });
}

const events = /* @__PURE__ */ new WeakMap<Engine, Subject<FiredEvent>>();

export function hasEventSubscriber(engine: Engine): boolean {
  return !!events.get(engine)?.observed;
}

export function eventStream(engine: Engine): Observable<FiredEvent> {
  const subject = getOrCreate(events, engine, () => {
    const fired = new Subject<FiredEvent>();
    const next = (record: LifecycleRecord): void => {
      if (record.type !== 'fired') return;
      const { fire } = record;
      tellOf(engine, fire, () => fire.refusal?.startsWith('cancelled') || fired.next(fire.event));
    };
    recordsOf(engine).subscribe({ next, complete: () => fired.complete() });
    return fired;
  });
  return streamOf(engine, (sink) => subject.subscribe(sink));
}

/** What happens to each rule's calls, so that a call costs no more for each stream of another trigger. */
const calls = /* @__PURE__ */ new WeakMap<Engine, Map<Rule, Subject<Call>>>();

/** The calls of a rule's actions as they go out, until it has left the runtime. */
export function callsOf(rule: Rule): Observable<Call> {
  const { engine } = rule;
  if (engine.rules.get(rule.trigger.id) !== rule) return EMPTY;
  const byRule = getOrCreate(calls, engine, () => {
    const subjects = new Map<Rule, Subject<Call>>();
    recordsOf(engine).subscribe((record) => {
      if (record.type === 'called') subjects.get(record.run.rule)?.next(record.call);
      if (record.type !== 'removed') return;
      subjects.get(record.rule)?.complete();
      subjects.delete(record.rule);
    });
    return subjects;
  });
  return getOrCreate(byRule, rule, () => new Subject());
}

/** The payloads of the calls of one action. */
export function actionStream<T>(
  engine: Engine,
  allCalls: () => Observable<Call> | undefined,
  name: string,
): Observable<T> {
  return streamOf<T>(engine, ({ next, complete }) =>
    (allCalls() ?? EMPTY).subscribe({
      next: (call) => call.name === name && next(call.payload as T),
      complete,
    }),
  );
}
