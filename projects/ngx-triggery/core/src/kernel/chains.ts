import { libraryError } from '../util/errors';
import type { Engine } from './engine';
import type { Fire } from './fire';
import type { Run } from './run';

declare const ngDevMode: unknown;

const MAX_REPEATS = 10_000;
/** A shorter chain sets no timer, so that a plain retry leaves none behind in a user's test. */
const LONG_CHAIN = 100;
/** How many microtasks with fires, or in a row without, end a probe. */
const PROBE_LENGTH = 100;

/** All the fires that one fire from outside has led to. */
export interface Chain {
  /** How many of them have repeated one of their own causes since a timer last ran. */
  repeats: number;
}

/** The names of the events that led to a fire, each once. */
export interface Path {
  readonly name: string;
  readonly before: Path | undefined;
}

/** Stops a chain of fires that would freeze the page. */
export class ChainGuard {
  /** The runs that have an async action in flight. A fire with no known cause may come from one of them. */
  #suspects: Run[] = [];
  readonly #longChains = new Set<Chain>();
  readonly #engine: Engine;
  #ended = 0;
  #clearTimer: (() => void) | undefined;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  suspect(run: Run): void {
    this.#suspects.push(run);
  }

  /** Told when an async action has ended. The list is swept only now and then, which keeps that cheap. */
  clear(): void {
    this.#ended++;
    if (this.#ended * 2 < this.#suspects.length) return;
    this.#suspects = this.#suspects.filter((run) => run.calls?.size);
    this.#ended = 0;
  }

  count(fire: Fire, known: Run | undefined): void {
    const cause = known ?? (fire.origin.isRelayed ? undefined : this.#suspects.pop());
    if (!cause || (!known && !cause.calls?.size)) return;
    const before = cause.fire;
    const { name } = fire.event;
    before.chain ??= { repeats: 0 };
    before.path ??= { name: before.event.name, before: undefined };
    const { chain, path } = before;
    let repeated: Path | undefined = path;
    while (repeated && repeated.name !== name) repeated = repeated.before;
    fire.chain = chain;
    fire.path = repeated ? path : { name, before: path };
    if (!repeated) return;
    chain.repeats++;
    if (chain.repeats === LONG_CHAIN) this.#watch(chain);
    if (chain.repeats === MAX_REPEATS / 2 && !known) void this.#probe(chain);
    if (chain.repeats > MAX_REPEATS) fire.refusal = 'cascade-overflow';
    if (chain.repeats !== MAX_REPEATS + 1) return;
    this.#engine.records?.next({ type: 'runaway', run: cause, fire });
    cause.report(endless(name, cause), 'cascade');
  }

  stop(): void {
    this.#clearTimer?.();
  }

  /** Starts the count anew when a timer gets to run, since the page is alive then. */
  #watch(chain: Chain): void {
    this.#longChains.add(chain);
    this.#clearTimer ??= this.#engine.scheduler.timer(() => {
      for (const long of this.#longChains) long.repeats = 0;
      this.#longChains.clear();
      this.#clearTimer = undefined;
    }, 0);
  }

  /** A caller's own loop looks like a chain of suspects. But while fires are held back, only a loop goes on. */
  async #probe(chain: Chain): Promise<void> {
    const engine = this.#engine;
    const { scheduler } = engine;
    let busy = 0;
    scheduler.isPaused = true;
    for (let quiet = 0; quiet < PROBE_LENGTH && busy < PROBE_LENGTH; quiet++) {
      const { clock } = engine;
      await Promise.resolve();
      if (clock === engine.clock) continue;
      busy++;
      quiet = 0;
    }
    if (busy === PROBE_LENGTH) chain.repeats = 0;
    scheduler.isPaused = false;
    scheduler.flush();
  }
}

function endless(name: string, { trigger }: Run): Error {
  const advice =
    typeof ngDevMode === 'undefined' || ngDevMode
      ? `. ${MAX_REPEATS} fires repeated one of their own causes while no timer could run, so the chain is stopped. Give it an end, or wait on a timer between its steps.`
      : '';
  return libraryError(`cascade-overflow: [${trigger.id}] → ${name}${advice}`);
}
