import { isObservable } from 'rxjs';
import type { ErrorContext, RunResult } from '../model/outcome';
import type { Trigger } from '../model/trigger';
import { isThenable } from '../util/attempt';
import { createGuardedController } from '../util/guarded-controller';
import type { Link } from '../util/list';
import type { Async } from './async-result';
import { Call, type Caller } from './call';
import { Failures, REACTOR_LEFT } from './failures';
import { Fire, type Waiter } from './fire';
import type { Home } from './home';
import type { Ports } from './ports';
import type { Getter, Reactor } from './registration';
import type { Scope } from './scope';
import type { Services } from './services';
import type { CallView, Reading } from './views';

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
  /** Called when a runtime adds it. Returns what to call when it leaves. */
  readonly attach?: (home: Home, added: Cancellable) => () => void;
  /** Calls the user's handler, with the context of its form. */
  readonly handler: (run: Run) => unknown;
}

export interface Cancellable {
  /** Ends the runs and calls of the fires made before `order`: of all keys and instances, or of some. */
  cancel(reason: string, order: number, only: { key?: unknown; origin?: Scope }): void;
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

/** One fire meeting one trigger in one scope instance, from its start to its end. */
export class Run implements Waiter, Caller, Link<Run> {
  readonly stage: Stage;
  readonly trigger: CompiledTrigger;
  readonly fire: Fire;
  readonly number: number;
  previous: Run | undefined;
  next: Run | undefined;
  readonly #services: Services;
  #key: unknown;
  #turn: Turn | undefined;
  #started = false;
  #onStack = false;
  #subscribing = false;
  #handlerSettled = false;
  #parked = false;
  #result: RunResult | undefined;
  #value: unknown;
  #abortReason: string | undefined;
  #abortError: unknown;
  #readings: Reading | undefined;
  /** What keeps it in flight: the handler's result, and the actions that haven't settled. */
  #calls: Map<Call, boolean> | undefined;
  #controller: AbortController | undefined;
  #failures: Failures | undefined;
  #awaiting: Set<Fire> | undefined;
  #afterHandler: Set<() => void> | undefined;
  #afterEnd: Set<() => void> | undefined;
  /** The fires routed since its last call, in which a wait may find its answer. */
  #log: Fire[] | undefined;
  /** What its handler is waiting for, in `waitFor` or `waitUntil`. */
  #waits: Set<{ readonly what: string }> | undefined;
  /** What it adds to the runtime's unfinished work. */
  #weight = 0;

