import { Subscription } from 'rxjs';
import type { ErrorContext, RunResult } from '../model/outcome';
import { isThenable } from '../util/attempt';
import { addUnder } from '../util/maps';
import { abortError, Abortion, namedError } from './abortion';
import { Call } from './call';
import { Context, type Reading, read } from './context';
import type { Definition } from './definition';
import type { Engine } from './engine';
import { Failures } from './failures';
import type { Fire } from './fire';
import { follow, isAsync, NO_VALUE } from './follow';
import type { Owner } from './lifetime';
import type { Owners } from './ports';
import type { Instance } from './rule';
import { Load } from './stability';
import type { TimedCall } from './timers';
import { SUPERSEDED, Turns } from './turns';

/** A signal that leads back to its run, for the waiting functions, which are given nothing else. */
export type RunSignal = AbortSignal & { readonly ɵrun?: Run; readonly ɵcall?: Call };

/**
 * One fire meeting one rule in one scope instance, from the fire to its result. What outlives a run,
 * such as a timed call, is carried by a small run of its own, which has that run as its `source`.
 */
export class Run {
  readonly engine: Engine;
  readonly trigger: Definition;
  /** When it was made, on the runtime's clock. */
  readonly number: number;
  /** What was registered then, in its instance and as defaults. */
  readonly owners: Owners | undefined;
  readonly defaults: Owners | undefined;
  /** The provider of its rule that is nearest to its firer. */
  readonly provider: Owner | undefined;
  key: unknown;
  /** Whether it goes on when its scope instance or its provider leaves. */
  isOwed: boolean;
  hasStarted = false;
  /** From its start until its handler has ended, or it is aborted. */
  isHandling = false;
  result: RunResult | undefined;
  /** For a snapshot: why it ended so. */
  reason: string | undefined;
  /** The conditions that it has read, latest first. */
  readings: Reading | undefined;
  /** Its last call, and when it last called or fired: `waitFor` looks back that far. */
  question: Call | undefined;
  askedAt = 0;
  // A run that ends at once needs none of the following.
  abortion: Abortion | undefined;
  turns: Turns | undefined;
  /** Its calls that have yet to settle. */
  calls: Set<Call> | undefined;
  /** The fires that it has made and awaits. */
  awaitedFires: Set<Fire> | undefined;
  /** The timed call that it carries. */
  timed: TimedCall | undefined;
  readonly #serial: number;
  #keyFailure: [unknown] | undefined;
  #value: unknown;
  #isListed = false;
  #teardown: Subscription | undefined;
  #controller: AbortController | undefined;
  #failures: Failures | undefined;
  #load: Load | undefined;

  constructor(
    readonly instance: Instance,
    readonly fire: Fire,
    readonly source?: Run,
  ) {
    const { rule } = instance;
    const trigger = source?.trigger ?? rule.trigger;
    this.engine = rule.engine;
    this.trigger = trigger;
    this.number = source?.number ?? rule.engine.tick();
    if (!source) rule.engine.runCount++;
    this.#serial = source ? source.#serial : rule.engine.runCount;
    this.owners = trigger.background ? undefined : instance.owners;
    this.defaults = trigger.background ? undefined : rule.base.owners;
    this.provider = source ? source.provider : rule.providerFor(fire);
    this.isOwed = trigger.isOwed;
    this.key = source?.key;
    if (source) return;
    fire.open();
    try {
      this.key = trigger.concurrencyKey?.(fire.event);
    } catch (error) {
      // It may rely on `when`, which has yet to be asked.
      this.#keyFailure = [error];
    }
  }

