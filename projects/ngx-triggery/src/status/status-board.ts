import {
  ɵinstall,
  type ɵEngine,
  type ɵLifecycleRecord,
  type ɵPlugin,
  type ɵScope,
} from 'ngx-triggery/core';

/** Is told of the runs of one trigger, in one scope instance or in all. */
export type Watcher = (
  record: Extract<ɵLifecycleRecord, { type: 'admitted' | 'started' | 'ended' }>,
) => void;

const boards = /* @__PURE__ */ new WeakMap<ɵEngine, StatusBoard>();

/** Tells `watcher` of a trigger's runs, until the function that it returns is called. */
export function watchRuns(
  engine: ɵEngine,
  id: string,
  scope: ɵScope | undefined,
  watcher: Watcher,
): () => void {
  const board = boards.get(engine) ?? new StatusBoard(engine);
  boards.set(engine, board);
  return board.add(id, scope, watcher);
}

/** The one plugin behind all the statuses of a runtime, so that a run costs no more for each row that has its own. */
class StatusBoard implements ɵPlugin {
  readonly #engine: ɵEngine;
  readonly #watchers = new Map<string, Map<ɵScope | undefined, Set<Watcher>>>();
  #uninstall: (() => void) | undefined;

  constructor(engine: ɵEngine) {
    this.#engine = engine;
  }

  add(id: string, scope: ɵScope | undefined, watcher: Watcher): () => void {
    const byScope = this.#watchers.get(id) ?? new Map<ɵScope | undefined, Set<Watcher>>();
    const watchers = byScope.get(scope) ?? new Set();
    this.#watchers.set(id, byScope.set(scope, watchers.add(watcher)));
    this.#uninstall ??= ɵinstall(this.#engine, this);
    return () => {
      watchers.delete(watcher);
      if (!watchers.size) byScope.delete(scope);
      if (!byScope.size) this.#watchers.delete(id);
      if (this.#watchers.size) return;
      this.#uninstall?.();
      this.#uninstall = undefined;
    };
  }

  record(record: ɵLifecycleRecord): void {
    if (record.type !== 'admitted' && record.type !== 'started' && record.type !== 'ended') return;
    const { trigger, scope } = record.run;
    const byScope = this.#watchers.get(trigger.id);
    byScope?.get(undefined)?.forEach((watcher) => watcher(record));
    if (scope) byScope?.get(scope)?.forEach((watcher) => watcher(record));
  }
}
