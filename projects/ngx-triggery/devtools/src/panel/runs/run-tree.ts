import { ɵgetOrCreate } from 'ngx-triggery/core';
import type { Entry } from './entry';

/** A run's place in the tree. */
export interface RunNode {
  readonly entry: Entry;
  /** 1 for a root. */
  readonly level: number;
  readonly parent: RunNode | undefined;
}

/**
 * Puts each run under the one that caused it, with the tree that grew last on top. It keeps the
 * runs that match, their causes, and all that they caused.
 *
 * @param runs In the order that they ended, so a cause may come after its consequence.
 */
export function arrange(runs: readonly Entry[], matches: (run: Entry) => boolean): RunNode[] {
  const byId = new Map(runs.map((run) => [run.id, run]));
  const nodes = new Map<Entry, RunNode>();
  const nodeOf = (run: Entry): RunNode => {
    let node = nodes.get(run);
    if (node) return node;
    const cause = byId.get(run.parentRunId ?? '');
    const above = cause && nodeOf(cause);
    const parent = repeats(run, above) ? undefined : above;
    node = { entry: run, parent, level: (parent?.level ?? 0) + 1 };
    nodes.set(run, node);
    return node;
  };

  const verdicts = new Map<RunNode, boolean>();
  const isWanted = (node: RunNode): boolean =>
    ɵgetOrCreate(
      verdicts,
      node,
      () => (!!node.parent && isWanted(node.parent)) || matches(node.entry),
    );

  const roots = new Set<RunNode>();
  const children = new Map<RunNode, Set<RunNode>>();
  for (const run of runs) {
    let node = nodeOf(run);
    if (!isWanted(node)) continue;
    for (; node.parent; node = node.parent) {
      children.set(node.parent, (children.get(node.parent) ?? new Set<RunNode>()).add(node));
    }
    roots.delete(node);
    roots.add(node);
  }
  const flatten = (node: RunNode): RunNode[] => [
    node,
    ...[...(children.get(node) ?? [])].flatMap(flatten),
  ];
  return [...roots].reverse().flatMap(flatten);
}

/** Each round of polling or retrying is a tree of its own, or it would nest without end. */
function repeats(run: Entry, above: RunNode | undefined): boolean {
  for (let node = above; node; node = node.parent) {
    if (node.entry.triggerId === run.triggerId && node.entry.eventName === run.eventName)
      return true;
  }
  return false;
}
