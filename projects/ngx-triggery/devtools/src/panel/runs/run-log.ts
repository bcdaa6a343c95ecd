import { computed, DestroyRef, inject, Injectable, signal } from '@angular/core';
import { TriggerRuntime, type RunSnapshot } from 'ngx-triggery';

const MAX_RUNS = 1000;
/** What a trigger keeps when the log is trimmed, so that a busy one doesn't push out the others. */
const MAX_RUNS_OF_ONE_TRIGGER = 100;

/** The latest runs. Recording one touches no signal, so it starts no change detection. */
@Injectable()
export class RunLog {
  #runs: RunSnapshot[];
  readonly #frozen = signal<readonly RunSnapshot[] | undefined>(undefined);
  readonly #clears = signal(0);
  readonly paused = computed(() => !!this.#frozen());

  constructor() {
    const runtime = inject(TriggerRuntime);
    this.#runs = runtime.getInspectorBuffer().slice(0, MAX_RUNS).reverse();
    const stop = runtime.subscribe((run) => {
      if (this.#runs.push(run) > 2 * MAX_RUNS) this.#trim();
    });
    inject(DestroyRef).onDestroy(stop);
  }

  /** The runs to show, in the order that they ended. Pausing and clearing notify a reader. */
  read(): readonly RunSnapshot[] {
    this.#clears();
    return this.#frozen() ?? this.#runs;
  }

  /** Recording goes on during a pause. */
  togglePause(): void {
    this.#frozen.update((frozen) => (frozen ? undefined : [...this.#runs]));
  }

  clear(): void {
    this.#runs = [];
    this.#frozen.update((frozen) => frozen && []);
    this.#clears.update((count) => count + 1);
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
