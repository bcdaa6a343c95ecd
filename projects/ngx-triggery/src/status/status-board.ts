import { ɵaddUnder, ɵrecordsOf, type ɵEngine, type ɵRun, type ɵScope } from 'ngx-triggery/core';

/** Is told of the runs of one trigger, in one scope instance or in all. */
export type Watcher = (type: 'admitted' | 'started' | 'ended', run: ɵRun) => void;

/** All the statuses of a runtime share one subscription, so that a run costs no more for each row that has its own. */
const boards = /* @__PURE__ */ new WeakMap<ɵEngine, Map<string, Set<Watcher>>>();

/** Tells `watcher` of a trigger's runs, until the function that it returns is called. */
export function watchRuns(
  engine: ɵEngine,
  id: string,
  scope: ɵScope | undefined,
  watcher: Watcher,
): () => void {
  return ɵaddUnder(boards.get(engine) ?? createBoard(engine), keyOf(id, scope), watcher);
}

function createBoard(engine: ɵEngine): Map<string, Set<Watcher>> {
  const board = new Map<string, Set<Watcher>>();
  boards.set(engine, board);
  ɵrecordsOf(engine).subscribe((record) => {
    const { type } = record;
    if (type !== 'admitted' && type !== 'started' && type !== 'ended') return;
    const { run } = record;
    for (const scope of new Set([undefined, run.instance.scope])) {
      board.get(keyOf(run.trigger.id, scope))?.forEach((watcher) => watcher(type, run));
    }
  });
  return board;
}

function keyOf(id: string, scope: ɵScope | undefined): string {
  return `${scope?.number} ${id}`;
}
