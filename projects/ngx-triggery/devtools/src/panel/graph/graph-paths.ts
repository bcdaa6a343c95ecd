import { nodeId, type GraphEdge, type GraphLayout } from './graph-layout';

type Link = Pick<GraphEdge, 'from' | 'to'> & { readonly cancels?: boolean };

/** The ids of the nodes, and the edges, that lead to one node or follow from it. */
export function pathsThrough(graph: GraphLayout, id: string): ReadonlySet<string | Link> {
  // A fire goes on from the event of that name in the first column.
  const jumps = graph.nodes
    .filter(({ kind }) => kind === 'fired')
    .map((node): Link => ({ from: node.id, to: nodeId('event', node.name) }));
  const links: Link[] = [...graph.edges, ...jumps];
  const found = new Set<string | Link>([id]);
  for (const [near, far] of [
    ['from', 'to'],
    ['to', 'from'],
  ] as const) {
    const reached = new Set([id]);
    for (const node of reached) {
      for (const link of links.filter((candidate) => candidate[near] === node)) {
        found.add(link).add(link[far]);
        // A cancelled trigger calls nothing.
        if (!link.cancels) reached.add(link[far]);
      }
    }
  }
  return found;
}
