import { Subscription } from 'rxjs';
import type { Lineage } from '../model/handler';
import type { ErrorContext, RunResult } from '../model/outcome';
import type { Concurrency } from '../model/trigger';
import { isThenable } from '../util/attempt';
import { addUnder, getOrCreate } from '../util/maps';
import { abortError, Abortion, namedError } from './abortion';
import { Call } from './call';
import { Context } from './context';
import type { Definition, Port } from './definition';
import type { Engine } from './engine';
import { Failures } from './failures';
import type { Fire } from './fire';
import { follow, isAsync, NO_VALUE } from './follow';
import type { Owner } from './lifetime';
import { Load } from './load';
import { read, type Reading } from './lookup';
import type { Owners, Registration } from './ports';
import type { Instance, Rule } from './rule';
import { debounceRun } from './timed';
import { SUPERSEDED, Turns } from './turns';

/** A signal that leads back to its run, for the waiting functions, which are given nothing else. */
export type RunSignal = AbortSignal & { readonly ɵrun?: Run; readonly ɵcall?: Call };

/** `waitFor` sets this, so that only an app which has it keeps fires. It is told of each run that may wait. */
export const hooks: { mayWait?: (engine: Engine, until: Subscription) => void } = {};

/**
 * One fire meeting one rule in one scope instance, from the fire to its result. What outlives a run,
 * such as a timed call, is carried by a small run of its own, which has that run as its `source`.
 */
export class Run {
  readonly engine: Engine;
  readonly trigger: Definition;
  /** When it was made, on the runtime's clock, and what was registered then: in its instance, and as defaults. */
  readonly bornAt: number;
  readonly owners: Owners | undefined;
  readonly defaults: Owners | undefined;
  /** The provider of its rule that is nearest above where its fire was made, or else the first. */
  provider: Owner | undefined;
  key: unknown;
  /** These four are its trigger's, except in a carrier. It meets the runs that have its `turnKey`. */
  handler: Definition['handler'];
  policy: Concurrency;
  turnKey: unknown;
  isOwed: boolean;
  hasStarted = false;
  /** From its start until its handler has ended, or it is aborted. */
  isHandling = false;
  /** Whether its handler has given an Observable, and so awaits nothing more. */
  isStreaming = false;
  /** How many callbacks that are chained to its calls have yet to be called. */
  callbacks = 0;
  result: RunResult | undefined;
  /** The conditions that it has read, latest first. */
  readings: Reading | undefined;
  /** Its last call, and when it last called or fired: `waitFor` looks back that far. */
  question: Call | undefined;
  askedAt = 0;
  /** The registrations that it has called since a `waitFor` of its was last answered. */
  declare called: Set<Registration> | undefined;
  // A run that ends at once needs none of the following.
  abortion: Abortion | undefined;
  turns: Turns | undefined;
  /** Its calls that have yet to settle. */
  calls: Set<Call> | undefined;
  /** The run whose result it awaits. */
  declare awaited: Run | undefined;
  declare idempotencyKey: string | undefined;
  /** In an outbox: who fired it, and whether it is on the disk. */
  declare user: string | undefined;
  declare isStored: boolean | undefined;
  /** What it last told its status. */
  declare progress: number | undefined;
  /** While it is paused between two attempts: how to make the next now. */
  declare wake: (() => void) | undefined;
  /** Set on an attempt, whose failures are reported only if it is the last. */
  declare onFailure:
    ((error: unknown, source: ErrorContext['source'], call?: Call) => void) | undefined;
  /** While it waits on a timer: how to end that wait, and whether leaving does so. */
  declare sendNow: (() => void) | undefined;
  declare flushes: boolean | undefined;
  /** Whom the timed call that it carries was made for. */
  declare port: Port | undefined;
  readonly #number: number;
  #keyFailure: [unknown] | undefined;
  #value: unknown;
  #isListed = false;
  #teardown: Subscription | undefined;
  #controller: AbortController | undefined;
  #failures: Failures | undefined;
  #load: Load | undefined;

  constructor(
    readonly rule: Rule,
    readonly instance: Instance,
    readonly fire: Fire,
    readonly source?: Run,
  ) {
    const { engine, providerAt } = rule;
    const { trigger } = source ?? rule;
    let { place } = fire.origin;
    while (providerAt.size > 1 && place && !providerAt.has(place)) place = place.parent;
    if (!source) engine.runCount++;
    this.engine = engine;
    this.trigger = trigger;
    this.bornAt = engine.moment;
    this.owners = instance.owners;
    this.defaults = rule.base.owners;
    this.provider = source
      ? source.provider
      : (providerAt.get(place) ?? providerAt.values().next().value);
    this.handler = trigger.handler;
    this.policy = trigger.concurrency;
    this.isOwed = trigger.isOwed;
    this.#number = source ? source.#number : engine.runCount;
    try {
      this.key = source ? source.key : trigger.concurrencyKey?.(fire.event);
    } catch (error) {
      // It may rely on `when`, which has yet to be asked.
      this.#keyFailure = [error];
    }
    this.turnKey = this.key;
  }

