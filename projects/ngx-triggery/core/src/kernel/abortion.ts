import { libraryError } from '../util/errors';
import type { Run } from './run';

/** How often an aborted handler is rejected, before it is left suspended. */
const MAX_REFUSALS = 10;
/** For how many microtasks a handler that has timed out counts as being on its way out. */
const WAY_OUT_LENGTH = 100;

let shared: Error | undefined;

/** All runs share one, because capturing a stack would be most of what an abort costs. */
export function abortError(): Error {
  shared ??= namedError('AbortError', 'The run was aborted');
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
  /** What the handler has asked for since it was last rejected. */
  #wayOut: ((run: Run) => void)[] | undefined;
  #refusals = 0;

  constructor(
    run: Run,
    readonly reason: string,
    readonly error: unknown,
  ) {
    this.#run = run;
    this.#openWayOut();
  }

  /** Whether an error is only the abort, passing through the user's code. */
  explains(error: unknown): boolean {
    return error === this.error || (error as Partial<Error> | undefined)?.name === 'AbortError';
  }

  defer(work: (run: Run) => void): void {
    if (this.isStopping) this.#run.aside(work);
    else this.#wayOut?.push(work);
  }

  /** What a handler gets that waits again. In the end that never settles, so a loop that swallows it stops. */
  refuse(): Promise<never> {
    this.#openWayOut();
    this.#refusals++;
    if (this.#refusals > MAX_REFUSALS) return new Promise(() => undefined);
    return Promise.reject(this.error as Error);
  }

  /** The handler has ended. Performs its `finally`, unless a newer run of its key speaks for it. */
  handled(thrown?: unknown): void {
    const run = this.#run;
    const wayOut = this.#wayOut;
    this.#wayOut = undefined;
    if (!wayOut?.length || (this.reason !== 'timeout' && !this.explains(thrown))) return;
    for (const other of run.instance.turns.get(run.key)?.running ?? []) {
      if (other.fire.id > run.fire.id) return;
    }
    for (const work of wayOut) run.aside(work);
  }

  #openWayOut(): void {
    this.#wayOut = [];
    if (this.reason === 'timeout') void this.#closeSoon(this.#wayOut);
  }

  /** A handler that was awaiting something else never saw the timeout, and goes on as if all were well. */
  async #closeSoon(wayOut: unknown): Promise<void> {
    for (let turn = 0; turn < WAY_OUT_LENGTH; turn++) await Promise.resolve();
    if (this.#wayOut === wayOut) this.#wayOut = undefined;
  }
}
