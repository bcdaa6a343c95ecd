// Development only: this is called behind `ngDevMode`, so production bundles hold none of it.
import { recordsOf, type Engine } from '../kernel/engine';
import type { LifecycleRecord } from '../kernel/records';
import type { Run } from '../kernel/run';
import { addUnder } from '../util/maps';
import { warn } from '../util/warn';

const PATIENCE_IN_SECONDS = 10;

interface Timers {
  readonly set: typeof setTimeout;
  readonly clear: typeof clearTimeout;
}

/** Taken when this file loads, and from under zone.js, so that no test clock sees them. */
const realTimers = /* @__PURE__ */ findRealTimers();

function findRealTimers(): Timers | undefined {
  const globals = globalThis as unknown as Record<string, unknown>;
  const find = (name: string): object =>
    (globals[`__zone_symbol__${name}`] ?? globals[name]) as object;
  const set = find('setTimeout');
  return isFake(set) ? undefined : ({ set, clear: find('clearTimeout') } as Timers);
}

function isFake(timer: object): boolean {
  return 'clock' in timer || '_isMockFunction' in timer;
}

/** Warns of a run that has held up other runs, or the app's stability, for long. */
export function warnOfStuckRuns(engine: Engine): void {
  const stuck = new StuckRuns();
  recordsOf(engine).subscribe({
    next: (record) => stuck.note(record),
    complete: () => stuck.stop(),
  });
}

class StuckRuns {
  /** The runs in flight, and for how many looks in a row each has held something up. */
  readonly #runs = new Map<Run, number>();
  readonly #waits = new Map<Run, Set<{ readonly what: string }>>();
  readonly #warned = new Set<string>();
  readonly #lookNow = (): void => this.#look();
  #timer: ReturnType<typeof setTimeout> | undefined;

  note(record: LifecycleRecord): void {
    if (record.type === 'started') {
      this.#runs.set(record.run, 0);
      this.#lookLater();
    } else if (record.type === 'ended') {
      this.#runs.delete(record.run);
    } else if (record.type === 'waiting') {
      record.teardown.add(addUnder(this.#waits, record.run, record));
    }
  }

  stop(): void {
    realTimers?.clear.call(globalThis, this.#timer);
  }

  #lookLater(): void {
    // Where a test moves the clock by hand, real seconds say nothing.
    if (this.#timer || !realTimers || isFake(setTimeout)) return;
    this.#timer = realTimers.set.call(globalThis, callWeakly(new WeakRef(this.#lookNow)), 1000);
    (this.#timer as unknown as { unref?(): void }).unref?.();
  }

  #look(): void {
    this.#timer = undefined;
    for (const [run, looks] of this.#runs) {
      this.#runs.set(run, heldUpBy(run) ? looks + 1 : 0);
      if (looks >= PATIENCE_IN_SECONDS && heldUpBy(run)) this.#warn(run);
    }
    if (this.#runs.size) this.#lookLater();
  }

  #warn(run: Run): void {
    const { trigger, fire } = run;
    if (this.#warned.has(trigger.id)) return;
    this.#warned.add(trigger.id);
    const actions = [...(run.calls ?? [])].map(({ name }) => `the action "${name}"`);
    const waits = [...(this.#waits.get(run) ?? [])].map(({ what }) => what);
    const what = [...new Set([...actions, ...waits])].join(' and ') || 'what its handler returned';
    const victim = heldUpBy(run) === 'runs' ? 'the runs behind it' : "the app's stability";
    warn(
      `A run of trigger "${trigger.id}", for "${fire.event.name}", has held up ${victim} for ${PATIENCE_IN_SECONDS} s. ` +
        `It waits for ${what}. If that in turn waits for this trigger, as a navigation does whose guard fires its event, ` +
        "don't return or await it. If it is meant to last, give the trigger background: true. Otherwise give it a timeout.",
    );
  }
}

/** What waits for a run in flight: other runs, or else the app's stability. */
function heldUpBy(run: Run): 'runs' | 'stability' | undefined {
  // A pause between two attempts was asked for.
  if (run.wake) return undefined;
  if (run.turns?.queued.first && run.turns.running.has(run)) return 'runs';
  return run.load.holding ? 'stability' : undefined;
}

/** The timer must not keep alive a runtime that has been dropped. */
function callWeakly(callback: WeakRef<() => void>): () => void {
  return () => callback.deref()?.();
}
