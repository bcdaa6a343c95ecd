import type { ErrorContext } from '../model/outcome';
import { trim } from '../util/maps';
import { afterMicrotasks } from '../util/microtask';
import { Call } from './call';
import type { Chained } from './chained';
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
  readonly #owed = new Set<Call | Chained>();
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

  owe(failed: Call | Chained): void {
    this.#owed.add(failed);
    if (!this.#run.isHandling) this.settle();
    else if (this.#run.isStreaming) this.settleSoon();
  }

  /** Settles what is owed now, once `await` and `Promise.all` have had the microtask that they take to ask. */
  settleSoon(): void {
    const owed = [...this.#owed];
    if (owed.length) afterMicrotasks(2, () => this.settle(owed));
  }

  /** Reports what the handler has passed over. */
  settle(owed: Iterable<Call | Chained> = this.#owed): void {
    const { isHandling, abortion } = this.#run;
    for (const failed of owed) {
      const isCall = failed instanceof Call;
      if (isCall && failed.isAwaited && isHandling) continue;
      if (!this.#owed.delete(failed)) continue;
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
