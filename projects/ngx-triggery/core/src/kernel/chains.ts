import type { Host } from './host';
import type { Waiter } from './trace';
import type { Cause } from './views';

/** How many steps a chain of fires may make with no timer running in between. */
export const MAX_HOPS = 10_000;
/** A shorter chain sets no timer, so that a plain retry leaves none behind in a user's test. */
const WATCH_FROM_HOPS = 100;
/** How many runs may be on the stack before the next hop waits for a microtask. */
const MAX_NESTING = 64;

interface Executable extends Waiter {
  execute(): void;
}

/** Links each fire to the run that made it, and tells long chains whether timers get to run. */
export class Chains {
  readonly #host: Host;
  #current: Executable | undefined;
  #nesting = 0;
  #turn = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #stopped = false;

  constructor(host: Host) {
    this.#host = host;
  }

  /** Goes up each time that the timer of `watch` runs. */
  get turn(): number {
    return this.#turn;
  }

  /** The run whose handler or reactor is being called. */
  get current(): Waiter | undefined {
    return this.#current;
  }

  /** One function for all runs, because calling a new closure is slow. */
  readonly executeCurrent = (): void => this.#current?.execute();

  get isDeep(): boolean {
    return this.#nesting > MAX_NESTING;
  }

  /** Makes `run` the cause of the fires that are made until `exit`, which is given what this returns. */
  enter(run: Executable): Executable | undefined {
    const outer = this.#current;
    this.#current = run;
    this.#nesting++;
    return outer;
  }

  exit(outer: Executable | undefined): void {
    this.#current = outer;
    this.#nesting--;
  }

  /** The cause of a fire that `run` makes now. */
  causeOf(run: Waiter): Cause {
    const before = run.fire.cause;
    const hops = before?.turn === this.#turn ? before.hops : 0;
    const isCascade = run.cascades;
    this.watch(hops);
    return {
      runNumber: run.number,
      triggerId: run.trigger.id,
      run: isCascade ? run : undefined,
      depth: isCascade ? (before?.depth ?? 0) + 1 : 0,
      hops: isCascade ? hops : hops + 1,
      turn: this.#turn,
    };
  }

  /** Once a chain has made this many hops, sets a timer to see whether timers still run. */
  watch(hops: number): void {
    if (hops < WATCH_FROM_HOPS || this.#stopped) return;
    this.#timer ??= this.#host.inBackground(() =>
      setTimeout(() => {
        this.#timer = undefined;
        this.#turn++;
      }),
    );
  }

  stop(): void {
    this.#stopped = true;
    clearTimeout(this.#timer);
  }
}
