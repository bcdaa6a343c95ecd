import { attempt } from '../engine/attempt';
import { Call } from '../engine/call';
import type { Engine } from '../engine/engine';
import type { Cause, Fire, Outcome } from '../engine/fire';
import { runId, type Run } from '../engine/run';
import type { ErrorContext } from '../errors';
import { lineageOf } from '../handler/context';
import type { Inspector } from './inspector';
import type { Middleware } from './middleware';
import { OrderedStream } from './streams';

/** An event, as `events$` gives it. */
export interface FiredEvent {
  readonly name: string;
  readonly payload: unknown;
}

/** Passes what the engine does on to those who watch it: middleware, the inspector and `events$`. */
export class Tracer {
  middleware: readonly Middleware[] = [];
  inspector: Inspector | undefined;
  readonly events: OrderedStream<FiredEvent>;
  readonly #engine: Engine;

  constructor(engine: Engine) {
    this.#engine = engine;
    this.events = new OrderedStream(engine);
    if (engine.disposed) this.dispose();
  }

  fire(fire: Fire): void {
    const { name: eventName, payload } = fire.event;
    this.inspector?.fired(eventName);
    this.events.emit(fire.event, () => {
      for (const middleware of this.middleware) {
        const verdict = attempt(
          () => middleware.onFire?.({ eventName, payload, ...lineageOf(fire) }),
          (error) => this.#engine.report(error, { source: 'middleware', eventName }),
        );
        if (!verdict?.cancel) continue;
        fire.cancelled = `cancelled:${verdict.reason ?? middleware.name}`;
        return false;
      }
      return true;
    });
  }

  match(run: Run): void {
    const { event, cause, cancelled } = run.fire;
    if (cancelled) return;
    this.#each(run, (middleware) =>
      middleware.onBeforeMatch?.({
        triggerId: run.definition.id,
        eventName: event.name,
        payload: event.payload,
        cascadeDepth: cause?.depth ?? 0,
      }),
    );
  }

  start(run: Run): void {
    this.inspector?.started(run);
  }

  /** Returns the call to report on, if there is middleware to tell how it ends. */
  action(run: Run, actionName: string, payload: unknown): Call | undefined {
    this.inspector?.called(run, actionName);
    if (!this.middleware.length) return undefined;
    const info = { ...identify(run), actionName, payload };
    const call = new Call(run, actionName, payload);
    this.#each(run, (middleware) => middleware.onActionStart?.(info));
    const startedAt = performance.now();
    call.whenSettled(() => {
      if (call.failure) return;
      const end = { ...info, durationMs: performance.now() - startedAt, result: call.result };
      this.#each(run, (middleware) => middleware.onActionEnd?.(end));
    });
    return call;
  }

  /** The handler reached for an action that has no reactor. */
  missed(run: Run, actionName: string): void {
    this.inspector?.missed(run, actionName);
  }

  error(run: Run, error: unknown, source: ErrorContext['source'], call?: Call): void {
    this.inspector?.failed(run, error, call?.name);
    // Middleware isn't told of its own errors, which could go on for ever.
    if (source === 'middleware') return;
    const where = call
      ? { actionName: call.name, payload: call.payload }
      : { payload: run.fire.event.payload };
    this.#each(run, (middleware) => middleware.onError?.({ ...identify(run), ...where, error }));
  }

  cascade(run: Run, kind: 'cycle' | 'overflow', cause: Cause): void {
    this.#each(run, (middleware) =>
      middleware.onCascade?.({
        kind,
        parentTriggerId: cause.triggerId,
        parentRunId: runId(cause.runNumber),
        newEventName: run.fire.event.name,
        cascadeDepth: cause.depth,
      }),
    );
  }

  end(run: Run, outcome: Outcome, reason: string | undefined): void {
    this.inspector?.ended(run, outcome, reason);
    if (outcome !== 'skipped') return;
    const info = {
      triggerId: run.definition.id,
      eventName: run.fire.event.name,
      reason: reason as string,
    };
    this.#each(run, (middleware) => middleware.onSkip?.(info));
  }

  dispose(): void {
    this.events.complete();
    this.inspector?.dispose();
    this.middleware = [];
  }

  #each(run: Run, hook: (middleware: Middleware) => unknown): void {
    for (const middleware of this.middleware) {
      attempt(
        () => this.#engine.isolate(() => hook(middleware)),
        (error) => run.fail(error, 'middleware'),
      );
    }
  }
}

export function tracerOf(engine: Engine): Tracer {
  return (engine.tracer ??= new Tracer(engine));
}

function identify(run: Run): { triggerId: string; runId: string } {
  return { triggerId: run.definition.id, runId: runId(run.number) };
}
