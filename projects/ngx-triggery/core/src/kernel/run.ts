import { isObservable } from 'rxjs';
import type { ErrorContext, Outcome } from '../model/outcome';
import type { Trigger } from '../model/trigger';
import { isThenable } from '../util/attempt';
import { ErrorSet } from '../util/error-set';
import { createGuardedController } from '../util/guarded-controller';
import type { Link } from '../util/list';
import type { Async } from './async-result';
import { Call, type Caller } from './call';
import { Fire } from './fire';
import type { Ports } from './ports';
import type { DeclaredPort } from './registration';
import type { Scope } from './scope';
import type { Services } from './services';
import { runId, type CallView, type Reading, type RunView } from './views';

/** A trigger with the parts that only the kernel reads. Each form of trigger compiles to this. */
export interface CompiledTrigger extends Trigger {
  readonly concurrencyKey?: (event: never) => unknown;
  readonly conditions?: ReadonlyMap<string, DeclaredPort>;
  /** Calls the user's handler, with the context of its form. */
  readonly handler: (run: Run) => unknown;
}

/** Where a run takes place: one trigger in one scope instance, until the trigger is replaced. */
export interface Stage {
  readonly services: Services;
  readonly trigger: CompiledTrigger;
  readonly added: object;
  readonly scope: Scope | undefined;
  readonly ports: Ports;
  /** Whether it has been disposed or replaced, and its runs' calls go nowhere. */
  readonly ended: boolean;
  /** Every name that may be a port here. */
  readonly names: string[];
  /** Who gives a condition. */
  getter(name: string): DeclaredPort | undefined;
  /** Ends a run that may not start, and returns whether the run has ended. */
  refuse(run: Run): boolean;
  /** Takes over the calls that outlive their run. */
  readonly later: { track(call: Call, run: Run): void };
}

/** The lane that a run is in. */
export interface Turn {
  /** The run has its required conditions, and is about to call its handler. */
  passedGate(run: Run): void;
  /** Frees the run's place. */
  leave(run: Run, started: boolean): void;
  /** Starts the runs whose turn has come. */
  advance(): void;
}

/** One fire meeting one trigger in one scope instance, from its start to its end. */
export class Run implements RunView, Caller, Link<Run> {
  readonly stage: Stage;
  readonly trigger: CompiledTrigger;
  readonly fire: Fire;
  readonly number: number;
  previous: Run | undefined;
  next: Run | undefined;
  readonly #services: Services;
  #turn: Turn | undefined;
  #started = false;
  #onStack = false;
  #ended = false;
  #failed = false;
  #abortReason: string | undefined;
  #readings: Reading | undefined;
  /** What keeps it in flight: the handler's result, and the actions that haven't settled. */
  #calls: Map<Call, boolean> | undefined;
  #controller: AbortController | undefined;
  /** What it adds to the runtime's unfinished work. */
  #weight = 0;
  /** Errors that need no report if the handler throws them on. */
  #excused: ErrorSet | undefined;

  constructor(stage: Stage, fire: Fire) {
    this.stage = stage;
    this.trigger = stage.trigger;
    this.fire = fire;
    this.#services = stage.services;
    this.number = stage.services.countRun();
    fire.open();
  }

  get added(): object {
    return this.stage.added;
  }

  get scope(): Scope | undefined {
    return this.stage.scope;
  }

  get onStack(): boolean {
    return this.#onStack;
  }

  get ended(): boolean {
    return this.#ended;
  }

  get abortReason(): string | undefined {
    return this.#abortReason;
  }

  get readings(): Reading | undefined {
    return this.#readings;
  }

