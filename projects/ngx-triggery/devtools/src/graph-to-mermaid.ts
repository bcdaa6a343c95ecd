import { ɵinvalid, type TriggerGraph } from 'ngx-triggery/core';
import { escapeLabel, flowchart } from './mermaid';

/**
 * Writes a runtime's graph as a Mermaid flowchart: events and required conditions, each with an
 * arrow to its triggers. Names stay text, whatever they hold. It warns of a chart that is too big
 * for Mermaid's default limits.
 *
 * ```ts
 * console.log(graphToMermaid(inject(TriggerRuntime).graph()));
 * ```
 */
export function graphToMermaid(graph: TriggerGraph): string {
  if (!graph?.triggers) {
    throw ɵinvalid('graph', graph, 'Pass what runtime.graph() returns.');
  }
  const events = [...new Set(graph.triggers.flatMap((trigger) => trigger.events))];
  const eventNodes = new Map(events.map((name, index) => [name, `e${index}`]));
  const lines = events.map((name) => `${eventNodes.get(name)}(["${escapeLabel(name)}"])`);

  graph.triggers.forEach(({ id, scope, enabled, events, required }, index) => {
    const node = `t${index}`;
    const notes = [
      ...(scope ? [`scope ${escapeLabel(scope)}`] : []),
      ...(enabled ? [] : ['disabled']),
    ];
    lines.push(
      `${node}["${escapeLabel(id)}${notes.length ? ` (${notes.join(', ')})` : ''}"]`,
      ...events.map((name) => `${eventNodes.get(name)} --> ${node}`),
      ...required.map((name, place) => `${node}c${place}{{"${escapeLabel(name)}"}} -.-> ${node}`),
    );
  });
  const edges = graph.triggers.flatMap(({ events, required }) => [...events, ...required]);
  const { text, warning } = flowchart(lines, edges.length);
  if (warning) console.warn(`[ngx-triggery] ${warning}`);
  return text;
}
