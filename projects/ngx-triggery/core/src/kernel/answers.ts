import type { Fire } from './fire';
import type { RunView } from './views';

/** How many fires one run's log takes. */
const MAX_LOGGED = 100;

/** Logs the fires that are routed after a run's call, in which a wait of that run may find its answer. */
export class Answers {
  readonly #logs = new WeakMap<RunView, Fire[]>();
  /** The logs that have room, and whose run is in flight. */
  readonly #open = new Set<Fire[]>();

  get isLogging(): boolean {
    return !!this.#open.size;
  }

  of(run: RunView): Fire[] | undefined {
    return this.#logs.get(run);
  }

  /** Starts a run's log anew. While its handler is on the stack, its calls count as one. */
  open(run: RunView): void {
    const log = this.#logs.get(run) ?? [];
    if (!run.onStack) log.length = 0;
    this.#logs.set(run, log);
    this.#open.add(log);
  }

  close(run: RunView): void {
    this.#open.delete(this.#logs.get(run) as Fire[]);
    this.#logs.delete(run);
  }

  add(fire: Fire): void {
    for (const log of this.#open) {
      log.push(fire);
      if (log.length >= MAX_LOGGED) this.#open.delete(log);
    }
  }
}
