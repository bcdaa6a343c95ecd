import { libraryError } from '../util/errors';
import type { Engine } from './engine';
import type { Fire } from './fire';
import type { Run } from './run';

declare const ngDevMode: unknown;

export const MAX_REPEATS = 10_000;
/** A shorter chain sets no timer, so that a plain retry leaves none behind in a user's test. */
const LONG_CHAIN = 100;
/** How many microtasks with fires, or in a row without, end a probe. */
const PROBE_LENGTH = 100;

/** Stops a chain of fires that would freeze the page. */
export class ChainGuard {
  /** Runs that have an async action in flight. A fire with no known cause may come from the latest. */
  suspects: Run[] = [];
  #settled = 0;

  /** Told when an async action has settled. The list is swept only now and then, which keeps that cheap. */
  sweep(): void {
    this.#settled++;
    if (this.#settled * 2 < this.suspects.length) return;
    this.suspects = this.suspects.filter((run) => run.calls?.size);
    this.#settled = 0;
  }

  count(fire: Fire, known: Run | undefined): void {
    const cause = known ?? this.suspects.pop();
    if (!cause || !(known ?? cause.calls?.size)) return;
    const { engine, fire: before, trigger } = cause;
    const { causes, event } = before;
    const { name } = fire.event;
    before.chain ??= { repeats: 0 };
    const { chain } = before;
    fire.chain = chain;
    fire.causes = causes.includes(event.name) ? causes : [...causes, event.name];
    if (!fire.causes.includes(name)) return;
    chain.repeats++;
    // If a timer gets to run, the page is alive.
    if (chain.repeats === LONG_CHAIN) engine.scheduler.timer(() => (chain.repeats = 0), 0);
    if (chain.repeats === MAX_REPEATS / 2 && !known) void probe(engine, chain);
    if (chain.repeats > MAX_REPEATS) fire.refusal = 'cascade-overflow';
    if (chain.repeats !== MAX_REPEATS + 1) return;
    const advice =
      typeof ngDevMode === 'undefined' || ngDevMode
        ? `. ${MAX_REPEATS} fires repeated one of their own causes while no timer could run, so the chain is stopped. Give it an end, or wait on a timer between its steps.`
        : '';
    cause.report(libraryError(`cascade-overflow: [${trigger.id}] → ${name}${advice}`), 'cascade');
  }
}

/** A caller's own loop looks like a chain of suspects. But while fires are held back, only a loop goes on. */
async function probe(engine: Engine, chain: { repeats: number }): Promise<void> {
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