  /** Calls made while it is being aborted still go through. */
  get stale(): boolean {
    return (this.#ended && !!this.#abortReason) || this.stage.ended;
  }

  /** Made on first use, because an AbortController costs more than all the rest of a run. */
  get signal(): AbortSignal {
    this.#controller ??= createGuardedController((error) => this.failOnce(error));
    if (this.#abortReason) this.#controller.abort(this.#services.abortError(this.#abortReason));
    return this.#controller.signal;
  }

  join(turn: Turn): void {
    this.#turn = turn;
  }

  /** Its turn has come. */
  start(): void {
    const { chains, host, plugins } = this.#services;
    const outer = chains.enter(this);
    let missing: string | undefined;
    const execute = (): void => {
      missing = this.#execute();
    };
    this.#started = true;
    this.#onStack = true;
    host.inRun(this, plugins?.wrapRun ? () => plugins.wrapRun?.(this, execute) : execute);
    this.#onStack = false;
    chains.enter(outer);

    if (missing !== undefined) this.end('skipped', `missing-required-condition:${missing}`);
    else if (!this.#calls?.size) this.end('completed');
    else this.#hold();
  }

  hasCondition(name: string): boolean {
    return !!this.stage.getter(name);
  }

  /** A condition's value. Its getter is called at most once in a run. */
  read(name: string): unknown {
    let reading = this.#readings;
    while (reading && reading.name !== name) reading = reading.earlier;
    reading ??= this.#pull(name);
    if (reading.threw) throw reading.value;
    return reading.value;
  }

  /** Whether it has to wait for what its handler or a reactor returned. */
  waitsFor(result: unknown): result is Async {
    if (!result) return false;
    // As in `() => runtime.fire('poll')`: that fire may be queued behind this run, and both would wait for ever.
    if (result instanceof Fire) return !this.trigger.events.includes(result.event.name);
    return isThenable(result) || isObservable(result);
  }

  /**
   * Stays in flight until the call has settled.
   *
   * @param endsWithRun False for a queued call, which survives the run's abort.
   */
  track(call: Call, endsWithRun = true): void {
    if (this.stale) return call.cancel();
    if (this.#ended) return this.stage.later.track(call, this);
    this.#calls ??= new Map();
    const calls = this.#calls.set(call, endsWithRun);
    call.whenSettled(() => {
      calls.delete(call);
      if (!calls.size && !this.#onStack && !this.#abortReason) this.end('completed');
    });
  }

  abort(reason: string): void {
    if (this.#ended || this.#abortReason) return;
    this.#abortReason = reason;
    this.#services.host.untracked(() => {
      this.#controller?.abort(this.#services.abortError(reason));
      this.#calls?.forEach((endsWithRun, call) => endsWithRun && call.cancel());
    });
    this.end('aborted', reason);
  }

  end(ending: Outcome, reason?: string): void {
    if (this.#ended) return;
    const outcome = this.#failed ? 'errored' : ending;
    this.#ended = true;
    this.#turn?.leave(this, this.#started);
    this.#services.plugins?.record({ type: 'ended', run: this, outcome, reason });
    this.fire.close(outcome);
    this.#turn?.advance();
    // Last, so that stability has no gap before the next run.
    if (this.#weight) this.#services.addBusy(-this.#weight);
  }

  /** Reports an error and makes the run `errored`. */
  fail(error: unknown, source: ErrorContext['source'], call?: CallView): void {
    if (this.#abortReason && (error as Partial<Error> | undefined)?.name === 'AbortError') return;
    this.#failed = true;
    this.#excuse(error);
    this.#services.plugins?.record({ type: 'failed', run: this, error, source, call });
    this.report(error, source, call?.name);
  }

  /** For what the handler throws, which may be a getter's or an action's error passing through. */
  failOnce(error: unknown): void {
    if (!this.#excused?.has(error)) this.fail(error, 'handler');
  }

  cancellation(): unknown {
    const error = this.#services.abortError(this.#abortReason ?? 'disposed');
    this.#excuse(error);
    return error;
  }

  /** Reports an error that doesn't make the run `errored`. */
  report(error: unknown, source: ErrorContext['source'], actionName?: string): void {
    this.#services.report(error, {
      source,
      triggerId: this.trigger.id,
      runId: runId(this.number),
      eventName: this.fire.event.name,
      ...(actionName !== undefined && { actionName }),
    });
  }

  /** Calls the user's code. Returns the required condition that was missing, if one was. */
  #execute(): string | undefined {
    const { required, handler } = this.trigger;
    try {
      for (let index = 0; index < required.length; index++) {
        if (this.read(required[index] as string) == null) return required[index];
      }
      this.#services.plugins?.record({ type: 'started', run: this });
      if (!this.#ended) this.#turn?.passedGate(this);
      if (!this.#ended) this.#follow(handler(this));
    } catch (error) {
      this.failOnce(error);
    }
    return undefined;
  }

  #follow(result: unknown): void {
    // The result of an action, returned by an arrow function, is tracked already.
    if (!this.waitsFor(result) || result instanceof Call) return;
    if (this.#ended && isObservable(result)) return;
    const call = new Call(this);
    call.follow(result, true);
    call.close();
    this.track(call);
  }

  #pull(name: string): Reading {
    const reading = { name, value: undefined as unknown, threw: false, earlier: this.#readings };
    const getter = this.stage.getter(name);
    this.#readings = reading;
    try {
      // While the handler is on the stack, it is untracked already.
      reading.value = this.#onStack
        ? getter?.invoke(undefined, this)
        : this.#services.host.untracked(() => getter?.invoke(undefined, this));
      if (reading.value instanceof Promise) {
        reading.value.catch((error) => this.fail(error, 'condition'));
      }
    } catch (error) {
      // Reported here, since the handler may catch it.
      reading.value = error;
      reading.threw = true;
      this.fail(error, 'condition');
    }
    return reading;
  }

  /** Counts it as unfinished work. A run that ends within `start` never needs to be. */
  #hold(): void {
    if (this.#ended) return;
    this.fire.stamp();
    this.#weight = this.trigger.background ? 0 : 1;
    this.#services.addBusy(this.#weight);
  }

  #excuse(error: unknown): void {
    this.#excused ??= new ErrorSet();
    this.#excused.add(error);
  }
}
