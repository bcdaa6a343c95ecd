import { titleOf } from '../../explain/words';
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
/** No object, since the build would then keep the kernel's many `trigger` members at full length. */
const HEADINGS = new Map<GraphNode['kind'], string>([
  ['event', 'Events'],
  ['trigger', 'Triggers'],
  ['action', 'Actions'],
  ['fired', 'Fires'],
]);

export interface GraphNode {
  readonly id: string;
  /** An event that runs have fired is drawn again on the right, so that no arrow runs backwards. */
  readonly kind: 'event' | 'trigger' | 'action' | 'fired';
  readonly name: string;
  readonly label: string;
  /** The whole name, with the reason if it is idle. */
  readonly title: string;
  /** A trigger that can't run, or an action that nobody performs. */
  readonly idle: boolean;
  readonly x: number;
  readonly y: number;
  readonly width: number;
}

export interface GraphEdge {
  readonly from: string;
  readonly to: string;
  readonly path: string;
  readonly idle: boolean;
  /** From an event in `cancelOn`. */
  readonly cancels: boolean;
}

export interface GraphLayout {
  readonly width: number;
  readonly height: number;
  readonly headings: readonly { readonly text: string; readonly x: number }[];
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
}

type Column = Pick<GraphNode, 'kind' | 'x' | 'width'>;

export function nodeId(kind: GraphNode['kind'], name: string, triggerId = ''): string {
  return JSON.stringify([kind, name, triggerId]);
}

/** Places events, triggers, actions and fires in columns, each node level with what it is joined to. */
export function layOut(triggers: readonly ShownTrigger[]): GraphLayout {
  const drawing = new Drawing(triggers);
  for (const trigger of triggers) drawing.add(trigger);
  return drawing.layout;
}

class Drawing {
  readonly #events: Column;
  readonly #triggers: Column;
  readonly #actions: Column;
  readonly #fired: Column;
  readonly #nodes = new Map<string, GraphNode>();
  readonly #edges: GraphEdge[] = [];
  /** The first free row. */
  #top = 0;

  constructor(all: readonly ShownTrigger[]) {
    const names = (pick: (trigger: ShownTrigger) => readonly { name: string }[]): string[] =>
      all.flatMap(pick).map(({ name }) => name);
    const heard = all.flatMap(({ events, cancelOn }) => [...events, ...cancelOn]);
    const ids = all.map(({ id, taskName }) => titleOf(id, taskName));
    this.#events = columnOf('event', heard);
    this.#triggers = columnOf('trigger', ids, this.#events);
    this.#actions = columnOf(
      'action',
      names(({ actions }) => actions),
      this.#triggers,
    );
    this.#fired = columnOf(
      'fired',
      names(({ fires }) => fires),
      this.#actions,
    );
  }

  get layout(): GraphLayout {
    const nodes = [...this.#nodes.values()];
    const hasFires = nodes.some(({ kind }) => kind === 'fired');
    const last = hasFires ? this.#fired : this.#actions;
    const columns = new Set([this.#events, this.#triggers, this.#actions, last]);
    return {
      width: last.x + last.width + MARGIN,
      height: Math.ceil(TOP + this.#top * ROW),
      headings: [...columns].map(({ kind, x, width }) => ({
        text: HEADINGS.get(kind) as string,
        x: x + width / 2,
      })),
      nodes,
      edges: this.#edges,
    };
  }

  add(trigger: ShownTrigger): void {
    const { id, events, cancelOn, actions, fires } = trigger;
    const firesBy = (action: string | undefined): string[] =>
      fires.filter(({ via }) => via === action).map(({ name }) => name);
    const heightOf = (action: string): number => Math.max(1, firesBy(action).length);
    const ownFires = firesBy(undefined);
    const right = actions.reduce((sum, { name }) => sum + heightOf(name), ownFires.length);
    // An event sits beside the first trigger that hears it.
    const heard = [...new Set([...events, ...cancelOn])];
    const fresh = heard.filter((name) => !this.#nodes.has(nodeId('event', name)));
    const rows = Math.max(1, fresh.length, right);
    const firstRowOf = (count: number): number => this.#top + (rows - count) / 2;

    fresh.forEach((name, index) =>
      this.#place(this.#events, name, firstRowOf(fresh.length) + index),
    );
    const node = this.#place(
      this.#triggers,
      titleOf(id, trigger.taskName),
      firstRowOf(1),
      '',
      trigger.obstacle,
    );
    for (const name of heard) {
      this.#join(this.#nodes.get(nodeId('event', name)) as GraphNode, node, !events.includes(name));
    }
    const placeFires = (from: GraphNode, names: string[], row: number): void =>
      names.forEach((name, index) =>
        this.#join(from, this.#place(this.#fired, name, row + index, id)),
      );
    let row = firstRowOf(right);
    for (const { name, performed } of actions) {
      const action = this.#place(
        this.#actions,
        name,
        row,
        id,
        performed ? '' : 'nobody performs it',
      );
      this.#join(node, action);
      placeFires(action, firesBy(name), row);
      row += heightOf(name);
    }
    placeFires(node, ownFires, row);
    this.#top += rows + 0.3;
  }

  #place(column: Column, name: string, row: number, triggerId = '', whyIdle = ''): GraphNode {
    const id = nodeId(column.kind, name, triggerId);
    const title = whyIdle ? `${name} (${whyIdle})` : name;
    const y = TOP + row * ROW;
    const node = { ...column, id, name, label: labelOf(name), title, idle: !!whyIdle, y };
    this.#nodes.set(id, node);
    return node;
  }

  #join(from: GraphNode, to: GraphNode, cancels = false): void {
    const idle = from.idle || to.idle;
    this.#edges.push({ from: from.id, to: to.id, path: curve(from, to), idle, cancels });
  }
}

function columnOf(kind: GraphNode['kind'], names: readonly string[], before?: Column): Column {
  const longest = names.reduce((most, name) => Math.max(most, labelOf(name).length), 8);
  const x = before ? before.x + before.width + COLUMN_GAP : MARGIN;
  return { kind, x, width: Math.ceil(longest * CHARACTER_WIDTH) + 2 * PADDING };
}

function labelOf(name: string): string {
  return name.length > MAX_CHARACTERS ? `${name.slice(0, MAX_CHARACTERS - 1)}…` : name;
}

/** From one node's right side to the other's left, with an arrowhead. It bends in the first gap. */
function curve(from: GraphNode, to: GraphNode): string {
  const x = from.x + from.width;
  const [middle, bent] = [x + COLUMN_GAP / 2, x + COLUMN_GAP - 8];
  const [y1, y2] = [from.y + NODE_HEIGHT / 2, to.y + NODE_HEIGHT / 2];
  return `M${x} ${y1}C${middle} ${y1} ${middle} ${y2} ${bent} ${y2}H${to.x - 2}m-5-4 5 4-5 4`;
}
