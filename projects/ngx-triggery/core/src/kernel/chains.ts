import { libraryError } from '../util/errors';
import { afterMicrotasks } from '../util/microtask';
import type { Engine } from './engine';
import type { Fire } from './fire';
import type { Run } from './run';

declare const ngDevMode: unknown;

const MAX_REPEATS = 10_000;
/** A shorter chain sets no timer, so that a plain retry leaves none behind in a user's test. */
const LONG_CHAIN = 100;
/** For how many microtasks in a row a probe listens. */
const PROBE_LENGTH = 100;

/** All that one fire from outside has led to. */
interface Chain {
  /** How many of its fires have repeated one of their own causes since a timer could run. */
  repeatCount: number;
  /** Set once a probe has begun. True if that found no loop of a caller's behind the fires. */
  isReal?: boolean;
  /** The fire at which it was stopped. */
  stoppedAt?: number;
}

/** Where a fire stands in its chain. It holds no payload and no run, so it may outlive them. */
export interface Trail {
  readonly chain: Chain;
  /** The names of the events that led to the fire, and its own. */
  readonly names: readonly string[];
}

/** Stops a chain of fires that would freeze the page. */
export class ChainGuard {
  /** The fire of the last run to outlast its turn. One with no known cause may be made after an `await` of it. */
  suspect: Fire | undefined;
  declare clearTimer: (() => void) | undefined;
  readonly #engine: Engine;
  /** What this tick's fires with no known cause are put down to. It is `null` between ticks. */
  #guess: Trail | undefined | null = null;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** Told of a run that outlasts its turn. */
  watch({ fire, teardown }: Run): void {
    this.suspect = fire;
    fire.inFlight++;
    teardown.add(() => {
      fire.inFlight--;
      if (!fire.inFlight && this.suspect === fire) this.suspect = undefined;
    });
  }

  count(fire: Fire, cause: Run | undefined): void {
    const before = cause ? trailOf(cause.fire) : this.#guessCause();
    if (!before) return;
    const { chain, names } = before;
    const eventName = fire.event.name;
    const repeats = names.includes(eventName);
    fire.trail = { chain, names: repeats ? names : [...names, eventName] };
    if (!repeats) return;
    chain.repeatCount++;
    // If a timer gets to run, the page is alive.
    if (chain.repeatCount === LONG_CHAIN) {
      this.clearTimer = this.#engine.scheduler.setTimer(() => forgive(chain), 0);
    }
    if (chain.repeatCount <= MAX_REPEATS || !(cause ?? chain.isReal)) return;
    fire.refusal = 'cascade-overflow';
    if (chain.stoppedAt) return;
    chain.stoppedAt = fire.id;
    const error = runaway(fire);
    if (cause) cause.report(error, 'cascade');
    else this.#engine.report(error, { source: 'cascade', eventName }, fire);
  }

  /** One guess serves a whole tick, so a caller's plain loop is not taken for a chain of its own runs. */
  #guessCause(): Trail | undefined {
    if (this.#guess !== null) return this.#guess;
    const guess = this.suspect && trailOf(this.suspect);
    this.#guess = guess;
    this.suspect = undefined;
    this.#engine.scheduler.later(() => (this.#guess = null));
    if (guess && guess.chain.repeatCount >= MAX_REPEATS / 2) this.#probe(guess.chain);
    return guess;
  }

  /** A caller's loop with an `await` in it looks like a chain. But while fires are held back, only a loop goes on. */
  #probe(chain: Chain): void {
    if (chain.isReal !== undefined) return;
    const engine = this.#engine;
    const { scheduler } = engine;
    chain.isReal = false;
    scheduler.isPaused = true;
    /** Calls `next` with whether there was a fire in the microtasks to come. */
    const listen = (next: (isBusy: boolean) => void): void => {
      const { moment } = engine;
      afterMicrotasks(PROBE_LENGTH, () => next(moment !== engine.moment));
    };
    // A chain goes on at once. What waits for the outside world is none, however late the timers are.
    const follow = (isBusy: boolean): void => (isBusy ? listen(follow) : forgive(chain));
    const judge = (isLoop: boolean): void => {
      chain.isReal = true;
      if (isLoop) forgive(chain);
      else listen(follow);
      scheduler.isPaused = false;
      scheduler.flush();
    };
    listen(() => listen(judge));
  }
}

function trailOf(fire: Fire): Trail {
  fire.trail ??= { chain: { repeatCount: 0 }, names: [fire.event.name] };
  return fire.trail;
}

function forgive(chain: Chain): void {
  chain.repeatCount = 0;
  chain.isReal = undefined;
  chain.stoppedAt = undefined;
}

function runaway(fire: Fire): Error {
  return libraryError(
    typeof ngDevMode === 'undefined' || ngDevMode
      ? `cascade-overflow: [${fire.lineage.parentTriggerId ?? fire.letters[0]?.rule.trigger.id}] → ${fire.event.name}. ` +
          `${MAX_REPEATS} fires repeated one of their own causes while no timer could run, so the chain is stopped. ` +
          'Give it an end, or wait on a timer between its steps.'
      : `cascade-overflow: ${fire.event.name}`,
  );
}