  constructor(stage: Stage, fire: Fire) {
    this.stage = stage;
    this.trigger = stage.trigger;
    this.fire = fire;
    this.#services = stage.services;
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

  /** Its handler awaits a reactor that has left. It goes on when that is done, and holds up nothing. */
  get parked(): boolean {
    return this.#parked;
  }

  get ended(): boolean {
    return !!this.#result;
  }

  get result(): RunResult | undefined {
    return this.#result;
  }

  get abortReason(): string | undefined {
    return this.#abortReason;
  }

  get readings(): Reading | undefined {
    return this.#readings;
  }

  /** Calls made while it is being aborted still go through. */
  get stale(): boolean {
    return (this.ended && !!this.#abortReason) || this.stage.ended;
  }

  /** Ports that left after this moment still serve it, which they do until its handler returns or awaits. */
  get asOf(): number {
    return this.#onStack || !this.#started ? this.fire.order : Infinity;
  }

  get awaiting(): Set<Fire> {
    this.#awaiting ??= new Set();
    return this.#awaiting;
  }

  get blockers(): Run[] | undefined {
    return this.#started ? undefined : this.#turn?.blockers;
  }

  get holdsUp(): 'runs' | 'stability' | undefined {
    if (!this.#parked && this.#turn?.hasWaiting) return 'runs';
    return this.#weight ? 'stability' : undefined;
  }

  get waitingOn(): { readonly calls: CallView[]; readonly waits: string[] } {
    return {
      calls: [...(this.#calls?.keys() ?? [])],
      waits: [...(this.#waits ?? [])].map(({ what }) => what),
    };
  }

  get log(): readonly Fire[] | undefined {
    return this.#log;
  }

  get failures(): Failures {
    this.#failures ??= new Failures(this.#services, this);
    if (this.#abortReason) this.#failures.expectAbort(this.#abortReason);
    return this.#failures;
  }

  /** Made on first use, because an AbortController costs more than all the rest of a run. */
  get signal(): RunSignal {
    this.#controller ??= this.createController();
    if (this.#abortReason) this.#controller.abort(this.#abortError);
    return this.#controller.signal;
  }

  /** A controller whose signal leads back to this run, and whose listeners' errors are its own. */
  createController(): AbortController {
    const controller = createGuardedController((error) => this.failOnce(error));
    Object.defineProperty(controller.signal, 'ɵrun', { value: this });
    return controller;
  }

  setKey(key: unknown): void {
    this.#key = key;
  }

  join(turn: Turn): void {
    this.#turn = turn;
  }

  /** Its turn has come. */
  start(): void {
    const { chains, host, plugins } = this.#services;
    let missing: string | undefined;
    const execute = (): void => {
      missing = this.#execute();
    };
    this.#started = true;
    this.#onStack = true;
    chains.enter(this);
    host.inRun(this, plugins?.wrapRun ? () => plugins.wrapRun?.(this, execute) : execute);
    chains.exit();
    this.#onStack = false;

    if (missing !== undefined) return this.skip(`missing-required-condition:${missing}`);
    this.#completeIfDone();
    if (this.ended) return;
    this.fire.stamp();
    this.#services.unlinked.add(this);
  }

  hasCondition(name: string): boolean {
    return !!this.stage.getter(name, this.asOf);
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
    if (!this.#controller || this.ended) return;
    this.#log ??= [];
    if (!this.#onStack) this.#log.length = 0;
    this.stage.home.router.logInto(this.#log, true);
  }

  /** A wait has taken this fire. */
  forgetAnswer(fire: Fire): void {
    const index = this.#log?.indexOf(fire) ?? -1;
    if (index >= 0) this.#log?.splice(index, 1);
  }

  /**
   * Stays in flight until the call has settled.
   *
   * @param endsWithRun False for a queued call, which survives the run's abort.
   */
  track(call: Call, endsWithRun = true): void {
    if (this.stale) return call.cancel();
    if (this.ended) return this.stage.later.track(call, this);
    this.#calls ??= new Map();
    const calls = this.#calls.set(call, endsWithRun);
    this.#weigh();
    call.whenReleased(() => {
      calls.delete(call);
      if (this.#abortReason) return;
      if (!call.settled) call.whenAwaited(() => this.#park());
      this.#completeIfDone();
    });
  }

  /** While its handler only waits for `what`, it is no unfinished work. Returns the function that ends the wait. */
  wait(what: string): () => void {
    const wait = { what };
    this.#waits ??= new Set();
    this.#waits.add(wait);
    this.#weigh();
    return () => {
      this.#waits?.delete(wait);
      this.#weigh();
    };
  }

  /** Calls `waiter` when the handler has settled or the run has ended. Returns the function that takes it back. */
  afterHandler(waiter: () => void): () => void {
    this.#afterHandler ??= new Set();
    return waitIn(this.#afterHandler, waiter, this.#handlerSettled || this.ended);
  }

  /** Calls `waiter` when it has ended. Returns the function that takes it back. */
  afterEnd(waiter: () => void): () => void {
    this.#afterEnd ??= new Set();
    return waitIn(this.#afterEnd, waiter, this.ended);
  }

  /** @param error The reason that its signal gives. */
  abort(reason: string, error: unknown = this.#services.abortError(reason)): void {
    if (this.ended || this.#abortReason) return;
    const { host, plugins } = this.#services;
    this.#abortReason = reason;
    this.#abortError = error;
    host.untracked(() => {
      this.#controller?.abort(error);
      this.#calls?.forEach((endsWithRun, call) => {
        // A plugin that follows calls still needs the run.
        if (endsWithRun) call.abandon(plugins?.wrapCall ? undefined : this.failures);
      });
    });
    this.#end({ outcome: 'aborted', reason }, reason);
  }

  /** Ends it before its handler is called. If it has failed, it is `errored`. */
  skip(reason?: string): void {
    this.#end({ outcome: 'skipped', reason: reason as string }, reason);
  }

  /** Ends it as the run that it shared has ended. */
  endLike(shared: Run): void {
    const result = shared.#result as RunResult;
    this.#end(result, 'reason' in result ? result.reason : 'shared');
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

  /** Calls the user's code. Returns the required condition that was missing, if one was. */
  #execute(): string | undefined {
    const { required, handler } = this.trigger;
    try {
      for (let index = 0; index < required.length; index++) {
        if (this.read(required[index] as string) == null) return required[index];
      }
      this.#services.plugins?.record({ type: 'started', run: this });
      if (!this.ended) this.#turn?.passedGate(this);
      if (!this.ended) this.#follow(handler(this));
    } catch (error) {
      this.failOnce(error);
      this.#settleHandler(undefined);
    }
    return undefined;
  }

  #follow(result: unknown): void {
    // An action's call, as an arrow function returns it, is tracked already.
    if (result instanceof Call && (result.settled || !this.trigger.isDefined)) {
      if (result.cancelled && this.trigger.isDefined) this.failOnce(this.cancellation());
      return this.#settleHandler(this.trigger.isDefined ? result.value : undefined);
    }
    if (!this.waitsFor(result)) return this.#settleHandler(result);
    if (this.ended && isObservable(result)) return;
    const call = new Call(this);
    this.whileSubscribing(() => call.follow(result, true));
    call.close();
    call.whenReleased(() => this.#settleHandler(call.value));
    this.track(call);
  }

  #settleHandler(value: unknown): void {
    this.#value = value;
    this.#handlerSettled = true;
    callAll(this.#afterHandler);
  }

  #pull(name: string): Reading {
    const getter = this.stage.getter(name, this.asOf);
    const earlier = this.#readings;
    const reading = {
      name,
      value: undefined as unknown,
      threw: false,
      wasGiven: !!getter,
      earlier,
    };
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

  #completeIfDone(): void {
    if (this.#onStack || this.#calls?.size) return this.#weigh();
    if (this.#failures?.endedByCancellation) return this.abort(REACTOR_LEFT);
    this.#end({ outcome: 'completed', value: this.#value });
  }

  #park(): void {
    if (this.#parked || this.ended) return;
    this.#parked = true;
    this.#turn?.park();
    this.#weigh();
  }

  /** Counts it as unfinished work, or stops. A run that ends within `start` never needs to be. */
  #weigh(): void {
    const onlyWaits = !!this.#waits?.size && this.#calls?.size === 1;
    const isFree = this.ended || this.#onStack || this.#parked || onlyWaits;
    const change = (isFree || this.trigger.background ? 0 : 1) - this.#weight;
    this.#weight += change;
    if (change) this.#services.addBusy(change);
  }

  #end(ending: RunResult, reason?: string): void {
    // These report the failures that nobody awaited, and so may end it.
    callAll(this.#afterHandler);
    if (this.ended) return;
    const failure = this.#failures?.first;
    const result: RunResult = failure ? { outcome: 'errored', error: failure[0] } : ending;
    this.#result = result;
    this.#turn?.leave(this);
    if (this.#calls) this.#services.unlinked.remove(this);
    if (this.#log) this.stage.home.router.logInto(this.#log, false);
    this.#log = undefined;
    callAll(this.#afterEnd);
    this.#services.plugins?.record({ type: 'ended', run: this, outcome: result.outcome, reason });
    this.fire.endRun(this, result);
    this.#turn?.follow(this);
    // Last, so that stability has no gap before the next run.
    this.#weigh();
  }
}

function waitIn(waiters: Set<() => void>, waiter: () => void, isDue: boolean): () => void {
  if (isDue) waiter();
  else waiters.add(waiter);
  return () => waiters.delete(waiter);
}

function callAll(waiters: Set<() => void> | undefined): void {
  waiters?.forEach((waiter) => {
    waiters.delete(waiter);
    waiter();
  });
}
