import type { EventRef, FiredEvent } from '../model/event';
import type { Lineage } from '../model/handler';
import type { Outcome, RunResult } from '../model/outcome';
import { watchAwaits } from '../util/watch-awaits';
import type { Chain, Path } from './chains';
import type { Engine } from './engine';
import type { Place } from './host';
import type { Owner } from './lifetime';
import type { Rule } from './rule';
import type { Run } from './run';
import type { Scope } from './scope';

/** A fire gives the first of these that any of its runs has. */
const OUTCOMES: readonly Outcome[] = ['errored', 'aborted', 'skipped', 'completed'];

/** Where a fire is made from, and how. */
export interface Origin {
  /** Whether its runs start now. */
  readonly sync?: boolean;
  readonly scope?: Scope;
  readonly owner?: Owner;
  readonly place?: Place;
  /** Set for an action of a store, which keeps its own order and needs nobody to hear it. */
  readonly isRelayed?: boolean;
}

/** One fire in one rule's inbox, with the runs that it makes there. */
export interface Letter {
  readonly fire: Fire;
  readonly rule: Rule;
  runs: Run[];
}

/** One event on its way. Awaiting it gives its outcome; the promise is made only if asked for. */
export class Fire implements PromiseLike<Outcome> {
  /** When it was made, on the runtime's clock. */
  readonly id: number;
  readonly letters: Letter[] = [];
  /** Who made it, unless that was gone by then. */
  readonly firer: Owner | undefined;
  readonly lineage: Lineage;
  /** If set, the reason to skip its runs. */
  refusal: string | undefined;
  /** Whether the report of an error led to it. */
  isFromReport: boolean;
  chain: Chain | undefined;
  path: Path | undefined;
  /** The run that made it. It is let go at the end, so that a chain doesn't keep its past alive. */
  maker: Run | undefined;
  #time: number | undefined;
  /** Its delivery, and each run that hasn't ended. */
  #open = 1;
  #isHolding = false;
  /** Each looks whether its promise can be given an answer, or is told that none will come. */
  #askers: ((isInCircle?: boolean) => void)[] | undefined;

  constructor(
    readonly engine: Engine,
    readonly definition: EventRef,
    readonly event: FiredEvent,
    readonly origin: Origin,
    cause: Run | undefined,
  ) {
    this.id = engine.tick();
    this.firer = origin.owner?.isGone ? undefined : origin.owner;
    this.lineage = cause ? lineageAfter(cause) : FIRST;
    this.isFromReport = !!cause?.fire.isFromReport;
    this.maker = cause;
  }

  get runs(): Run[] {
    return this.letters.flatMap(({ runs }) => runs);
  }

  /** When it was made. The clock is read at the first call, since a run that ends at once seldom needs it. */
  stamp(): number {
    this.#time ??= Date.now();
    return this.#time;
  }

  /** Waits for its microtask. The app isn't stable meanwhile, unless only `background` rules hear it. */
  wait(): void {
    const { letters, engine } = this;
    this.stamp();
    this.#isHolding = !letters.length || letters.some(({ rule }) => !rule.trigger.background);
    if (this.#isHolding) engine.stability.add(1, 1);
    engine.scheduler.later(this);
  }

  deliver(): void {
    const { engine } = this;
    for (const { rule } of this.letters) rule.take(this);
    engine.recent.add(this);
    engine.records?.next({ type: 'delivered', fire: this });
    this.close();
    if (this.#isHolding) engine.stability.add(-1, -1);
  }

  open(): void {
    this.#open++;
  }

  /** Ends its delivery, or one of its runs. */
  close(): void {
    this.#open--;
    this.#askers?.forEach((asker) => asker());
    if (this.#open) return;
    this.maker?.awaitedFires?.delete(this);
    this.maker = undefined;
  }

  /** A promise of what `read` makes of the result of all its runs, or of one rule's. It never rejects. */
  ask<T>(read: (result: RunResult) => T, only?: Rule): Promise<T> {
    let isAwaited = false;
    const promise = new Promise<T>((resolve) => {
      const asker = (isInCircle?: boolean): void => {
        const runs = only && this.letters.find(({ rule }) => rule === only)?.runs;
        const isOver = !this.#open || (runs?.length && allEnded(runs));
        if (isOver) resolve(read(resultOf(only ? (runs ?? []) : this.runs)));
        else if (isInCircle && isAwaited && this.#needsMaker(runs ?? this.runs)) {
          resolve(read({ outcome: 'skipped', reason: 'queued-behind-caller' }));
        }
      };
      this.#askers ??= [];
      this.#askers.push(asker);
      asker();
    });
    if (!this.maker) return promise;
    return watchAwaits(promise, () => {
      const { maker } = this;
      if (!maker) return;
      isAwaited = true;
      maker.awaitedFires ??= new Set();
      maker.awaitedFires.add(this);
      this.breakCircle();
    });
  }

  /** If its maker awaits it and is in the way of one of its runs, answers now, or both would wait for ever. */
  breakCircle(): void {
    this.#askers?.forEach((asker) => asker(true));
  }

  then<A = Outcome, B = never>(
    onSettled?: ((outcome: Outcome) => A | PromiseLike<A>) | null,
    onError?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): PromiseLike<A | B> {
    return this.ask(({ outcome }) => outcome).then(onSettled, onError);
  }

  #needsMaker(runs: Run[]): boolean {
    const seen = new Set<Run>();
    const needs = (run: Run): boolean => {
      if (run.result || seen.has(run)) return false;
      if (run === this.maker) return true;
      seen.add(run);
      if (!run.hasStarted) return !!run.turns && [...run.turns.running].every(needs);
      return [...(run.awaitedFires ?? [])].some((fire) => fire.runs.some(needs));
    };
    return runs.some(needs);
  }
}

const FIRST: Lineage = { cascadeDepth: 0 };

export function lineageAfter({ fire, id, trigger }: Run): Lineage {
  const cascadeDepth = fire.lineage.cascadeDepth + 1;
  return { cascadeDepth, parentRunId: id, parentTriggerId: trigger.id };
}

/** The last is looked at first, since runs tend to end in order. */
function allEnded(runs: Run[]): boolean {
  return !!runs.at(-1)?.result && runs.every((run) => run.result);
}

function resultOf(runs: Run[]): RunResult {
  for (const outcome of OUTCOMES) {
    const result = runs.find((run) => run.result?.outcome === outcome)?.result;
    if (result) return result;
  }
  return { outcome: 'skipped', reason: 'unheard' };
}
