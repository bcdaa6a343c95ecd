import type { ErrorContext } from '../errors';
import type { Reading } from '../handler/conditions';
import type { Definition } from '../trigger/trigger';
import type { Call } from './call';
import { checkCascade } from './cascade';
import type { Engine } from './engine';
import { ErrorSet } from './error-set';
import type { Fire, Outcome } from './fire';
import type { Instance } from './instance';
import type { Lane } from './lane';
import { laterCallsOf } from './later-calls';
import type { Link } from './list';
import type { Rule } from './rule';
import { createController } from './signal';

/** One fire meeting one instance of a rule. Its steps: `admit`, `start`, `end`. */
export class Run implements Link<Run> {
  readonly engine: Engine;
  readonly rule: Rule;
  readonly definition: Definition;
  readonly instance: Instance;
  readonly fire: Fire;
  readonly number: number;
  previous: Run | undefined;
  next: Run | undefined;
  /** Set once it has its turn, unless it is its instance's only run and still on the stack. */
  lane: Lane | undefined;
  /** True until the handler returns or first awaits. A fire made meanwhile is a cascade. */
  onStack = false;
  /** The conditions that it has read, latest first. */
  readings: Reading | undefined;
  abortReason: string | undefined;
  ended = false;
  readonly #generation: number;
  /** What keeps it in flight: the handler's result, and the actions that haven't settled. */
  #calls: Set<Call> | undefined;
  #controller: AbortController | undefined;
  #held = false;
  #failed = false;
  /** Errors that need no report if the handler throws them on. */
  #excused: ErrorSet | undefined;

  constructor(instance: Instance, fire: Fire) {
    this.instance = instance;
    this.rule = instance.rule;
    this.definition = this.rule.definition;
    this.engine = this.rule.engine;
    this.fire = fire;
    this.number = ++this.engine.runCount;
    this.#generation = instance.generation;
    fire.open++;
  }

  /** What it adds to `Engine.busy`. */
  get weight(): number {
    return this.definition.background ? 0 : 1;
  }

  /** Whether its action calls are dropped. Those made while it is being aborted still go through. */
  get stale(): boolean {
    return (this.ended && !!this.abortReason) || this.#generation !== this.instance.generation;
  }

  /** Made on first use, because an AbortController costs more than all the rest of a run. */
  get signal(): AbortSignal {
    this.#controller ??= createController((error) => this.failOnce(error));
    if (this.abortReason) this.#controller.abort(this.engine.abortError(this.abortReason));
    return this.#controller.signal;
  }

  /** Takes it to its instance, unless it is refused. */
  admit(): void {
    const { fire, engine } = this;
    const { concurrencyKey } = this.definition;
    engine.tracer?.match(this);
    if (this.refuse(fire.cancelled)) return;
    const runaway = fire.cause && checkCascade(this, fire.cause);
    if (runaway) this.end('skipped', runaway);
    else if (concurrencyKey) this.#admitByKey(concurrencyKey);
    else this.instance.admit(this);
  }

  /** Ends it, and returns true, if its rule is gone or disabled, or for `reason` if one is given. */
  refuse(reason?: string): boolean {
    const { closed, generation } = this.instance;
    if (closed || generation !== this.#generation) this.abort(closed ?? 'replaced');
    else if (reason || !this.rule.enabled) this.end('skipped', reason ?? 'disabled');
    return this.ended;
  }

  /** Its turn has come. */
  start(): void {
    const { engine } = this;
    const outer = engine.current;
    engine.tracer?.start(this);
    engine.current = this;
    this.onStack = true;
    const missing = engine.executeCurrent();
    this.onStack = false;
    engine.current = outer;

    if (missing !== undefined) this.end('skipped', `missing-required-condition:${missing}`);
    else if (!this.#calls?.size) this.end('completed');
    // A run that it fired itself has superseded it meanwhile.
    else if (this.lane && this.lane.latest > this.number) this.abort('superseded-by-latest');
    else this.hold();
  }

  /** Counts it as unfinished work. A run that ends within `start` never needs to be. */
  hold(): void {
    if (this.#held || this.ended) return;
    this.#held = true;
    this.fire.time ??= Date.now();
    this.engine.addBusy(this.weight);
  }

  /** Stays in flight until the call has settled. */
  track(call: Call): void {
    if (this.stale) return call.cancel();
    if (this.ended) return laterCallsOf(this.instance).track(call);
    const calls = (this.#calls ??= new Set()).add(call);
    call.whenSettled(() => {
      calls.delete(call);
      if (!calls.size && !this.onStack && !this.abortReason) this.end('completed');
    });
  }

  abort(reason: string): void {
    if (this.ended || this.abortReason) return;
    this.abortReason = reason;
    this.engine.isolate(() => {
      this.#controller?.abort(this.engine.abortError(reason));
      this.#calls?.forEach((call) => call.cancel());
    });
    this.end('aborted', reason);
  }

  end(outcome: Outcome, reason?: string): void {
    if (this.ended) return;
    this.ended = true;
    if (this.#failed) outcome = 'errored';
    this.lane?.remove(this);
    this.engine.tracer?.end(this, outcome, reason);
    this.fire.close(outcome);
    this.lane?.advance();
    if (this.#held) this.engine.addBusy(-this.weight);
  }

  /** Reports an error and makes the run `errored`. */
  fail(error: unknown, source: ErrorContext['source'], call?: Call): void {
    if (this.abortReason && (error as Partial<Error> | undefined)?.name === 'AbortError') return;
    this.#failed = true;
    this.excuse(error);
    this.engine.tracer?.error(this, error, source, call);
    this.report(error, source, call?.name);
  }

  /** For what the handler throws, which may be a getter's or an action's error passing through. */
  failOnce(error: unknown): void {
    if (!this.#excused?.has(error)) this.fail(error, 'handler');
  }

  excuse<T>(error: T): T {
    (this.#excused ??= new ErrorSet()).add(error);
    return error;
  }

  report(error: unknown, source: ErrorContext['source'], actionName?: string): void {
    this.engine.report(error, {
      source,
      triggerId: this.definition.id,
      runId: runId(this.number),
      eventName: this.fire.event.name,
      ...(actionName !== undefined && { actionName }),
    });
  }

  #admitByKey(concurrencyKey: (event: unknown) => unknown): void {
    let key: unknown;
    try {
      key = this.engine.isolate(() => concurrencyKey(this.fire.event));
    } catch (error) {
      this.fail(error, 'handler');
      return this.end('errored');
    }
    if (!this.refuse()) this.instance.laneFor(key).admit(this);
  }
}

export function runId(number: number): string {
  return `run-${number}`;
}
