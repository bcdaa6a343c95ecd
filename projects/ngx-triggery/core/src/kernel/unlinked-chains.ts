import { inMicrotask } from '../util/microtask';
import { MAX_HOPS, type Chains } from './chains';
import type { Fire } from './fire';
import type { Cause, RunView } from './views';

const WATCH_FROM_HOPS = 1000;
const PROBE_AT_HOPS = 5000;
/** How many microtasks with fires, or in a row without, end a probe. */
const PROBE_LENGTH = 100;

/**
 * Stops an endless chain whose fires are made after an `await`, where nothing links them to their run.
 * A fire counts as a hop if a run that began since the last hop is in flight. A caller's own loop can
 * look the same, so halfway to the limit the fires are held back for a moment: only a loop goes on.
 */
export class UnlinkedChains {
  readonly #chains: Chains;
  /** The runs in flight that have begun since the last hop. */
  readonly #fresh = new Set<RunView>();
  #counted = false;
  /** Whether no microtask has run since the last hop. A loop that never awaits makes one hop. */
  #isSameTask = false;
  #hops = 0;
  #turn = 0;
  /** The order of the last fire that had no cause, until its caller has been given its outcome. */
  #unanswered: number | undefined;
  #firedAgain = false;

  constructor(chains: Chains) {
    this.#chains = chains;
  }

  /** Told of each run that stays in flight after its handler has returned. */
  add(run: RunView): void {
    if (this.#counted) this.#fresh.clear();
    this.#counted = false;
    this.#fresh.add(run);
  }

  remove(run: RunView): void {
    this.#fresh.delete(run);
  }

  /**
   * Counts a fire that has no cause. Past the limit, gives a cause for which its runs are skipped.
   *
   * @param holdBack Holds back all fires, and returns the function that lets them go.
   */
  count(holdBack: () => () => void): Cause | undefined {
    const { turn } = this.#chains;
    this.#firedAgain = true;
    if (!this.#fresh.size || !this.#unanswered || turn !== this.#turn) {
      this.#hops = 0;
      this.#turn = turn;
      return undefined;
    }
    if (!this.#counted && !this.#isSameTask) {
      this.#counted = true;
      this.#isSameTask = true;
      inMicrotask(this.#endTask);
      this.#hops++;
      if (this.#hops >= WATCH_FROM_HOPS) this.#chains.watch(this.#hops);
      if (this.#hops === PROBE_AT_HOPS) this.#probe(holdBack(), 0, 0);
    }
    if (this.#hops <= MAX_HOPS) return undefined;
    const [{ number, trigger }] = this.#fresh as Iterable<RunView> as [RunView];
    return { runNumber: number, triggerId: trigger.id, depth: 0, hops: this.#hops, turn };
  }

  /** Told of the fire that was counted. */
  remember(fire: Fire): void {
    this.#unanswered = fire.order;
    fire.whenAwaited(this.#answered);
  }

  readonly #endTask = (): void => {
    this.#isSameTask = false;
  };

  /** A caller who waits for each fire to end before making the next is in a loop of their own. */
  readonly #answered = (order: number): void => {
    if (order === this.#unanswered) this.#unanswered = undefined;
  };

  #probe(letGo: () => void, busy: number, quiet: number): void {
    if (busy > PROBE_LENGTH) this.#hops = 0;
    if (busy > PROBE_LENGTH || quiet > PROBE_LENGTH) return letGo();
    this.#firedAgain = false;
    inMicrotask(() =>
      this.#firedAgain ? this.#probe(letGo, busy + 1, 0) : this.#probe(letGo, busy, quiet + 1),
    );
  }
}
