import { isObservable } from 'rxjs';
import type { ErrorContext, RunResult } from '../model/outcome';
import type { Trigger } from '../model/trigger';
import { isThenable } from '../util/attempt';
import { createGuardedController } from '../util/guarded-controller';
import type { Link } from '../util/list';
import type { Async } from './async-result';
import { Call, type Caller } from './call';
import { Failures, REACTOR_LEFT } from './failures';
import { Fire } from './fire';
import { Flight } from './flight';
import type { Home } from './home';
import type { Plugin } from './plugin';
import type { Ports } from './ports';
import type { Getter, Reactor } from './registration';
import type { Scope } from './scope';
import type { Services } from './services';
import type { Trace, Waiter } from './trace';
import type { CallView, Reading, RunView } from './views';

const NO_VALUE: RunResult = { outcome: 'completed', value: undefined };

/** A trigger with the parts that only the kernel reads. Each form of trigger compiles to this. */
export interface CompiledTrigger extends Trigger {
  readonly concurrencyKey?: (event: never) => unknown;
  /** How many runs of one key may be in flight, under a policy that limits them. */
  readonly limit: number;
  /** The ports that it supplies itself. Every registration outranks them. */
  readonly conditions?: ReadonlyMap<string, Getter | undefined>;
  readonly actions?: ReadonlyMap<string, Reactor | undefined>;
  /** Set by `defineTrigger`: its fires are never cascades, and its handler runs in the foreground. */
  readonly isDefined?: boolean;
  /** Asked before the concurrency policy. Returns the reason to skip the run, if there is one. */
  readonly screen?: (run: Run) => string | undefined;
  /** Called with the `AddedTrigger` when a runtime adds it. Returns what to call when it leaves. */
  readonly attach?: (added: never) => (() => void) | undefined;
  /** Calls the user's handler, with the context of its form. */
  readonly handler: (run: Run) => unknown;
}

/** Where a run takes place: one trigger in one scope instance, until the trigger is replaced. */
export interface Stage {
  readonly home: Home;
  readonly services: Services;
  readonly trigger: CompiledTrigger;
  readonly added: object;
  readonly scope: Scope | undefined;
  readonly ports: Ports;
  /** Whether it has been disposed or replaced, and its runs' calls go nowhere. */
  readonly ended: boolean;
  /** Every name that may be a port here. */
  readonly names: string[];
  /** Who gives a condition, to a fire that was made at the moment `asOf`. */
  getter(name: string, asOf?: number): Getter | undefined;
  /** Ends a run that may not start, and returns whether the run has ended. */
  refuse(run: Run): boolean;
  /** Takes over the calls that outlive their run. */
  readonly later: { track(call: Call, run: Run): void };
}

/** The lane that a run is in. */
export interface Turn {
  /** The runs that those which wait are waiting for. */
  readonly blockers: Run[];
  readonly hasWaiting: boolean;
  /** The run has its required conditions, and is about to call its handler. */
  passedGate(run: Run): void;
  /** A run in flight has stopped counting against the policy. */
  park(): void;
  /** Frees the run's place. */
  leave(run: Run): void;
  /** Deals with the runs that waited for one which has ended. */
  follow(ended: Run): void;
}

/** A signal that leads back to its run, for the helpers that are given nothing else. */
export type RunSignal = AbortSignal & { readonly ɵrun?: Run };

/** What a handler's helpers need to be told of its run. */
export interface Watcher {
  readonly waits: RunView['waits'];
  /** Also called just before a run ends whose handler hasn't settled. */
  handlerSettled(): void;
  ended(): void;
}

/** One fire meeting one trigger in one scope instance, from its start to its end. */
export class Run implements Waiter, Caller, Link<Run> {
  readonly stage: Stage;
  readonly trigger: CompiledTrigger;
  readonly fire: Fire;
  readonly number: number;
  previous: Run | undefined;
  next: Run | undefined;
  #key: unknown;
  #turn: Turn | undefined;
  #started = false;
  #onStack = false;
  #subscribing = false;
  /** What its handler has come to. */
  #ending: RunResult | undefined;
  #result: RunResult | undefined;
  #abort: { readonly reason: string; readonly error: unknown } | undefined;
  #readings: Reading | undefined;
  // Most runs need none of the following.
  #flight: Flight | undefined;
  #controller: AbortController | undefined;
  #failures: Failures | undefined;
  #watcher: Watcher | undefined;
  #awaiting: Set<Trace> | undefined;

  constructor(stage: Stage, fire: Fire) {
    this.stage = stage;
    this.trigger = stage.trigger;
    this.fire = fire;
    this.number = stage.services.countRun();
    fire.addRun(this);
  }

