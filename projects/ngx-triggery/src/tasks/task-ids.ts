import { ɵgetOrCreate, ɵlibraryError, type ɵEngine, type ɵOwner } from 'ngx-triggery/core';

interface Use {
  /** How many tasks have had the id. */
  tasks: number;
  /** Whether a living one has `transfer`. */
  isTransferring?: boolean;
}

const uses = /* @__PURE__ */ new WeakMap<ɵEngine, Map<string, Use>>();

/** The id of a task's rule, which is unique in its runtime: the second "save" is "save#2". */
export function ruleIdFor(
  owner: ɵOwner,
  id: string | undefined,
  transfers: boolean | undefined,
): string {
  const { engine } = owner;
  const name = id ?? 'task';
  const use = ɵgetOrCreate(
    ɵgetOrCreate(uses, engine, () => new Map()),
    name,
    () => ({ tasks: 0 }),
  );
  if (transfers) {
    if (!id || use.isTransferring) throw needsOwnId(id);
    use.isTransferring = true;
    owner.teardown.add(() => (use.isTransferring = false));
  }
  use.tasks++;
  return id && use.tasks === 1 && !engine.rules.has(id) ? id : `${name}#${use.tasks}`;
}

function needsOwnId(id: string | undefined): Error {
  const problem = id ? `two living tasks are "${id}"` : 'this one has none';
  return ɵlibraryError(`A task with "transfer" needs an id of its own, and ${problem}.`);
}
