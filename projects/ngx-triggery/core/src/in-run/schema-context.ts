// What the handler of a trigger in the schema form receives. Its names aren't known until they are
// read, hence the Proxies.
import { Call } from '../kernel/call';
import { hasReactor, mayCall, perform, reachFor, reactorsOf } from '../kernel/perform';
import type { Run } from '../kernel/run';
import type { Timing, TimingOptions } from '../kernel/timers';
import type { Actions } from '../model/actions';
import { checkWith, type Check } from '../model/check';
import type { Conditions, HandlerContext, RunMeta } from '../model/handler';
import type { EventOf, TriggerSchema } from '../model/schema';
import { callInQueue, callOnTimer, checkDelay } from './later-actions';
import { metaOf } from './meta';
import { portView } from './port-view';

const conditionsOf = /* @__PURE__ */ portView(
  (run, name) => run.read(name),
  (run, name) => run.hasCondition(name),
);
const actionsOf = /* @__PURE__ */ portView(actionNamed, hasReactor);

export class SchemaContext<S extends TriggerSchema> implements HandlerContext<S> {
  readonly #run: Run;

  constructor(run: Run) {
    this.#run = run;
  }

  get event(): EventOf<S> {
    return this.#run.fire.event as EventOf<S>;
  }

  get conditions(): Conditions<S> {
    return conditionsOf(this.#run) as Conditions<S>;
  }

  get actions(): Actions<S> {
    return actionsOf(this.#run) as Actions<S>;
  }

  get check(): Check<NonNullable<S['conditions']>> {
    return checkWith((name) => this.#run.read(name));
  }

  get meta(): RunMeta {
    return metaOf(this.#run);
  }

  get signal(): AbortSignal {
    return this.#run.signal;
  }
}

function actionNamed(run: Run, name: string): unknown {
  if (name === 'debounce' || name === 'throttle' || name === 'defer') return timed(run, name);
  if (name === 'queue') return queued(run);
  if (!reachFor(run, name)) return undefined;
  return (payload: unknown) => {
    const call = mayCall(run, name)
      ? perform(run, name, payload, reactorsOf(run, name))
      : undefined;
    if (call) run.track(call);
    return call;
  };
}

function timed(run: Run, timing: Timing): unknown {
  return (ms: number, options?: TimingOptions) => {
    checkDelay(timing, ms);
    return anyAction(run, (name, payload) => callOnTimer(run, name, payload, timing, ms, options));
  };
}

function queued(run: Run): unknown {
  return anyAction(run, (name, payload) => {
    const call = new Call(run, name, payload);
    callInQueue(run, name, call);
    return call;
  });
}

/** An object on which every name is an action that goes to `schedule`, if it has a reactor. */
function anyAction(run: Run, schedule: (name: string, payload: unknown) => unknown): unknown {
  const get = (_: unknown, name: string) => (payload: unknown) =>
    mayCall(run, name) && reachFor(run, name) ? schedule(name, payload) : undefined;
  return new Proxy({}, { get });
}
