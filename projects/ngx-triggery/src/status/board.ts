import {
  ɵgetOrCreate,
  ɵrecordsOf,
  ɵrunsOf,
  type Lane,
  type ɵEngine,
  type ɵLifecycleRecord,
  type ɵRule,
  type ɵRun,
  type ɵScope,
} from 'ngx-triggery/core';
import { Tally } from './tally';

/** A rule's id, or a lane. */
export type Subject = string | Lane;

/** A tally, and the part of the app that it is for. */
interface Seat {
  readonly tally: Tally;
  readonly scope: ɵScope | undefined;
  readers: number;
}

/** The seats of one subject. */
interface Row {
  readonly byScope: Map<ɵScope | undefined, Seat>;
  /** Those for a scope instance that has no runs of its own. Each takes all but its siblings'. */
  readonly others: Set<Seat>;
}

const boards = /* @__PURE__ */ new WeakMap<ɵEngine, Board>();

export function boardOf(engine: ɵEngine): Board {
  return ɵgetOrCreate(boards, engine, () => new Board(engine));
}

/** The tallies of one runtime. They share one subscription, so a run costs no more for each row with a status. */
class Board {
  readonly #engine: ɵEngine;
  readonly #rows = new Map<Subject, Row>();
  /** A task's tally lives as long as its rule, which may finish its work after its owner has left. */
  readonly #ofTasks = new WeakMap<ɵRule, Tally>();
  /** The same tallies, for the end of a session. Their rules may have left the runtime. */
  readonly #tasks = new Set<WeakRef<Tally>>();
  readonly #cleaner = new FinalizationRegistry<WeakRef<Tally>>((one) => this.#tasks.delete(one));

  constructor(engine: ɵEngine) {
    this.#engine = engine;
    ɵrecordsOf(engine).subscribe((record) => this.#note(record));
  }

  /**
   * The one tally of a subject as it is seen from a scope instance, and the function that lets go of it.
   *
   * @param isOwn Whether the rule runs in that instance.
   * @param onNew Given a tally that nobody was reading.
   */
  take(
    subject: Subject,
    scope: ɵScope | undefined,
    isOwn: boolean,
    onNew?: (tally: Tally) => void,
  ): [Tally, () => void] {
    const row = ɵgetOrCreate(this.#rows, subject, () => ({
      byScope: new Map(),
      others: new Set<Seat>(),
    }));
    const seat = ɵgetOrCreate(row.byScope, scope, () => ({
      tally: new Tally(),
      scope,
      readers: 0,
    }));
    if (!seat.readers) {
      if (scope && !isOwn) row.others.add(seat);
      this.#catchUp(subject, seat, isOwn);
      onNew?.(seat.tally);
    }
    seat.readers++;
    const release = (): void => {
      seat.readers--;
      if (seat.readers) return;
      row.others.delete(seat);
      row.byScope.delete(scope);
      if (!row.byScope.size) this.#rows.delete(subject);
    };
    return [seat.tally, release];
  }

  ofTask(rule: ɵRule): Tally {
    const tally = new Tally();
    const reference = new WeakRef(tally);
    this.#ofTasks.set(rule, tally);
    this.#tasks.add(reference);
    this.#cleaner.register(tally, reference);
    this.#catchUp(rule.trigger.id, { tally, scope: undefined, readers: 1 }, false);
    return tally;
  }

  #catchUp(subject: Subject, { tally, scope }: Seat, isOwn: boolean): void {
    const { rules } = this.#engine;
    const members =
      typeof subject === 'string'
        ? [rules.get(subject) ?? []].flat()
        : [...rules.values()].filter(({ trigger }) => trigger.lane === subject);
    // In a list of many instances, the inbox would be all the rows' fires for each row. They are added when they are taken.
    const runs = members.flatMap((rule) =>
      isOwn ? [...(scope?.runs.get(rule) ?? [])] : ɵrunsOf(rule),
    );
    for (const run of runs.sort((a, b) => a.fire.id - b.fire.id)) {
      const isCounted = !run.source || run.flushes;
      if (isCounted && !run.instance.scope?.isApartFrom(scope)) tally.add(run);
    }
  }

  #note(record: ɵLifecycleRecord): void {
    switch (record.type) {
      case 'fired':
        for (const { runs } of record.fire.letters) {
          for (const run of runs) this.#tell(run, run.trigger.when ? add : addAsNewest);
        }
        return;
      case 'admitted':
        return this.#tell(record.run, admit);
      case 'started':
      case 'changed':
        return this.#tell(record.run, touch);
      case 'timed':
        return (
          record.carrier &&
          this.#tell(record.carrier, record.call.timing === 'defer' ? addDeferred : add)
        );
      case 'dismissed':
        return this.#tell(record.run, (tally, run) => tally.forget(run));
      case 'session-ended':
        return this.#endSession();
    }
  }

  #endSession(): void {
    for (const task of this.#tasks) task.deref()?.reset(undefined, true);
    for (const { byScope } of this.#rows.values()) {
      for (const { tally } of byScope.values()) tally.reset(undefined, true);
    }
  }

  #tell(run: ɵRun, tell: (tally: Tally, run: ɵRun) => void): void {
    const { id, lane } = run.trigger;
    const { scope } = run.instance;
    const own = this.#ofTasks.get(run.rule);
    if (own) tell(own, run);
    if (!this.#rows.size) return;
    for (const row of [this.#rows.get(id), lane && this.#rows.get(lane)]) {
      if (!row) continue;
      const seats = [row.byScope.get(undefined), scope && row.byScope.get(scope)];
      for (const seat of row.others) if (!scope?.isApartFrom(seat.scope)) seats.push(seat);
      for (const seat of seats) if (seat) tell(seat.tally, run);
    }
  }
}

function add(tally: Tally, run: ɵRun): void {
  tally.add(run);
}

function addDeferred(tally: Tally, run: ɵRun): void {
  tally.add(run, 'deferred');
}

function addAsNewest(tally: Tally, run: ɵRun): void {
  tally.add(run);
  tally.outdate(run);
}

/** A `flush()` that came while the fire waited for its microtask has to hear of this, to end the debounce. */
function admit(tally: Tally, run: ɵRun): void {
  addAsNewest(tally, run);
  tally.notify(run);
}

function touch(tally: Tally, run: ɵRun): void {
  tally.touch(run);
}
