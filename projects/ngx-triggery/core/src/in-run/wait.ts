import { Subscription } from 'rxjs';
import type { Run, RunSignal } from '../kernel/run';
import { checkDelay, invalid } from '../util/errors';
import { getOrCreate } from '../util/maps';
import { inMicrotask } from '../util/microtask';

declare const ngDevMode: unknown;

/** How many waits that have lost a race one run keeps, in case it still awaits them. */
const MAX_LOSERS = 100;

/** The waits in one `Promise.race`, which shows itself by giving all of them the same callback. */
interface Race {
  readonly waits: Set<Wait<unknown>>;
  winner?: Wait<unknown>;
}

const races = /* @__PURE__ */ new WeakMap<object, Race>();
const losers = /* @__PURE__ */ new WeakMap<Run, Set<Wait<unknown>>>();

/**
 * A promise that rejects when its signal aborts. With a run's signal it ends with that run, or with the
 * abortable action that was given it, and then never settles.
 */
export class Wait<T> {
  readonly promise: Promise<T>;
  readonly run: Run | undefined;
  /** Closed when it is over, for whatever reason. */
  readonly teardown = new Subscription();
  /** Whether another wait has won a race against it. */
  hasLost = false;
  /** Closed when nothing awaits it any more: it is over, or has lost. */
  readonly awaited = new Subscription();
  /** Its promise and those chained to it. An abort must be no unhandled rejection of any. */
  readonly #promises: Promise<unknown>[] = [];
  #resolve!: (value: never) => void;
  #reject!: (error: unknown) => void;
  #race: Race | undefined;

  constructor(helper: string, signal: RunSignal) {
    if (typeof signal?.addEventListener !== 'function') {
      throw invalid(`"signal" for ${helper}()`, signal, "Pass the handler's signal.");
    }
    const { ɵrun: run, ɵcall: call } = signal;
    const own = new Promise<T>((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
    this.run = run;
    this.teardown.add(this.awaited);
    this.promise = run ? this.#watch(run.abortion?.refuse() ?? own) : own;
    if (run) this.#endWith(run, (call ?? run).teardown);
    else this.#endOnAbort(signal);
    if (!call) run?.failures.settleSoon();
  }

  /** Starts what is waited for, unless the wait is over already. What that throws rejects it. */
  begin(start: () => void): Promise<T> {
    try {
      if (!this.teardown.closed) start();
    } catch (error) {
      this.reject(error);
    }
    return this.promise;
  }

  resolve(value: T): void {
    if (!this.teardown.closed) this.#resolve(value as never);
    this.#end();
  }

  reject(error: unknown): void {
    if (!this.teardown.closed) this.#reject(error);
    this.#end();
  }

  /** Sets a timer that Angular doesn't wait for, since the run says whether it should. */
  setTimer(onTime: () => void, ms: number): () => void {
    if (this.run) return this.run.engine.scheduler.setTimer(onTime, ms);
    const timer = setTimeout(onTime, ms);
    return () => clearTimeout(timer);
  }

  #end(): void {
    this.teardown.unsubscribe();
    if (this.#race) this.#enter(this.#race);
  }

  #endOnAbort(signal: AbortSignal): void {
    const onAbort = (): void => this.reject(signal.reason);
    if (signal.aborted) return onAbort();
    signal.addEventListener('abort', onAbort);
    this.teardown.add(() => signal.removeEventListener('abort', onAbort));
  }

  #endWith(run: Run, host: Subscription): void {
    // It was given a promise of its own to reject.
    if (run.abortion) return this.teardown.unsubscribe();
    this.teardown.add(() => {
      losers.get(run)?.delete(this);
      if (!run.abortion) return;
      for (const promise of this.#promises) silence(promise);
      this.#reject(run.abortion.error);
    });
    host.add(this.teardown);
  }

  #watch<V>(promise: Promise<V>): Promise<V> {
    const then = promise.then.bind(promise);
    if (this.run?.abortion) silence(promise);
    else if (!this.teardown.closed) this.#promises.push(promise);
    promise.then = (onDone, onFailure) => {
      if (onDone && onFailure && Object.is(promise, this.promise)) {
        this.#enter(getOrCreate(races, onDone, () => startRace(onDone)));
      }
      return this.#watch(then(onDone, onFailure));
    };
    return promise;
  }

  #enter(race: Race): void {
    this.#race = race;
    race.waits.add(this);
    if (this.teardown.closed) race.winner ??= this;
    for (const wait of race.waits) {
      wait.#setLost(!!race.winner && race.winner !== wait);
    }
    if (race.winner) race.waits.clear();
  }

  #setLost(hasLost: boolean): void {
    const kept = getOrCreate(losers, this.run as Run, () => new Set());
    this.hasLost = hasLost;
    if (hasLost) this.awaited.unsubscribe();
    kept.delete(this);
    if (hasLost && !this.teardown.closed) kept.add(this);
    if (kept.size > MAX_LOSERS) kept.values().next().value?.teardown.unsubscribe();
  }
}

/** All its waits enter at once. Compiled for zone.js, the awaits of one function share a callback too, but come in turn. */
function startRace(callback: object): Race {
  inMicrotask(() => races.delete(callback));
  return { waits: new Set() };
}

function silence(promise: Promise<unknown>): void {
  void Promise.prototype.then.call(promise, undefined, () => undefined);
}

/**
 * Starts a wait for the outside world, which nothing waits for in turn. It gives `null` at the timeout.
 *
 * @param what Names what is waited for, for the devtools.
 */
export function waitInRun<T>(
  helper: string,
  what: string,
  signal: RunSignal,
  timeout: number | undefined,
  start: (wait: Wait<T | null>, run: Run) => void,
  events?: readonly string[],
): Promise<T | null> {
  const run = signal?.ɵrun;
  if (!run) {
    const fix =
      'Pass the signal that the handler was given, not one of your own or a combined one.';
    throw invalid(`"signal" for ${helper}()`, signal, fix);
  }
  if (timeout !== undefined) checkDelay(`"timeout" for ${helper}()`, timeout);
  const wait = new Wait<T | null>(helper, signal);
  const { teardown } = wait;
  return wait.begin(() => {
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      run.engine.records?.next({ type: 'waiting', run, helper, what, events, teardown });
    }
    start(wait, run);
    if (teardown.closed) return;
    wait.awaited.add(run.load.add('idle'));
    // The action that waits is no work meanwhile.
    if (signal.ɵcall) wait.awaited.add(run.load.add('work', -1));
    if (timeout !== undefined) teardown.add(wait.setTimer(() => wait.resolve(null), timeout));
  });
}
