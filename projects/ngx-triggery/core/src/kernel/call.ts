import { Subscription } from 'rxjs';
import type { ActionCall } from '../model/handler';
import { libraryError } from '../util/errors';
import { Chained, type OnDone } from './chained';
import type { Port } from './definition';
import { emptyError, follow, isAsync, NO_VALUE } from './follow';
import { portFor } from './lookup';
import type { Run } from './run';

declare const ngDevMode: unknown;

/** One call of an action. It makes a promise only if somebody awaits it. */
export class Call implements ActionCall<unknown> {
  /** `empty` is an Observable that gave no value, and `stopped` a call whose run was aborted. */
  state: 'pending' | 'done' | 'failed' | 'empty' | 'stopped' = 'pending';
  /** Its result, or its error. */
  value: unknown;
  /** Whether it has a `catch`, which may outlive the handler. */
  isCaught = false;
  /** Whether the handler has asked for its outcome. */
  isAwaited = false;
  /** Who performs it. */
  port: Port | undefined;
  #teardown: Subscription | undefined;
  #chain: Chained | undefined;

  constructor(
    readonly run: Run,
    readonly name: string,
    readonly payload: unknown,
  ) {}

  /** Closed when it settles or is stopped. */
  get teardown(): Subscription {
    this.#teardown ??= this.state === 'pending' ? new Subscription() : Subscription.EMPTY;
    return this.#teardown;
  }

  perform(): void {
    const { run } = this;
    run.question = this;
    // While its handler is on the stack, its calls count as one.
    if (run.engine.currentRun !== run) run.askedAt = run.engine.moment;
    run.enter(() => this.#serve(), false);
  }

  settle(state: Call['state'], value?: unknown): void {
    const { run } = this;
    const { records, scheduler } = run.engine;
    if (this.state !== 'pending') {
      // A promise can't be stopped, and its failure still counts.
      if (state === 'failed' && !this.isCaught) run.failures.fail(value, 'action', this);
      return;
    }
    this.state = state;
    this.value = value;
    if (state === 'done' && !this.#teardown && !records) return;
    scheduler.inTurn(() => {
      records?.next({ type: 'settled', run, call: this });
      if (state === 'failed' || state === 'empty') run.failures.owe(this);
      this.#teardown?.unsubscribe();
      if (run.calls?.delete(this)) run.endIfDone();
    });
  }

  then<A = unknown, B = never>(onDone?: OnDone<A>, onFailure?: OnDone<B>): ActionCall<A | B> {
    return this.#chained().then(onDone, onFailure);
  }

  catch<B = never, E = unknown>(onFailure: (error: E) => B | PromiseLike<B>): ActionCall<unknown> {
    return this.#chained().catch(onFailure);
  }

  finally(onSettled: () => unknown): ActionCall<unknown> {
    return this.#chained().finally(onSettled);
  }

  #serve(): void {
    const { run, payload } = this;
    const port = portFor(run, 'action', this.name);
    this.port = port;
    run.engine.records?.next({ type: 'called', run, call: this });
    try {
      if (!port) throw unperformed(this);
      const { serve, isAbortable } = port;
      const result = isAbortable ? serve(payload, this) : serve(payload);
      if (isAsync(result)) this.#follow(result);
      else this.settle('done', result);
    } catch (error) {
      this.settle('failed', error);
    }
    port?.watch?.(this);
  }

  #follow(result: unknown): void {
    const { run, teardown } = this;
    let uncount = run.load.add('work');
    teardown.add(() => uncount());
    run.calls ??= new Set();
    run.calls.add(this);
    // Its own function may have aborted the run.
    if (run.abortion) this.settle('stopped');
    follow(run, result, {
      teardown,
      done: (value) => (value === NO_VALUE ? this.settle('empty') : this.settle('done', value)),
      failed: (error) => this.settle('failed', error),
      emitted(isFirst) {
        // It was subscribed to in the background, where nothing would show what it has changed.
        if (run.trigger.background) run.enter(() => undefined, false);
        if (!isFirst || teardown.closed) return;
        const uncountWork = uncount;
        uncount = run.load.add('streams');
        uncountWork();
      },
    });
  }

  #chained(): Chained {
    const { run } = this;
    this.isAwaited = true;
    this.#chain ??= new Chained(
      this,
      run.abortion?.refuse() ??
        new Promise<void>((wake) => this.teardown.add(wake)).then(() => this.#handOver()),
    );
    return this.#chain;
  }

  #handOver(): unknown {
    const { run, state, value } = this;
    if (run.abortion) throw run.abortion.error;
    if (state === 'done') return value;
    const error = state === 'empty' ? emptyError() : value;
    run.failures.handOver(this, error);
    throw error;
  }
}

function unperformed({ run, name }: Call): Error {
  const fix =
    typeof ngDevMode === 'undefined' || ngDevMode
      ? ` Give it with injectAction(), from a component or from a service in provideReactors(), or in a test with mockAction(). If it is optional, declare it as a function that does nothing.`
      : '';
  return libraryError(`Nobody performs the action "${name}" of trigger "${run.trigger.id}".${fix}`);
}