  get id(): string {
    return `run-${this.#serial}`;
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
    if (!this.#controller) {
      this.#controller = new AbortController();
      Object.defineProperty(this.#controller.signal, 'ɵrun', { value: this });
      this.teardown.add(this.engine.recent.keep());
      if (this.abortion) this.#controller.abort(this.abortion.error);
    }
    return this.#controller.signal;
  }

  /** Calls the user's code: in a turn, in its injection context, and as the cause of what that fires. */
  enter<T>(work: () => T, inBackground?: boolean): T {
    const { engine } = this;
    const { host, current } = engine;
    if (current === this && !host.hasForeground) return work();
    return engine.scheduler.inTurn(() => {
      engine.current = this;
      try {
        if (!host.hasForeground) return host.inContext(this, work);
        const inContext = (): T => host.inContext(this, work);
        return inBackground ? host.inBackground(inContext) : host.inForeground(inContext);
      } finally {
        engine.current = current;
      }
    });
  }

  /** As `enter`. If the work throws, the run has failed. */
  attempt(work: () => void): void {
    try {
      this.enter(work, this.trigger.background);
    } catch (error) {
      this.#threw(error);
    }
  }

  /** Its rule has taken its fire. */
  admit(): void {
    if (this.result) return;
    const { fire, instance } = this;
    this.engine.records?.next({ type: 'reached', run: this });
    const refusal = fire.refusal ?? (fire.id <= instance.rule.enabledAt && 'disabled');
    if (instance.scope?.isClosedTo(fire)) this.abort('disposed');
    else if (refusal) this.skip(refusal);
    else this.attempt(() => this.#applyPolicy());
  }

  /**
   * Its turn has come.
   *
   * @param superseded They give way only if it isn't skipped.
   */
  start(superseded?: Run[]): void {
    const { trigger, instance, key, timed } = this;
    if (timed) return this.handle(() => timed.perform());
    if (instance.rule.enabledAt === Infinity) return this.skip('disabled');
    for (const name of trigger.required) if (!this.result) read(this, name);
    if (!this.result) superseded?.forEach((run) => run.abort(SUPERSEDED));
    if (this.result) return;
    this.engine.records?.next({ type: 'started', run: this });
    this.handle(trigger.handler);
    if (this.result || this.turns) return;
    const turns = instance.turns.get(key) ?? new Turns(instance.turns, key, trigger.limit);
    turns.occupy(this);
  }

  /** Calls a handler, and stays in flight until that and its calls have ended. */
  handle(handler: Definition['handler']): void {
    if (this.result) return;
    this.hasStarted = true;
    this.isHandling = true;
    this.askedAt = this.engine.clock;
    try {
      const result = handler(new Context(this) as never);
      const isOwnCall = result instanceof Call && result.run === this;
      if (result === undefined || isOwnCall || !isAsync(result)) this.#handled(result);
      else this.#follow(result);
    } catch (error) {
      this.#threw(error);
    }
    if (!this.result) this.#takeOff();
  }

  /** Does work that this run, which has ended, can no longer do. */
  aside(work: (run: Run) => void): void {
    if (this.instance.isDisposed) return;
    const carrier = new Run(this.instance, this.fire, this.source ?? this);
    carrier.isOwed ||= !!this.abortion;
    carrier.attempt(() => carrier.handle(() => work(carrier)));
  }

  /** Makes it known to whatever may end it, since it outlasts this turn. */
  list(): void {
    if (this.#isListed) return;
    this.#isListed = true;
    const { instance, teardown } = this;
    const { rule } = instance;
    const unlist = addUnder(instance.runs, this.key, this);
    this.fire.stamp();
    rule.active.add(instance);
    teardown.add(() => {
      unlist();
      if (!instance.runs.size) rule.active.delete(instance);
      rule.tidy();
    });
    if (this.isOwed && !this.timed) return;
    teardown.add(instance.scope?.whenGone(() => this.leave()));
    teardown.add(this.provider?.whenGone(() => this.leave()));
  }

  /** What it belongs to has gone. What is owed goes on, and the rest is dropped. */
  leave(): void {
    if (this.timed?.isWaiting) this.timed.leave();
    else if (!this.isOwed) this.abort('disposed');
  }

  skip(reason: string): void {
    this.end({ outcome: 'skipped', reason });
  }

  /** @param error The reason that its signal gives. */
  abort(reason: string, error: unknown = abortError(reason)): void {
    if (this.result || this.abortion) return;
    const abortion = new Abortion(this, reason, error);
    this.abortion = abortion;
    this.isHandling = false;
    this.engine.scheduler.inTurn(() => {
      this.#failures?.settle();
      this.#controller?.abort(error);
      this.calls?.forEach((call) => call.stop());
      this.#teardown?.unsubscribe();
      abortion.isStopping = false;
      this.end({ outcome: 'aborted', reason });
    });
  }

  endIfDone(): void {
    if (this.isHandling || this.abortion || this.calls?.size) return;
    if (this.#failures?.lacksValue) return this.skip('no-value');
    const value = this.#value;
    this.end({ outcome: 'completed', value: value instanceof Call ? value.value : value });
  }

  /** It is called in a turn. */
  end(ending: RunResult, otherwise?: string): void {
    if (this.result) return;
    const failure = this.#failures?.first;
    this.result = failure ? { outcome: 'errored', error: failure[0] } : ending;
    this.reason = 'reason' in ending ? ending.reason : otherwise;
    this.#teardown?.unsubscribe();
    this.turns?.leave(this);
    this.#load?.add('excuses', 1);
    if (this.source) return;
    this.engine.records?.next({ type: 'ended', run: this });
    this.fire.close();
  }

  /** Reports an error, and makes the run `errored`. */
  fail(error: unknown, source: ErrorContext['source'] = 'handler', call?: Call): void {
    this.failures.fail(error, source, call);
  }

  /** Only reports it. */
  report(error: unknown, source: ErrorContext['source'], call?: Call): void {
    const { engine, fire, trigger, id: runId } = this;
    const context = { source, triggerId: trigger.id, runId, eventName: fire.event.name };
    engine.records?.next({ type: 'failed', run: this, error, source, call });
    engine.report(error, call ? { ...context, actionName: call.name } : context, fire);
  }

  #applyPolicy(): void {
    const { when, concurrency } = this.trigger;
    if (when && !when(new Context(this) as never)) this.skip('when');
    if (this.result) return;
    if (this.#keyFailure) throw this.#keyFailure[0];
    this.engine.records?.next({ type: 'admitted', run: this });
    const { turns } = this.instance;
    const others = turns.size ? turns.get(this.key) : undefined;
    if (others) others.admit(this, concurrency);
    else this.start();
  }

  #follow(result: unknown): void {
    const { teardown, engine } = this;
    // An async handler may ask for its signal, and so wait, at any time.
    if (isThenable(result)) teardown.add(engine.recent.keep());
    follow(this, result, {
      teardown,
      done: (value) => engine.scheduler.inTurn(() => this.#handled(value)),
      failed: (error) => this.#threw(error),
      emitted: (isFirst) => isFirst && this.load.add('streams', 1),
    });
  }

  #takeOff(): void {
    const { timeout, id } = this.trigger;
    this.list();
    this.load.add('excuses', -1);
    if (timeout == null) return;
    const expire = (): void => {
      const error = namedError('TimeoutError', `Trigger "${id}" timed out after ${timeout} ms`);
      this.fail(error);
      this.abort('timeout', error);
    };
    this.teardown.add(this.engine.scheduler.timer(expire, timeout));
  }

  #threw(error: unknown): void {
    // A `when` that reads a missing required condition is ended by throwing.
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
    this.#failures?.settle();
    this.endIfDone();
  }
}