  get id(): string {
    return `run-${this.#number}`;
  }

  /** That of the fires that it makes. */
  get lineage(): Lineage {
    const cascadeDepth = this.fire.lineage.cascadeDepth + 1;
    return { cascadeDepth, parentRunId: this.id, parentTriggerId: this.trigger.id };
  }

  /** Whether its rule or its scope instance was ended by hand. */
  get isDisposed(): boolean | undefined {
    return this.rule.isDisposed || this.instance.scope?.isDisposed;
  }

  /** Closed when it ends. */
  get teardown(): Subscription {
    this.#teardown ??= this.result ? Subscription.EMPTY : new Subscription();
    return this.#teardown;
  }

  get failures(): Failures {
    this.#failures ??= new Failures(this);
    return this.#failures;
  }

  get load(): Load {
    this.#load ??= new Load(this);
    return this.#load;
  }

  /** Made on first use, because an AbortController costs more than all the rest of a run. */
  get signal(): RunSignal {
    if (!this.#controller) hooks.mayWait?.(this.engine, this.teardown);
    this.#controller ??= new AbortController();
    if (this.abortion) this.#controller.abort(this.abortion.error);
    return Object.defineProperty(this.#controller.signal, 'ɵrun', { value: this });
  }

  /** Calls the user's code: in a turn, in its injection context, and as the cause of what that fires. */
  enter<T>(work: () => T, inBackground = this.trigger.background): T {
    const { engine } = this;
    const { host, currentRun, scheduler } = engine;
    // The injection context that it is in is still right, unless that has ended.
    const hasMoved = this.provider?.leftAt || this.instance.scope?.leftAt;
    if (currentRun === this && !host.hasForeground && !hasMoved) return work();
    if (!scheduler.isInTurn) return scheduler.inTurn(() => this.enter(work, inBackground));
    engine.currentRun = this;
    try {
      return host.inContext(this, work, inBackground);
    } finally {
      engine.currentRun = currentRun;
    }
  }

  /** As `enter`. If the work throws, the run has failed. */
  attempt(work: () => void): void {
    try {
      this.enter(work);
    } catch (error) {
      this.#threw(error);
    }
  }

  /**
   * Its rule has taken its fire.
   *
   * @param isRerun Such a run has had its debounce, and was made while its scope instance was open.
   */
  admit(isRerun?: boolean): void {
    if (this.result) return;
    const { fire, engine, trigger } = this;
    const refusal = fire.refusal ?? (fire.id <= this.rule.enabledAt && 'disabled');
    engine.records?.next({ type: 'reached', run: this });
    if (this.rule.isDisposed || (!isRerun && this.instance.scope?.isClosedTo(fire)))
      return this.abort('disposed');
    if (engine.isCutOff?.(this)) return this.abort('session-ended');
    if (refusal) return this.skip(refusal);
    this.attempt(() => {
      if (trigger.when && !trigger.when(new Context(this) as never)) this.skip('when');
      if (this.result) return;
      if (this.#keyFailure) throw this.#keyFailure[0];
      engine.records?.next({ type: 'admitted', run: this });
      if (isRerun || trigger.debounce == null) this.takeTurn();
      else debounceRun(this, trigger.debounce);
    });
  }

  /** Starts it or, if it meets other runs, leaves that to its policy. */
  takeTurn(): void {
    const others = this.instance.turns.get(this.turnKey);
    if (others) others.admit(this);
    else this.start();
  }

  /**
   * Calls its handler. It stays in flight until that and its calls have ended.
   *
   * @param superseded They give way only if it isn't skipped.
   */
  start(superseded?: Run[]): void {
    const { trigger, engine, source } = this;
    if (engine.isCutOff?.(this)) this.abort('session-ended');
    if (!source && this.rule.enabledAt === Infinity) this.skip('disabled');
    if (!source) for (const name of trigger.required) if (!this.result) read(this, name);
    if (!this.result) superseded?.forEach((run) => run.abort(SUPERSEDED));
    if (!this.result && !source) engine.records?.next({ type: 'started', run: this });
    if (this.result) return;
    this.hasStarted = true;
    this.isHandling = true;
    this.askedAt = engine.moment;
    try {
      const { handler } = this;
      const retry = source ? undefined : trigger.retry;
      // Entered again, since the runs that gave way may have destroyed its injector.
      const result = retry
        ? retry.ɵdrive(this as never)
        : this.enter(() => handler(new Context(this) as never));
      const isOwnCall = result instanceof Call && result.run === this;
      if (isOwnCall || !isAsync(result)) this.#handled(result);
      else this.#follow(result);
    } catch (error) {
      this.#threw(error);
    }
    if (!this.result) this.#takeOff();
  }

  carrier(): Run {
    return new Run(this.rule, this.instance, this.fire, this.source ?? this);
  }

  /** Does work that this run, which has ended, can no longer do. */
  aside(work: (run: Run) => void): void {
    if ((this.isDisposed && !this.abortion) || this.engine.isCutOff?.(this)) return;
    const carrier = this.carrier();
    carrier.isOwed ||= !!this.abortion;
    carrier.turnKey = carrier;
    carrier.handler = () => void work(carrier);
    carrier.attempt(() => carrier.start());
    if (this.engine.isDisposed) carrier.abort('disposed');
  }

  /** Makes it known to whatever may end it, since it outlasts this turn. */
  enlist(): void {
    if (this.#isListed) return;
    const { teardown } = this;
    this.#isListed = true;
    this.fire.firedAt ||= Date.now();
    teardown.add(addUnder(this.rule.runs, this.key, this));
    teardown.add(this.instance.scope?.adopt(this));
    teardown.add(this.provider?.whenGone(() => this.leave()));
  }

  /** What it belongs to has gone. What is owed goes on, and the rest is dropped. */
  leave(): void {
    if (this.sendNow ? !this.flushes : !this.isOwed) this.abort('disposed');
    else this.sendNow?.();
  }

  skip(reason: string): void {
    this.end({ outcome: 'skipped', reason });
  }

  /** @param error The reason that its signal gives. */
  abort(reason: string, error: unknown = abortError()): void {
    if (this.result || this.abortion) return;
    const abortion = new Abortion(this, reason, error);
    this.abortion = abortion;
    this.isHandling = false;
    this.engine.scheduler.inTurn(() => {
      this.#failures?.settle();
      this.#controller?.abort(error);
      this.calls?.forEach((call) => call.settle('stopped'));
      this.end({ outcome: 'aborted', reason });
      abortion.isStopping = false;
    });
  }

  endIfDone(): void {
    if (this.isHandling || this.abortion || this.calls?.size || this.callbacks) return;
    const value = this.#value;
    if (this.#failures?.lacksValue) this.skip('no-value');
    else this.end({ outcome: 'completed', value: value instanceof Call ? value.value : value });
  }

  /** It is called in a turn. */
  end(ending: RunResult, otherwise?: string): void {
    if (this.result) return;
    const failure = this.#failures?.first;
    const { reason = otherwise } = ending as { reason?: string };
    this.result = failure ? { outcome: 'errored', error: failure[0] } : ending;
    this.#teardown?.unsubscribe();
    this.rule.tidy();
    if (!this.source) this.engine.records?.next({ type: 'ended', run: this, reason });
    this.turns?.leave(this);
    this.#load?.add('excuses');
    // An aborted handler that still awaits something keeps its run.
    this.#load = undefined;
    this.#teardown = undefined;
  }

  /** Only reports an error. `failures.fail` also makes the run `errored`. */
  report(error: unknown, source: ErrorContext['source'], call?: Call): void {
    if (this.onFailure) return this.onFailure(error, source, call);
    const { engine, fire, trigger, id: runId } = this;
    const context = { source, triggerId: trigger.id, runId, eventName: fire.event.name };
    engine.records?.next({ type: 'failed', run: this, error, source, call });
    engine.report(error, call ? { ...context, actionName: call.name } : context, fire);
  }

  #follow(result: unknown): void {
    const { teardown, engine } = this;
    const failed = (error: unknown): void => this.#threw(error);
    if (isThenable(result)) {
      // An async handler may ask for its signal, and so wait, at any time.
      hooks.mayWait?.(engine, teardown);
      result.then((value) => this.#follow(value), failed);
      return;
    }
    const done = (value: unknown): void => engine.scheduler.inTurn(() => this.#handled(value));
    if (this.abortion) return done(result);
    this.isStreaming = true;
    this.#failures?.settleSoon();
    follow(this, result, {
      teardown,
      done,
      failed,
      emitted: (isFirst) => isFirst && this.load.add('streams'),
    });
  }

  #takeOff(): void {
    const { timeout, id, retry } = this.trigger;
    this.enlist();
    this.engine.chains.watch(this);
    this.load.add('excuses', -1);
    getOrCreate(this.instance.turns, this.turnKey, () => new Turns()).occupy(this);
    if (timeout == null || (retry && !this.source)) return;
    const expire = (): void => {
      const error = namedError('TimeoutError', `Trigger "${id}" timed out after ${timeout} ms`);
      this.failures.fail(error);
      this.abort('timeout', error);
    };
    this.teardown.add(this.engine.scheduler.setTimer(expire, timeout));
  }

  #threw(error: unknown): void {
    // A `when` may throw because a required condition is missing, which has ended the run.
    if (this.result && !this.hasStarted) return;
    this.engine.scheduler.inTurn(() => {
      this.failures.threw(error);
      this.#handled(undefined, error);
    });
  }

  #handled(value: unknown, thrown?: unknown): void {
    if (this.abortion) return this.abortion.handled(thrown);
    this.isHandling = false;
    this.#value = value === NO_VALUE ? undefined : value;
    if (value === NO_VALUE && this.trigger.needsValue) this.failures.lacksValue = true;
    this.#failures?.settle();
    this.endIfDone();
  }
}
