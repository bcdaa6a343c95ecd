import type { Run } from '../engine/run';
import type { ConditionName, ConditionValue, TriggerSchema } from '../trigger/schema';
import { portView } from './view';

/** A handler's conditions. One that nobody gives is `undefined`, unless it is among the required `R`. */
export type Conditions<S extends TriggerSchema, R extends ConditionName<S> = never> = {
  readonly [K in Exclude<ConditionName<S>, R>]?: ConditionValue<S, K>;
} & { readonly [K in R]: NonNullable<ConditionValue<S, K>> };

/** What a condition's getter gave, or threw, in one run. */
export interface Reading {
  readonly name: string;
  value: unknown;
  threw: boolean;
  readonly earlier: Reading | undefined;
}

export function readCondition(run: Run, name: string): unknown {
  let reading = run.readings;
  while (reading && reading.name !== name) reading = reading.earlier;
  reading ??= pull(run, name);
  if (reading.threw) throw reading.value;
  return reading.value;
}

function pull(run: Run, name: string): Reading {
  const reading: Reading = { name, value: undefined, threw: false, earlier: run.readings };
  const getter = run.instance.port(name)?.getter;
  run.readings = reading;
  try {
    const value = (reading.value =
      run.onStack || !getter ? getter?.() : run.engine.isolate(getter));
    if (value instanceof Promise) value.catch((error) => run.fail(error, 'condition'));
  } catch (error) {
    // Reported here, since the handler may catch it.
    reading.value = error;
    reading.threw = true;
    run.fail(error, 'condition');
  }
  return reading;
}

const view = /* @__PURE__ */ portView(
  (run, name) => (typeof name === 'string' ? readCondition(run, name) : undefined),
  (port) => port?.getter,
);

export function conditionsOf(run: Run): unknown {
  return new Proxy(run, view);
}
