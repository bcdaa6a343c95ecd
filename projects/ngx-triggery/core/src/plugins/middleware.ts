import type { Engine } from '../kernel/engine';
import type { LifecycleRecord, Plugin } from '../kernel/plugin';
import type { Services } from '../kernel/services';
import { lineageOf, runId, type CallView, type Cause } from '../kernel/views';
import type { FireView, RunView } from '../kernel/views';
import type { Middleware } from '../model/middleware';
import { attempt } from '../util/attempt';
import { invalid } from '../util/errors';
import { findPlugin, install } from './install';

declare const ngDevMode: unknown;

export function addMiddleware(engine: Engine, middleware: Middleware): void {
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && typeof middleware?.name !== 'string') {
    throw invalid('middleware', middleware, 'Pass an object with a name and hooks.');
  }
  const plugin = findPlugin(engine, MiddlewarePlugin);
  if (plugin) plugin.add(middleware);
  else install(engine, new MiddlewarePlugin(engine.services, middleware));
}

/** Calls the hooks of a runtime's middleware, each in the order in which they were added. */
class MiddlewarePlugin implements Plugin {
  readonly #services: Services;
  #middleware: readonly Middleware[];

  constructor(services: Services, first: Middleware) {
    this.#services = services;
    this.#middleware = [first];
  }

  add(middleware: Middleware): void {
    this.#middleware = [...this.#middleware, middleware];
  }

  cancelFire(fire: FireView): string | undefined {
    const { name: eventName, payload } = fire.event;
    for (const middleware of this.#middleware) {
      const verdict = this.#services.guard(
        () => middleware.onFire?.({ eventName, payload, ...lineageOf(fire) }),
        { source: 'middleware', eventName },
      );
      if (verdict?.cancel) return `cancelled:${verdict.reason ?? middleware.name}`;
    }
    return undefined;
  }

  wrapCall(run: RunView, call: CallView, proceed: () => void): void {
    const info = { ...identify(run), actionName: call.name as string, payload: call.payload };
    this.#each(run, (middleware) => middleware.onActionStart?.(info));
    const startedAt = performance.now();
    call.whenSettled(() => {
      if (call.failure) return;
      const end = { ...info, durationMs: performance.now() - startedAt, result: call.value };
      this.#each(run, (middleware) => middleware.onActionEnd?.(end));
    });
    proceed();
  }

  record(record: LifecycleRecord): void {
    if (record.type === 'disposed') this.#middleware = [];
    if (!('run' in record)) return;
    const { run } = record;
    const { event, cause, cancelled } = run.fire;
    const where = { triggerId: run.trigger.id, eventName: event.name };

    if (record.type === 'reached' && !cancelled) {
      const info = { ...where, payload: event.payload, cascadeDepth: cause?.depth ?? 0 };
      this.#each(run, (middleware) => middleware.onBeforeMatch?.(info));
    } else if (record.type === 'ended' && record.outcome === 'skipped') {
      const info = { ...where, reason: record.reason as string };
      this.#each(run, (middleware) => middleware.onSkip?.(info));
    } else if (record.type === 'failed' && record.source !== 'middleware') {
      // Middleware isn't told of its own errors, which could go on for ever.
      const { call, error } = record;
      const what = call
        ? { actionName: call.name, payload: call.payload }
        : { payload: event.payload };
      this.#each(run, (middleware) => middleware.onError?.({ ...identify(run), ...what, error }));
    } else if (record.type === 'runaway') {
      const { triggerId, runNumber, depth } = cause as Cause;
      const parent = { parentTriggerId: triggerId, parentRunId: runId(runNumber) };
      const info = { kind: record.kind, ...parent, newEventName: event.name, cascadeDepth: depth };
      this.#each(run, (middleware) => middleware.onCascade?.(info));
    }
  }

  #each(run: RunView, hook: (middleware: Middleware) => unknown): void {
    for (const middleware of this.#middleware) {
      attempt(
        () => this.#services.host.untracked(() => hook(middleware)),
        (error) => run.fail(error, 'middleware'),
      );
    }
  }
}

function identify(run: RunView): { triggerId: string; runId: string } {
  return { triggerId: run.trigger.id, runId: runId(run.number) };
}
