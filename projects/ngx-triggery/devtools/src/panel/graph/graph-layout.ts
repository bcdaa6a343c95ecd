import type { ShownTrigger } from '../shown-triggers';

export const NODE_HEIGHT = 26;
const ROW = 34;
const TOP = 30;
const MARGIN = 14;
const COLUMN_GAP = 72;
/** Labels are set in a monospace font, so their width is known without measuring. */
const CHARACTER_WIDTH = 7.3;
const PADDING = 12;
const MAX_CHARACTERS = 30;

export interface GraphNode {
  readonly kind: 'event' | 'trigger' | 'action';
  readonly label: string;
  /** The whole name, with the reason if it is idle. */
  readonly title: string;
  /** A disabled trigger, or an action that nobody performs. */
  readonly idle: boolean;
  readonly x: number;
  readonly y: number;
  readonly width: number;
}

export interface GraphLayout {
  readonly width: number;
  readonly height: number;
  readonly headings: readonly { readonly text: string; readonly x: number }[];
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly { readonly path: string; readonly idle: boolean }[];
}

/** Places events, triggers and actions in three columns, each node level with what it is joined to. */
export function layOut(triggers: readonly ShownTrigger[]): GraphLayout {
  const column = (kind: GraphNode['kind'], x: number, names: string[]): Column => {
    const longest = names.reduce((most, name) => Math.max(most, labelOf(name).length), 8);
    return { kind, x, width: Math.ceil(longest * CHARACTER_WIDTH) + 2 * PADDING };
  };
  const after = ({ x, width }: Column): number => x + width + COLUMN_GAP;
  const events = column(
    'event',
    MARGIN,
    triggers.flatMap((trigger) => trigger.events),
  );
  const rules = column(
    'trigger',
    after(events),
    triggers.map(({ id }) => id),
  );
  const actions = column(
    'action',
    after(rules),
    triggers.flatMap((trigger) => trigger.actions.map(({ name }) => name)),
  );

  const nodes: GraphNode[] = [];
  const edges: { path: string; idle: boolean }[] = [];
  const place = (at: Column, name: string, row: number, whyIdle = ''): GraphNode => {
    const title = whyIdle ? `${name} (${whyIdle})` : name;
    const node = { ...at, label: labelOf(name), title, idle: !!whyIdle, y: TOP + row * ROW };
    nodes.push(node);
    return node;
  };
  const join = (from: GraphNode, to: GraphNode): void => {
    edges.push({ path: curve(from, to), idle: from.idle || to.idle });
  };

  const eventNodes = new Map<string, GraphNode>();
  let top = 0;
  for (const trigger of triggers) {
    // An event sits beside the first trigger that hears it.
    const fresh = trigger.events.filter((name) => !eventNodes.has(name));
    const rows = Math.max(1, fresh.length, trigger.actions.length);
    const rowOf = (index: number, count: number): number => top + (rows - count) / 2 + index;
    fresh.forEach((name, index) =>
      eventNodes.set(name, place(events, name, rowOf(index, fresh.length))),
    );
    const node = place(rules, trigger.id, rowOf(0, 1), trigger.enabled ? '' : 'disabled');
    for (const name of trigger.events) join(eventNodes.get(name) as GraphNode, node);
    trigger.actions.forEach(({ name, performed }, index, { length }) =>
      join(node, place(actions, name, rowOf(index, length), performed ? '' : 'nobody performs it')),
    );
    top += rows + 0.3;
  }

  return {
    width: actions.x + actions.width + MARGIN,
    height: Math.ceil(TOP + top * ROW),
    headings: [events, rules, actions].map(({ kind, x, width }) => ({
      text: `${kind}s`,
      x: x + width / 2,
    })),
    nodes,
    edges,
  };
}

type Column = Pick<GraphNode, 'kind' | 'x' | 'width'>;

function labelOf(name: string): string {
  return name.length > MAX_CHARACTERS ? `${name.slice(0, MAX_CHARACTERS - 1)}…` : name;
}

/** From one node's right side to the other's left, with an arrowhead. */
function curve(from: GraphNode, to: GraphNode): string {
  const [x, middle, end] = [from.x + from.width, to.x - COLUMN_GAP / 2, to.x - 2];
  const [y1, y2] = [from.y + NODE_HEIGHT / 2, to.y + NODE_HEIGHT / 2];
  return `M${x} ${y1}C${middle} ${y1} ${middle} ${y2} ${end - 6} ${y2}h6m-5-4 5 4-5 4`;
}
