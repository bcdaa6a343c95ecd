import type { Call } from '../kernel/call';
import { recordsOf, type Engine } from '../kernel/engine';
import type { Fire } from '../kernel/fire';
import type { LifecycleRecord } from '../kernel/records';
import type { Run } from '../kernel/run';
import type { ActionInfo, Middleware } from '../model/middleware';
import { attempt } from '../util/attempt';
import { invalid } from '../util/errors';

declare const ngDevMode: unknown;

/** Calls a middleware's hooks from now on, after those of the ones that were added before. */
export function addMiddleware(engine: Engine, middleware: Middleware): void {
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && typeof middleware?.name !== 'string') {
    throw invalid('middleware', middleware, 'Pass an object with a name and hooks.');
  }
  const earlier = engine.screen;
  const startTimes = new WeakMap<Call, number>();
  engine.screen = (fire) => {
    earlier?.(fire);
    if (fire.trail?.chain.stoppedAt === fire.id) tellOfRunaway(engine, middleware, fire);
    if (!fire.refusal && !engine.isDisposed) screen(engine, middleware, fire);
  };
  recordsOf(engine).subscribe((record) => {
    if (!('run' in record)) return;
    attempt(
      () => callHook(middleware, record, startTimes),
      (error) => record.run.failures.fail(error, 'middleware'),
    );
  });
}

function screen(engine: Engine, middleware: Middleware, fire: Fire): void {
  const { name: eventName, payload } = fire.event;
  const verdict = attempt(
    () => middleware.onFire?.({ eventName, payload, ...fire.lineage }),
    (error) => engine.report(error, { source: 'middleware', eventName }, fire),
  );
  if (verdict?.cancel) fire.refusal = `cancelled:${verdict.reason ?? middleware.name}`;
}

function tellOfRunaway(engine: Engine, middleware: Middleware, fire: Fire): void {
  const { cascadeDepth, parentRunId = '', parentTriggerId = '' } = fire.lineage;
  const newEventName = fire.event.name;
  const info = { newEventName, cascadeDepth, parentRunId, parentTriggerId };
  attempt(
    () => middleware.onCascade?.({ kind: 'overflow', ...info }),
    (error) => engine.report(error, { source: 'middleware', eventName: newEventName }, fire),
  );
}

function callHook(
  middleware: Middleware,
  record: Extract<LifecycleRecord, { run: Run }>,
  startTimes: WeakMap<Call, number>,
): unknown {
  const { run } = record;
  const { event, lineage, refusal } = run.fire;
  const { cascadeDepth } = lineage;
  const triggerId = run.trigger.id;
  switch (record.type) {
    case 'reached':
      if (refusal?.startsWith('cancelled')) return undefined;
      return middleware.onBeforeMatch?.({
        triggerId,
        eventName: event.name,
        payload: event.payload,
        cascadeDepth,
      });
    case 'ended':
      if (run.result?.outcome !== 'skipped') return undefined;
      return middleware.onSkip?.({ triggerId, eventName: event.name, reason: run.result.reason });
    case 'called':
      startTimes.set(record.call, performance.now());
      return middleware.onActionStart?.(infoOn(record.call));
    case 'settled': {
      const { call } = record;
      if (call.state === 'failed') return undefined;
      const durationMs = performance.now() - (startTimes.get(call) ?? 0);
      return middleware.onActionEnd?.({ ...infoOn(call), durationMs, result: call.value });
    }
    case 'failed': {
      const { call, error, source } = record;
      // It isn't told of its own errors, which could go on for ever.
      if (source === 'middleware' || source === 'queue' || source === 'cascade') return undefined;
      const info = call ? infoOn(call) : { triggerId, runId: run.id, payload: event.payload };
      return middleware.onError?.({ ...info, error });
    }
    default:
      return undefined;
  }
}

function infoOn({ run, name, payload }: Call): ActionInfo {
  return { triggerId: run.trigger.id, runId: run.id, actionName: name, payload };
}
