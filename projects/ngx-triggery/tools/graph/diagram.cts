import { escapeLabel, flowchart } from '../../devtools/src/mermaid.js';
import type { Graph, Party } from './graph.cjs';

type Shape = 'event' | 'trigger' | 'task' | 'condition' | 'action' | 'code' | 'lane' | 'outbox';

interface Diagram {
  readonly nodes: readonly { id: string; shape: Shape; label: string }[];
  readonly edges: readonly { from: string; to: string; label?: string; isDotted?: boolean }[];
}

const MERMAID_SHAPES = {
  event: ['([', '])'],
  trigger: ['[', ']'],
  task: ['>', ']'],
  condition: ['{{', '}}'],
  action: ['[/', '/]'],
  code: ['[[', ']]'],
  lane: ['[/', '\\]'],
  outbox: ['[(', ')]'],
};
const DOT_SHAPES = {
  event: 'ellipse',
  trigger: 'box',
  task: 'cds',
  condition: 'hexagon',
  action: 'parallelogram',
  code: 'component',
  lane: 'trapezium',
  outbox: 'cylinder',
};
const LISTENING = { events: undefined, cancelOn: 'cancels', waitFor: 'awaited', endsOn: 'endsOn' };

export function toMermaid(graph: Graph): ReturnType<typeof flowchart> {
  const { nodes, edges } = diagramOf(graph);
  const lines = [
    ...nodes.map(
      ({ id, shape, label }) => id + MERMAID_SHAPES[shape].join(`"${escapeLabel(label)}"`),
    ),
    ...edges.map(
      ({ from, to, label, isDotted }) =>
        `${from} ${isDotted ? '-.->' : '-->'}${label ? `|${label}|` : ''} ${to}`,
    ),
  ];
  return flowchart(lines, edges.length);
}

export function toDot(graph: Graph): string {
  const { nodes, edges } = diagramOf(graph);
  const lines = [
    'rankdir=LR',
    ...nodes.map(
      ({ id, shape, label }) => `${id} [shape=${DOT_SHAPES[shape]}, label=${dotText(label)}]`,
    ),
    ...edges.map(({ from, to, label, isDotted }) => {
      const style = [...(isDotted ? ['style=dashed'] : []), ...(label ? [`label=${label}`] : [])];
      return `${from} -> ${to}${style.length > 0 ? ` [${style.join(', ')}]` : ''}`;
    }),
  ];
  return `digraph triggers {\n${lines.map((line) => `  ${line};\n`).join('')}}\n`;
}

/** In a label, Graphviz reads backslash codes such as `\N`, and HTML's entities. */
function dotText(text: string): string {
  const escaped = text
    .replace(/["\\]/g, '\\$&')
    .replaceAll('&', '&amp;')
    .replace(/\r\n?|\n/g, '\\n')
    .replace(/\p{Cc}/gu, '\ufffd');
  return `"${escaped}"`;
}

function diagramOf(graph: Graph): Diagram {
  const nodes: Diagram['nodes'][number][] = [];
  const edges = new Map<string, Diagram['edges'][number]>();
  const connect = (edge: Diagram['edges'][number]): void => {
    edges.set(JSON.stringify(edge), edge);
  };
  const codeIds = new Map<string, string>();
  const idOf = ({ name, file, trigger }: Party): string => {
    if (trigger !== undefined) return `t${trigger}`;
    // A template and its component are one party, though they may be in two files.
    const key = `${file.replace(/\.\w+$/, '')} ${name}`;
    const id = codeIds.get(key) ?? `s${codeIds.size}`;
    if (!codeIds.has(key)) nodes.push({ id, shape: 'code', label: name });
    codeIds.set(key, id);
    return id;
  };

  for (const [index, { name, firedBy, heardBy }] of graph.events.entries()) {
    const id = `e${index}`;
    nodes.push({ id, shape: 'event', label: name });
    for (const source of firedBy) connect({ from: idOf(source), to: id });
    for (const listener of heardBy) {
      const label = LISTENING[listener.how];
      connect({ from: id, to: idOf(listener), label, isDotted: label !== undefined });
    }
  }
  for (const [index, trigger] of graph.triggers.entries()) {
    const id = `t${index}`;
    nodes.push({ id, shape: trigger.isTask ? 'task' : 'trigger', label: trigger.name });
    for (const caller of trigger.calledBy ?? []) connect({ from: idOf(caller), to: id });
    if (trigger.lane !== undefined) connect({ from: id, to: `l${trigger.lane}`, isDotted: true });
    for (const [place, { kind, name, givenBy }] of trigger.ports.entries()) {
      const port = `${id}p${place}`;
      const owners = givenBy.map(idOf);
      nodes.push({ id: port, shape: kind, label: name });
      if (kind === 'action') {
        connect({ from: id, to: port });
        for (const owner of owners) connect({ from: port, to: owner });
      } else {
        for (const owner of owners) connect({ from: owner, to: port, isDotted: true });
        connect({ from: port, to: id, isDotted: true });
      }
    }
  }
  for (const [index, { name, isOutbox }] of graph.lanes.entries()) {
    nodes.push({ id: `l${index}`, shape: isOutbox ? 'outbox' : 'lane', label: name });
  }
  return { nodes, edges: [...edges.values()] };
}
