import { computed, DestroyRef, inject, Injectable, signal } from '@angular/core';
import { TriggerRuntime, type RunSnapshot } from 'ngx-triggery';
import { Diagnosis } from '../../diagnosis/diagnosis';
import type { LiveRunFacts } from '../../diagnosis/facts';
import type { UnheardFire } from '../../diagnosis/story';
import { awaitedBy } from '../../explain/describe-story';
import { ageOf } from '../../explain/words';
import type { Entry } from './entry';

const MAX_RUNS = 1000;
/** What a trigger keeps when the log is trimmed, so that a busy one doesn't push out the others. */
const MAX_RUNS_OF_ONE_TRIGGER = 100;

type PastEntry = Exclude<Entry, { kind: 'live' }>;

/** The latest runs. Recording one touches no signal, so it starts no change detection. */
@Injectable()
export class RunLog {
  readonly #diagnosis: Diagnosis;
  #runs: PastEntry[];
  /** The last unheard fire that was cleared away. */
  #clearedUpTo = 0;
  readonly #frozen = signal<readonly Entry[] | undefined>(undefined);
  readonly #clears = signal(0);
  readonly paused = computed(() => !!this.#frozen());

  constructor() {
    const runtime = inject(TriggerRuntime);
    this.#diagnosis = new Diagnosis(runtime);
    const earlier = runtime.getInspectorBuffer().slice(0, MAX_RUNS).reverse();
    this.#runs = earlier.map((run) => ended(run, this.#diagnosis.run(run).story?.endedAt ?? 0));
    const runs = runtime.runs$.subscribe((run) => {
      this.#runs.push(ended(run, performance.now()));
      if (this.#runs.length > 2 * MAX_RUNS) this.#trim();
    });
    inject(DestroyRef).onDestroy(() => runs.unsubscribe());
  }

  /** What to show: the past, oldest first, then the runs in flight. Pausing and clearing notify a reader. */
  read(): readonly Entry[] {
    this.#clears();
    return this.#frozen() ?? this.#present();
  }

  /** The same item as it is now: a run that was in flight may have ended. */
  follow(entry: Entry): Entry {
    return this.read().find(({ id }) => id === entry.id) ?? entry;
  }

  /** Recording goes on during a pause. */
  togglePause(): void {
    this.#frozen.update((frozen) =>
      frozen ? undefined : this.#present().map((entry) => this.#freeze(entry)),
    );
  }

  clear(): void {
    this.#runs = [];
    this.#clearedUpTo = this.#diagnosis.unheard.at(-1)?.order ?? this.#clearedUpTo;
    this.#frozen.update((frozen) => frozen && []);
    this.#clears.update((count) => count + 1);
  }

  #present(): Entry[] {
    const fires = this.#diagnosis.unheard.filter(({ order }) => order > this.#clearedUpTo);
    const heardNames = fires.length ? this.#diagnosis.heardNames : [];
    const past = [...this.#runs, ...fires.map((fire) => unheard(fire, heardNames))].sort(
      (a, b) => a.at - b.at,
    );
    const all = [...past, ...this.#diagnosis.liveRuns.map(live)];
    return all.filter(({ triggerId }) => !this.#diagnosis.isInternal(triggerId));
  }

  #freeze(entry: Entry): Entry {
    return entry.kind === 'ended'
      ? { ...entry, facts: this.#diagnosis.run(entry.snapshot) }
      : entry;
  }

  #trim(): void {
    const counts = new Map<string, number>();
    const kept = this.#runs.reverse().filter(({ triggerId }) => {
      const count = (counts.get(triggerId) ?? 0) + 1;
      counts.set(triggerId, count);
      return count <= MAX_RUNS_OF_ONE_TRIGGER;
    });
    this.#runs = kept.slice(0, MAX_RUNS).reverse();
  }
}

function ended(snapshot: RunSnapshot, at: number): PastEntry {
  const { runId: id, triggerId, eventName, parentRunId } = snapshot;
  return { kind: 'ended', id, triggerId, eventName, parentRunId, at, snapshot };
}

function live(facts: LiveRunFacts): Entry {
  const { runId: id, triggerId, eventName, parentRunId, story } = facts;
  const now = { age: story?.isWhole ? ageOf(story.madeAt) : '', awaits: awaitedBy(facts) };
  return { kind: 'live', id, triggerId, eventName, parentRunId, facts, ...now };
}

function unheard(fire: UnheardFire, heardNames: readonly string[]): PastEntry {
  const { order, name: eventName, parentRunId, at } = fire;
  const id = `fire-${order}`;
  return { kind: 'unheard', id, triggerId: '', eventName, parentRunId, at, fire, heardNames };
}
