// Who serves a run's ports, and what its conditions read.
import { attempt } from '../util/attempt';
import type { Port, PortKind } from './definition';
import type { Run } from './run';

/** What a condition's getter gave, or threw, in one run. */
export interface Reading {
  readonly name: string;
  value: unknown;
  threw: boolean;
  /** False if nobody gave the condition. */
  readonly wasGiven: boolean;
  readonly earlier: Reading | undefined;
}

export function declared({ trigger }: Run, kind: PortKind): ReadonlyMap<string, Port | undefined> {
  return kind === 'action' ? trigger.actions : trigger.conditions;
}

/** Who serves a port for a run: a registration, or else the trigger's own function. */
export function portFor(run: Run, kind: PortKind, name: string): Port | undefined {
  return run.rule.registry?.find(run, kind, name) ?? declared(run, kind).get(name);
}

/** A condition's value. Its getter is called at most once in a run. */
export function read(run: Run, name: string): unknown {
  let reading = run.readings;
  while (reading && reading.name !== name) reading = reading.earlier;
  reading ??= pull(run, name);
  const { value, threw } = reading;
  if (threw) throw value;
  if (value == null && !run.hasStarted && run.trigger.required.includes(name)) {
    run.skip(`missing-required-condition:${name}`);
  }
  return value;
}

function pull(run: Run, name: string): Reading {
  const serve = portFor(run, 'condition', name)?.serve;
  const earlier = run.readings;
  const reading: Reading = { name, value: undefined, threw: false, wasGiven: !!serve, earlier };
  run.readings = reading;
  attempt(
    () => (reading.value = serve && run.enter(serve)),
    (error) => {
      // Reported here, since the handler may catch it.
      reading.value = error;
      reading.threw = true;
      run.failures.fail(error, 'condition');
    },
  );
  return reading;
}
