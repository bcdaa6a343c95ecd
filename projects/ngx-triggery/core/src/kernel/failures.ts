import type { ErrorContext } from '../model/outcome';
import { ErrorSet } from '../util/error-set';
import type { Caller } from './call';
import { explainInjection } from './injection-errors';
import type { Services } from './services';
import { runId, type CallView, type RunView } from './views';

declare const ngDevMode: unknown;

export const REACTOR_LEFT = 'reactor-left';

/** Reports the failures of one run, each once. It doesn't keep the run alive, so a call may keep it. */
export class Failures implements Caller {
  readonly #services: Services;
  readonly #context: Omit<ErrorContext, 'source'>;
  /** Errors that need no report if the handler throws them on. */
  readonly #excused = new ErrorSet();
  #first: [unknown] | undefined;
  #abortReason: string | undefined;
  /** The last call whose failure was handed to the handler. */
  #handedOver: CallView | undefined;
  #endedByCancellation = false;

  constructor(services: Services, { trigger, number, fire }: RunView) {
    this.#services = services;
    this.#context = { triggerId: trigger.id, runId: runId(number), eventName: fire.event.name };
  }

  /** It is boxed, because `undefined` can be thrown. */
  get first(): readonly [unknown] | undefined {
    return this.#first;
  }

  /** Whether the handler stopped at a call that was cancelled. */
  get endedByCancellation(): boolean {
    return this.#endedByCancellation;
  }

  /** From now on, an `AbortError` is no failure. */
  expectAbort(reason: string): void {
    this.#abortReason = reason;
  }

  /** If the handler throws this call's failure on, the action gets the blame. */
  handOver(call: CallView): void {
    this.#handedOver = call;
  }

  /** @param run Given, plugins are told too. */
  fail(thrown: unknown, source: ErrorContext['source'], call?: CallView, run?: RunView): void {
    if (this.#abortReason && (thrown as Partial<Error> | undefined)?.name === 'AbortError') return;
    let error = thrown;
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      if (run && source === 'handler') error = explainInjection(thrown, run, this.#services.host);
    }
    this.#first ??= [error];
    this.#excused.add(thrown);
    if (run) this.#services.plugins?.record({ type: 'failed', run, error, source, call });
    this.report(error, source, call?.name);
  }

  /** For what the handler throws, which may be a getter's or an action's error passing through. */
  failOnce(error: unknown, run?: RunView): void {
    if (this.#excused.has(error)) {
      this.#endedByCancellation ||= error === this.#services.abortError(REACTOR_LEFT);
    } else if (this.#handedOver && this.#handedOver.failure?.[0] === error) {
      this.fail(error, 'action', this.#handedOver, run);
    } else {
      this.fail(error, 'handler', undefined, run);
    }
  }

  cancellation(stopsRun = true): unknown {
    const reason = this.#abortReason ?? (stopsRun ? REACTOR_LEFT : 'disposed');
    const error = this.#services.abortError(reason);
    this.#excused.add(error);
    return error;
  }

  /** Reports an error that doesn't make the run `errored`. */
  report(error: unknown, source: ErrorContext['source'], actionName?: string): void {
    const action = actionName !== undefined && { actionName };
    this.#services.report(error, { source, ...this.#context, ...action });
  }
}
