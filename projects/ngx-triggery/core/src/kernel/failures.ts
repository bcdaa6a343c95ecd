import type { ErrorContext } from '../model/outcome';
import { trim } from '../util/maps';
import { Call, type Chained } from './call';
import { explainInjection } from './injection-errors';
import type { Run } from './run';

declare const ngDevMode: unknown;

/** Bounds what a poll that fails for days can make it hold. */
const MAX_KNOWN = 100;

/** Sees to it that each failure of one run that no handler catches is reported, once. */
export class Failures {
  /** The run's error. It is boxed, because `undefined` can be thrown. */
  first: [unknown] | undefined;
  /** Whether a call that nobody awaited gave no value. */
  lacksValue = false;
  readonly #run: Run;
  /** What has gone wrong, and the handler may yet await. */
  readonly #owed = new Set<Call | Chained<unknown>>();
  /** Errors that the handler may throw on: each with the call to blame, or `null` once it is reported. */
  readonly #known = new Map<unknown, Call | null>();

  constructor(run: Run) {
    this.#run = run;
  }

  /** Reports an error, and makes the run `errored` unless it has ended. */
  fail(thrown: unknown, source: ErrorContext['source'] = 'handler', call?: Call): void {
    const run = this.#run;
    if (run.abortion?.explains(thrown)) return;
    let error = thrown;
    if (typeof ngDevMode === 'undefined' || ngDevMode) error = explainInjection(thrown, run, call);
    this.first ??= [error];
    this.#remember(thrown, null);
    run.report(error, source, call);
  }

  /** For what the handler throws, which may be a condition's or an action's error passing through. */
  threw(error: unknown): void {
    const call = this.#known.get(error);
    if (call !== null) this.fail(error, call ? 'action' : 'handler', call);
  }

  /** The handler has been given a call's failure, and may catch it. */
  handOver(call: Call, error: unknown): void {
    // One that came after the handler had ended was dealt with then.
    if (this.#owed.delete(call) || call.isCaught) this.#remember(error, call);
  }

  owe(failed: Call | Chained<unknown>): void {
    this.#owed.add(failed);
    if (!this.#run.isHandling) this.settle();
  }

  /** Reports what the handler has passed over. */
  settle(): void {
    const { isHandling, abortion } = this.#run;
    for (const failed of this.#owed) {
      const isCall = failed instanceof Call;
      if (isCall && failed.isAwaited && isHandling) continue;
      this.#owed.delete(failed);
      if (!isCall) {
        if (!failed.isAwaited) this.threw(failed.value);
      } else if (!failed.isCaught || abortion) {
        if (failed.state === 'empty') this.lacksValue = true;
        else this.fail(failed.value, 'action', failed);
      }
    }
  }

  #remember(error: unknown, call: Call | null): void {
    this.#known.set(error, call);
    trim(this.#known, MAX_KNOWN);
  }
}
