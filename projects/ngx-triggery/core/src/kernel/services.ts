import type { ErrorContext } from '../model/outcome';
import { attempt } from '../util/attempt';
import { libraryError } from '../util/errors';
import { getOrCreate } from '../util/maps';
import { Chains, MAX_HOPS } from './chains';
import type { Host } from './host';
import type { Plugin } from './plugin';
import { UnlinkedChains } from './unlinked-chains';

const MAX_NESTED_REPORTS = 8;

/** What `configure` may change. */
export interface Settings {
  readonly maxCascadeDepth?: number;
  readonly maxQueued?: number;
  readonly onError?: (error: unknown, context: ErrorContext) => unknown;
  /** All the installed plugins, as one. Absent while there is none, so that a run pays nothing. */
  readonly plugins?: Plugin & Required<Pick<Plugin, 'record' | 'cancelFire'>>;
}

/** What all the parts of one runtime share. */
export class Services {
  readonly host: Host;
  readonly chains: Chains;
  readonly unlinked: UnlinkedChains;
  readonly #abortErrors = new Map<string, Error>();
  #settings: Settings = {};
  #plugins: Settings['plugins'];
  #clock = 0;
  #runs = 0;
  /** How many fires, runs and calls `whenIdle()` has to wait for. */
  #busy = 0;
  #releaseStability: (() => void) | undefined;
  #idleWaiters: (() => void)[] = [];
  /** How many calls of `onError` are on the stack. */
  #reporting = 0;
  /** How many fires `onError` has made in the turn `#errorTurn`. */
  #errorFires = 0;
  #errorTurn = 0;

  constructor(host: Host) {
    this.host = host;
    this.chains = new Chains(host);
    this.unlinked = new UnlinkedChains(this.chains);
  }

  get settings(): Settings {
    return this.#settings;
  }

  get plugins(): Settings['plugins'] {
    return this.#plugins;
  }

  configure(settings: Settings): void {
    this.#settings = { ...this.#settings, ...settings };
    this.#plugins = this.#settings.plugins;
  }

  /** A number above all earlier ones. It tells which of two things came first. */
  tick(): number {
    this.#clock++;
    return this.#clock;
  }

  /** The number of a new run. */
  countRun(): number {
    this.#runs++;
    return this.#runs;
  }

  /** Counts work that starts (1) or ends (-1). Background work counts as 0. */
  addBusy(change: number): void {
    this.#busy += change;
    const release = this.#releaseStability;
    if (this.#busy) {
      this.#releaseStability ??= this.host.holdStability();
    } else if (release) {
      this.#releaseStability = undefined;
      for (const waiter of this.#idleWaiters.splice(0)) waiter();
      release();
    }
  }

  get isBusy(): boolean {
    return !!this.#busy;
  }

  /** Calls `waiter` when the work in hand has ended. */
  afterWork(waiter: () => void): void {
    this.#idleWaiters.push(waiter);
  }

  /** One error for each reason, because capturing a stack would be most of what an abort costs. */
  abortError(reason: string): Error {
    return getOrCreate(this.#abortErrors, reason, () => {
      const error = libraryError(`Aborted: ${reason}`);
      error.name = 'AbortError';
      // It is shared, so its stack would mislead, and would keep the first aborted run alive.
      error.stack = String(error);
      return error;
    });
  }

  /** Calls users' code, and reports what it throws or rejects with. */
  guard<T>(work: () => T, context: ErrorContext): T | undefined {
    return attempt(
      () => this.host.untracked(work),
      (error) => this.report(error, context),
    );
  }

  report(error: unknown, context: ErrorContext): void {
    // An onError that fires an event which fails in turn would otherwise never end.
    if (this.#reporting > MAX_NESTED_REPORTS || this.#firesByOnError() > MAX_HOPS) {
      return console.error(error);
    }
    const { onError } = this.#settings;
    this.#reporting++;
    attempt(
      () =>
        this.host.untracked(() => (onError ? onError(error, context) : this.host.onError(error))),
      // The last resort: neither error may be lost, and onError has shown that it can't take them.
      (failure) => (failure === error ? console.error(error) : console.error(error, failure)),
    );
    this.#reporting--;
  }

  /** Told of each fire, to count those that `onError` makes. */
  countFire(): void {
    if (!this.#reporting) return;
    this.#errorFires = this.#firesByOnError() + 1;
    this.#errorTurn = this.chains.turn;
    this.chains.watch(this.#errorFires);
  }

  #firesByOnError(): number {
    return this.#errorTurn === this.chains.turn ? this.#errorFires : 0;
  }
}
