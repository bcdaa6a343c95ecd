import type { Observable } from 'rxjs';
import type { Fire } from '../engine/fire';
import { runId, type Run } from '../engine/run';
import type { ConditionName, EventOf, TriggerSchema } from '../trigger/schema';
import { actionsOf, type Actions } from './actions';
import { checkWith, type Check } from './check';
import { conditionsOf, readCondition, type Conditions } from './conditions';

/** The body of a rule. Its run is in flight until the promise or Observable that it returns ends. */
export type Handler<S extends TriggerSchema, R extends ConditionName<S> = never> = (
  context: HandlerContext<S, R>,
) => void | PromiseLike<void> | Observable<unknown>;

/** Where a fire stands in a chain of fires. */
export interface Lineage {
  /** 0 unless a handler or its reactor was on the stack. */
  readonly cascadeDepth: number;
  readonly parentRunId?: string;
  readonly parentTriggerId?: string;
}

/** Facts about a run. */
export interface RunMeta extends Lineage {
  readonly runId: string;
  readonly triggerId: string;
  /** `Date.now()` at the fire. */
  readonly scheduledAt: number;
}

/** What a handler receives. Its parts are made when first read: destructure it, don't spread it. */
export type HandlerContext<
  S extends TriggerSchema,
  R extends ConditionName<S> = never,
> = LazyContext<S, R>;

/** Users get its type through the alias above: exported directly, the typings would offer a value. */
export class LazyContext<S extends TriggerSchema, R extends ConditionName<S>> {
  readonly #run: Run;

  /** @internal */
  constructor(run: Run) {
    this.#run = run;
  }

  get event(): EventOf<S> {
    return this.#run.fire.event as EventOf<S>;
  }

  /** Each is pulled from its owner when first read, and keeps that value for the run. */
  get conditions(): Conditions<S, R> {
    return conditionsOf(this.#run) as Conditions<S, R>;
  }

  get actions(): Actions<S> {
    return actionsOf(this.#run) as Actions<S>;
  }

  get check(): Check<NonNullable<S['conditions']>> {
    const run = this.#run;
    return checkWith((name) => readCondition(run, name));
  }

  get meta(): RunMeta {
    const { number, definition, fire } = this.#run;
    return {
      runId: runId(number),
      triggerId: definition.id,
      scheduledAt: (fire.time ??= Date.now()),
      ...lineageOf(fire),
    };
  }

  /** Aborted when the run is superseded, or its trigger, scope instance or runtime ends. */
  get signal(): AbortSignal {
    return this.#run.signal;
  }
}

export function lineageOf({ cause }: Fire): Lineage {
  if (!cause) return { cascadeDepth: 0 };
  return {
    cascadeDepth: cause.depth,
    parentRunId: runId(cause.runNumber),
    parentTriggerId: cause.triggerId,
  };
}