  get added(): object {
    return this.stage.added;
  }

  get scope(): Scope | undefined {
    return this.stage.scope;
  }

  get key(): unknown {
    return this.#key;
  }

  get started(): boolean {
    return this.#started;
  }

  get onStack(): boolean {
    return this.#onStack;
  }

  /** A returned Observable's emissions are async work, even those that come at once. */
  get cascades(): boolean {
    return this.#onStack && !this.#subscribing && !this.trigger.isDefined;
  }

  get handlerSettled(): boolean {
    return !!this.#ending;
  }

  get ended(): boolean {
    return this.#result !== undefined;
  }

  get result(): RunResult | undefined {
    return this.#result;
  }

  get abortReason(): string | undefined {
    return this.#abort?.reason;
  }

  get readings(): Reading | undefined {
    return this.#readings;
  }

  get turn(): Turn | undefined {
    return this.#turn;
  }

  get flight(): Flight | undefined {
    return this.#flight;
  }

  get waits(): RunView['waits'] {
    return this.#watcher?.waits;
  }

  /** Calls made while it is being aborted still go through. */
  get stale(): boolean {
    return (this.#abort !== undefined && this.ended) || this.stage.ended;
  }

  /** Ports that left after this moment still serve it, which they do until its handler returns or awaits. */
  get asOf(): number {
    return this.#onStack || !this.#started ? this.fire.order : Infinity;
  }

  get awaiting(): Set<Trace> {
    this.#awaiting ??= new Set();
    return this.#awaiting;
  }

  get blockers(): Run[] | undefined {
    return this.#started ? undefined : this.#turn?.blockers;
  }

  get failures(): Failures {
    this.#failures ??= new Failures(this.stage.services, this);
    if (this.#abort) this.#failures.expectAbort(this.#abort.reason);
    return this.#failures;
  }

  /** Made on first use, because an AbortController costs more than all the rest of a run. */
  get signal(): RunSignal {
    this.#controller ??= this.createController();
    if (this.#abort) this.#controller.abort(this.#abort.error);
    return this.#controller.signal;
  }

  /** A controller whose signal leads back to this run, and whose listeners' errors are its own. */
  createController(): AbortController {
    const controller = createGuardedController((error) => this.failOnce(error));
    Object.defineProperty(controller.signal, 'ɵrun', { value: this });
    return controller;
  }

  watch(type: new (run: Run) => Watcher): Watcher {
    this.#watcher ??= new type(this);
    return this.#watcher;
  }

  setKey(key: unknown): void {
    this.#key = key;
  }

  join(turn: Turn): void {
    this.#turn = turn;
  }

  giveUpTurn(): void {
    this.#turn?.park();
  }

  /** Its turn has come. */
  start(): void {
    const { chains, host, plugins, unlinked } = this.stage.services;
    this.#started = true;
    this.#onStack = true;
    const outer = chains.enter(this);
    host.inRun(this, plugins?.wrapRun ? this.#wrapped(plugins) : chains.executeCurrent);
    chains.exit(outer);
    this.#onStack = false;
    if (!this.#flight?.calls.size) return this.complete();
    if (this.ended) return;
    this.#flight.weigh();
    this.fire.stamp();
    unlinked.add(this);
  }

  hasCondition(name: string): boolean {
    return !!this.stage.getter(name, this.asOf);
  }

  /** A condition's value. Its getter is called at most once in a run. */
  read(name: string): unknown {
    let reading = this.#readings;
    while (reading !== undefined && reading.name !== name) reading = reading.earlier;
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

  /** Calls `subscribe`, in which fires are no cascades. */
  whileSubscribing(subscribe: () => void): void {
    const outer = this.#subscribing;
    this.#subscribing = true;
    subscribe();
    this.#subscribing = outer;
  }

  /** It is about to ask for something, so an answer may come before its handler waits for that. */
  expectAnswer(): void {
    // A handler can't wait without its signal.
    if (this.#controller && !this.ended) this.stage.home.router.answers.open(this);
  }

  /**
   * Stays in flight until the call has settled.
   *
   * @param endsWithRun False for a queued call, which survives the run's abort.
   */
  track(call: Call, endsWithRun = true): void {
    if (this.stale) return call.cancel();
    if (this.ended) return this.stage.later.track(call, this);
    this.#flight ??= new Flight(this, this.stage.services);
    this.#flight.add(call, endsWithRun);
  }

  /** Its handler and all its calls are done. */
  complete(): void {
    if (this.#onStack) return;
    if (this.#failures?.endedByCancellation) this.abort(REACTOR_LEFT);
    else this.end(this.#ending ?? NO_VALUE);
  }

  /** @param error The reason that its signal gives. */
  abort(reason: string, error: unknown = this.stage.services.abortError(reason)): void {
    if (this.ended || this.#abort) return;
    const { host, plugins } = this.stage.services;
    this.#abort = { reason, error };
    host.untracked(() => {
      this.#controller?.abort(error);
      // A plugin that follows calls still needs the run.
      this.#flight?.abandon(plugins?.wrapCall ? undefined : this.failures);
    });
    this.end({ outcome: 'aborted', reason });
  }

  /** Ends it before its handler is called. If it has failed, it is `errored`. */
  skip(reason?: string): void {
    this.end({ outcome: 'skipped', reason: reason as string });
  }

  /** @param otherwise The reason to give plugins, if the ending has none. */
  end(ending: RunResult, otherwise?: string): void {
    // This reports the failures that nobody awaited, and so may end it.
    this.#watcher?.handlerSettled();
    if (this.ended) return;
    const { services, home } = this.stage;
    const failure = this.#failures?.first;
    const result: RunResult = failure ? { outcome: 'errored', error: failure[0] } : ending;
    this.#result = result;
    this.#turn?.leave(this);
    if (this.#flight) services.unlinked.remove(this);
    if (this.#controller) home.router.answers.close(this);
    this.#watcher?.ended();
    if (services.plugins) {
      const reason = 'reason' in ending ? ending.reason : otherwise;
      services.plugins.record({ type: 'ended', run: this, outcome: result.outcome, reason });
    }
    this.fire.endRun(this, result);
    this.#turn?.follow(this);
    // Last, so that stability has no gap before the next run.
    this.#flight?.weigh();
  }

  /** Reports an error and makes the run `errored`. */
  fail(error: unknown, source: ErrorContext['source'], call?: CallView): void {
    this.failures.fail(error, source, call, this);
  }

  failOnce(error: unknown): void {
    this.failures.failOnce(error, this);
  }

  cancellation(stopsRun?: boolean): unknown {
    return this.failures.cancellation(stopsRun);
  }

  /** Calls the user's code: the required conditions, then the handler. Only `start` leads here. */
  execute(): void {
    const { required, handler } = this.trigger;
    try {
      for (let index = 0; index < required.length; index++) {
        const name = required[index] as string;
        if (this.read(name) != null) continue;
        this.#ending = { outcome: 'skipped', reason: `missing-required-condition:${name}` };
        return;
      }
      this.stage.services.plugins?.record({ type: 'started', run: this });
      if (!this.ended) this.#turn?.passedGate(this);
      if (!this.ended) this.#follow(handler(this));
    } catch (error) {
      this.failOnce(error);
      this.#settleHandler(undefined);
    }
  }

  #wrapped(plugin: Plugin): () => void {
    return () => plugin.wrapRun?.(this, () => this.execute());
  }

  #follow(result: unknown): void {
    if (result === undefined) return this.#settleHandler(result);
    const { isDefined } = this.trigger;
    // An action's call, as an arrow function returns it, is tracked already.
    if (result instanceof Call && (result.settled || !isDefined)) {
      if (result.cancelled && isDefined) this.failOnce(this.cancellation());
      return this.#settleHandler(isDefined && result.value);
    }
    if (!this.waitsFor(result)) return this.#settleHandler(result);
    if (!this.ended || !isObservable(result)) this.#followAsync(result);
  }

  #followAsync(result: Async): void {
    const call = new Call(this);
    this.whileSubscribing(() => call.follow(result, true));
    call.close();
    call.whenReleased(() => this.#settleHandler(call.value));
    this.track(call);
  }

  #settleHandler(value: unknown): void {
    this.#ending = value === undefined ? NO_VALUE : { outcome: 'completed', value };
    this.#watcher?.handlerSettled();
  }

  #pull(name: string): Reading {
    const getter = this.stage.getter(name, this.asOf);
    const earlier = this.#readings;
    const reading = {
      name,
      value: undefined as unknown,
      threw: false,
      wasGiven: getter !== undefined,
      earlier,
    };
    this.#readings = reading;
    try {
      // While the handler is on the stack, it is untracked already.
      reading.value = this.#onStack ? getter?.invoke(undefined, this) : this.#pullUntracked(getter);
      if (reading.value instanceof Promise) this.#reportRejection(reading.value);
    } catch (error) {
      // Reported here, since the handler may catch it.
      reading.value = error;
      reading.threw = true;
      this.fail(error, 'condition');
    }
    return reading;
  }

  #pullUntracked(getter: Getter | undefined): unknown {
    return this.stage.services.host.untracked(() => getter?.invoke(undefined, this));
  }

  #reportRejection(value: Promise<unknown>): void {
    value.catch((error) => this.fail(error, 'condition'));
  }
}
