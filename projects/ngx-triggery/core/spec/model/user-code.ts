import { createTrigger, type HandlerContext } from 'ngx-triggery/core';
import { Observable } from 'rxjs';
import type { Call, Definition, Delivery, Fire, History, Port, Run, Scope, Wait } from './history';
import { DELAY, type CallStep, type Command, type Ending, type Step } from './scenario';

interface Ports {
  events: Record<string, Fire>;
  conditions: { user: unknown; where: Scope };
  actions: { out: Call };
}

type Context = HandlerContext<Ports>;
type Work = Run | Delivery;

/** What user code throws. `onError` runs its commands. */
export class Failure {
  constructor(readonly commands: Command[]) {}
}

/** The handlers, reactors and getters of a scenario. They follow the plan in their payload. */
export class UserCode {
  /** How to settle each promise and Observable that is still open. */
  readonly pending = new Map<Wait, (fail: boolean) => void>();

  constructor(
    private readonly history: History,
    private readonly perform: (command: Command) => void,
  ) {}

  trigger(definition: Definition) {
    const { slot, events, schedule, concurrency, background } = definition;
    return createTrigger<Ports>({
      ...{ id: slot.id, scope: slot.scope || undefined, events, schedule, concurrency, background },
      required: definition.gated ? ['user'] : [],
      concurrencyKey: definition.keyed ? ({ payload }) => payload.key : undefined,
      handler: (context) => this.handle(definition, context),
    });
  }

  reactor(port: Port) {
    return ({ step, deliveries }: Call) => {
      const delivery: Delivery = { ...this.history.openSpan(), port, time: Date.now() };
      deliveries.push(delivery);
      step.inside.forEach(this.perform);
      return this.end(delivery, step.ending);
    };
  }

  getter(port: Port) {
    return () => {
      if (port.role === 'broken') throw this.failure();
      return port.role === 'value' ? true : null;
    };
  }

  private handle(definition: Definition, context: Context) {
    const { history } = this;
    const fire = context.event.payload;
    const { first, ending, later, onAbort } = fire.plan;
    const [id, scope] = [context.meta.runId, context.conditions.where];
    // The signal is read by some runs only, since an engine may do less for the others.
    const hasAbortListener = onAbort.length > 0 && ending !== 'observable';
    const run: Run = {
      ...history.openSpan(),
      ...{ id, fire, definition, scope, hasAbortListener },
      ...{ returnedAt: Infinity, abortedAt: Infinity },
    };
    history.runs.push(run);

    const take = (steps: Step[], aborting = false) =>
      steps.flatMap((step) => {
        if (step.do !== 'call') return (this.perform(step), []);
        const result = this.call(run, step, context, aborting);
        return result && step.via === 'await' ? [result] : [];
      });
    const aborted = () => {
      run.abortedAt = history.tick();
      take(onAbort, true);
    };
    if (hasAbortListener) context.signal.addEventListener('abort', aborted);

    try {
      const awaited = take(first);
      if (ending === 'promise') return this.resume(run, awaited, () => take(later));
      // A second `undefined` in one run can't be told from the first one thrown on.
      if (ending === 'throw-undefined' && first.length) return this.end(run, 'throw');
      return this.end(run, ending, () => take(later), aborted);
    } finally {
      run.returnedAt = history.tick();
    }
  }

  /** The rest of an async handler, which waits for its awaited calls, or else to be settled. */
  private async resume(run: Run, awaited: PromiseLike<void>[], goOn: () => void) {
    try {
      for (const call of awaited) await call;
      if (!awaited.length) await this.end(run, 'promise');
    } finally {
      goOn();
      run.to = this.history.tick();
    }
  }

  private call(run: Run, step: CallStep, { actions }: Context, onAbort: boolean) {
    const { history } = this;
    const time = Date.now();
    const call: Call = { ...history.openSpan(), run, step, time, onAbort, deliveries: [] };
    history.calls.push(call);
    const { via } = step;
    let result: void | PromiseLike<void> = undefined;
    history.during(call, () => {
      if (via === 'direct' || via === 'await') result = actions.out?.(call);
      else if (via === 'queue') void actions.queue.out(call);
      else if (via === 'defer') actions.defer(DELAY).out(call);
      else if (via === 'debounce' || via === 'flush') {
        actions.debounce(DELAY, { flush: via === 'flush' }).out(call);
      } else actions.throttle(DELAY, { trailing: via === 'trailing' }).out(call);
    });
    return result as undefined | PromiseLike<void>;
  }

  private end(owner: Work, kind: Ending, onValue = () => {}, onCancel = () => {}) {
    const { history, pending } = this;
    const finish = () => void (owner.to = history.tick());
    if (kind === 'return') return finish();
    if (kind === 'throw' || kind === 'throw-undefined') {
      finish();
      throw this.failure(owner, kind === 'throw-undefined');
    }

    const wait: Wait = { owner, kind };
    const begin = (succeed: () => void, fail: (error: unknown) => void) => {
      history.waits.push(wait);
      pending.set(wait, (failing) => {
        if (!failing) onValue();
        if (!pending.delete(wait)) return;
        finish();
        if (failing) fail(this.failure(owner));
        else succeed();
      });
    };
    if (kind === 'promise') return new Promise<void>(begin);
    return new Observable<void>((subscriber) => {
      begin(
        () => subscriber.complete(),
        (error) => subscriber.error(error),
      );
      return () => {
        if (!pending.delete(wait)) return;
        wait.cancelledAt = owner.to = history.tick();
        onCancel();
      };
    });
  }

  private failure(owner?: Work, asUndefined = false) {
    const commands = owner && 'fire' in owner ? owner.fire.plan.onError : [];
    const error = asUndefined ? undefined : new Failure(commands);
    if (owner) owner.failedAt = this.history.tick();
    this.history.thrown.push(error);
    return error;
  }
}
