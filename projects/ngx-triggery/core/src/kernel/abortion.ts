import { libraryError } from '../util/errors';
import type { Run } from './run';

/** How often an aborted handler is rejected, before it is left suspended. */
const MAX_REFUSALS = 10;
/** For how many microtasks a handler that was rejected counts as being on its way out. */
const WAY_OUT_LENGTH = 100;

let shared: Error | undefined;

/** All runs share one, because capturing a stack would be most of what an abort costs. */
export function abortError(): Error {
  shared ??= namedError('AbortError', 'Aborted');
  return shared;
}

export function namedError(name: string, message: string): Error {
  const error = libraryError(message);
  error.name = name;
  // A stack would only mislead, and would keep the run alive.
  error.stack = String(error);
  return error;
}

/** What becomes of the calls and fires that a handler makes after its run was aborted. */
export class Abortion {
  /** While abort listeners and teardowns run, their calls are still performed. */
  isStopping = true;
  readonly #run: Run;
  /** What the handler has asked for, if it may yet turn out to be on its way out. */
  #wayOut: ((run: Run) => void)[] = [];
  /** When the way out closes, by the scheduler's count of microtasks. */
  #closesAt = 0;
  /** Whether the way out opened long after the handler was rejected, if ever it was. */
  #isLate = false;
  #refusals = 0;

  constructor(
    run: Run,
    readonly reason: string,
    readonly error: unknown,
  ) {
    this.#run = run;
    if (run.isHandling && !run.isStreaming) this.#openWayOut(false);
  }

  /** Whether an error is only the abort, passing through the user's code. */
  explains(error: unknown): boolean {
    return error === this.error || (error as Partial<Error> | undefined)?.name === 'AbortError';
  }

  defer(work: (run: Run) => void): void {
    if (this.isStopping) return this.#run.aside(work);
    if (!this.#isOpen) this.#openWayOut(true);
    this.#wayOut.push(work);
  }

  /** What a handler gets that waits again. In the end that never settles, so a loop that swallows it stops. */
  refuse(): Promise<never> {
    this.#openWayOut(false);
    this.#refusals++;
    if (this.#refusals > MAX_REFUSALS) return new Promise(() => undefined);
    return Promise.reject(this.error as Error);
  }

  /** The handler, or a call's `finally`, has ended. Performs its way out, unless a newer run of its key speaks for it. */
  handled(thrown?: unknown): void {
    const run = this.#run;
    if (!this.#isOpen) return;
    this.#closesAt = 0;
    if (!this.explains(thrown) && (this.reason !== 'timeout' || this.#isLate)) return;
    // Its trigger may have left the runtime and come back.
    const rule = run.engine.rules.get(run.trigger.id) ?? run.rule;
    const { turns, turnless } = run.instance.scope ? run.instance : rule.base;
    for (const inFlight of [turns.get(run.key)?.running, turnless?.get(run.key)]) {
      for (const other of inFlight ?? []) if (other.fire.id > run.fire.id) return;
    }
    for (const work of this.#wayOut) run.aside(work);
  }

  /**
   * It closes again, since a handler that awaits something else never sees the abort and goes on as if all
   * were well. Later calls count only if it throws the abort in the same breath, as `throwIfAborted` does.
   */
  #openWayOut(isLate: boolean): void {
    this.#wayOut = [];
    this.#isLate = isLate;
    this.#closesAt = this.#run.engine.scheduler.countOn(isLate ? 2 : WAY_OUT_LENGTH);
  }

  get #isOpen(): boolean {
    return this.#run.engine.scheduler.microtasks < this.#closesAt;
  }
}
