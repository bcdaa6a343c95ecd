import { abortError, type ErrorContext } from '../errors';
import type { Tracer } from '../runtime/tracer';
import { definitionOf, type Definition, type TriggerRef } from '../trigger/trigger';
import { warnReplaced } from '../warnings';
import { attempt } from './attempt';
import { MAX_HOPS, TurnCounter } from './cascade';
import { execute } from './execute';
import { Fire } from './fire';
import { Router } from './router';
import { Rule } from './rule';
import type { Run } from './run';
import type { Scope } from './scope';

declare const ngDevMode: unknown;

const MAX_NESTED_REPORTS = 8;

/**
 * The state of one runtime. An event goes from `fire` through the `Router` to each `Rule` that hears
 * it, which makes a `Run`. A `Lane` decides when that starts, `execute` calls its handler, and
 * `perform` calls the reactors of its actions.
 *
 * The methods from `isolate` down are where a framework adapts the engine.
 */
export class Engine {
  readonly rules = new Map<string, Rule>();
  readonly router: Router = new Router(this);
  readonly turns: TurnCounter = new TurnCounter(this);
  maxCascadeDepth = 3;
  maxQueued = 100_000;
  onError: (error: unknown, context: ErrorContext) => unknown = (error) => console.error(error);
  /** Middleware, the inspector and `events$`. Absent until one of them is used. */
  tracer: Tracer | undefined;
  /** The root of the scope instances. Absent until one is made. */
  scopes: Scope | undefined;
  /** The run whose handler or reactor is on the stack: the cause of a fire made now. */
  current: Run | undefined;
  /** Numbers the runs. */
  runCount = 0;
  /** Orders the coming and going of registrations. */
  clock = 0;
  /** How many fires, runs and calls `whenIdle()` has to wait for. */
  busy = 0;
  onIdle: (() => void) | undefined;
  /** For a framework: set-up that has yet to be done, and that no fire may get past. */
  beforeFire: (() => void) | undefined;
  disposed = false;
  /** How many calls of `onError` are on the stack. */
  #reporting = 0;
  readonly #abortErrors: Record<string, Error> = {};
  readonly #replaced = new WeakSet<Definition>();

  fire(name: string, payload: unknown, origin: Scope | undefined, sync: boolean): Fire {
    this.beforeFire?.();
    const fire = new Fire(name, payload, origin);
    if (this.current) fire.follow(this.current);
    if (this.#reporting) this.turns.watch(++this.turns.errorFires);
    if (this.disposed) fire.close();
    else if (sync) this.router.send(fire);
    else this.router.post(fire);
    return fire;
  }

  /** Adds a trigger. One that has the id of another replaces it. */
  add(trigger: TriggerRef): Rule {
    const definition = definitionOf(trigger);
    let rule = this.rules.get(definition.id);
    if (!rule) {
      rule = new Rule(this, definition);
    } else if (rule.definition !== definition) {
      if (typeof ngDevMode === 'undefined' || ngDevMode) warnReplaced(definition.id);
      this.#replaced.add(rule.definition);
      rule.replace(definition);
    }
    return rule;
  }

  /** Adds a trigger if it is absent. Code that still holds a replaced definition gets its successor. */
  ruleFor(trigger: TriggerRef): Rule {
    const definition = definitionOf(trigger);
    return (this.#replaced.has(definition) && this.rules.get(definition.id)) || this.add(trigger);
  }

  report(error: unknown, context: ErrorContext): void {
    // An onError that fires an event which fails in turn would otherwise never end.
    if (this.#reporting > MAX_NESTED_REPORTS || this.turns.errorFires > MAX_HOPS) {
      return console.error(error);
    }
    this.#reporting++;
    attempt(
      () => this.isolate(() => this.onError(error, context)),
      // The last resort: neither error may be lost, and onError has shown that it can't take them.
      (failure) => (failure === error ? console.error(error) : console.error(error, failure)),
    );
    this.#reporting--;
  }

  /** One error for each reason, because capturing a stack would be most of what an abort costs. */
  abortError(reason: string): Error {
    return (this.#abortErrors[reason] ??= abortError(reason));
  }

  /** Counts work that starts (1) or ends (-1). Background work counts as 0. */
  addBusy(change: number): void {
    this.busy += change;
    if (!this.busy) this.onIdle?.();
  }

  dispose(): void {
    if (this.disposed) return;
    this.disposed = true;
    for (const rule of this.rules.values()) rule.dispose();
    this.router.mailbox.flush();
    this.turns.stop();
    this.scopes?.dispose();
    this.tracer?.dispose();
  }

  /** Wraps work that may begin inside a reactive context of the user's, which must not track it. */
  isolate<T>(work: () => T): T {
    return work();
  }

  /** Executes `current`, isolated. It takes no argument, so that a framework needs no closure for each run. */
  executeCurrent(): string | undefined {
    return execute(this.current as Run);
  }

  /** Calls a reactor, or subscribes to what it returned. */
  react<A, T>(reactor: (payload: A) => T, payload: A): T {
    return reactor(payload);
  }

  /** Starts work that nothing should wait for: a timer, or a background stream. */
  inBackground<T>(work: () => T): T {
    return work();
  }

  /** Told of a fire that no trigger hears. */
  unheard?(name: string): void;
}
