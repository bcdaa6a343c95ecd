import { posix } from 'node:path';
import ts from 'typescript';
import type { Analysis } from '../analysis/analysis.cjs';
import { remembered } from '../analysis/collections.cjs';
import { isNullish, nameOf } from '../analysis/syntax.cjs';
import { eventsOf, type Operand, operandOf, textsOf } from './operand.cjs';
import type { Reach } from './reach.cjs';
import { mayRunAtStartUp } from './start-up.cjs';
import {
  type Doubt,
  type Listener,
  type Place,
  placeOf,
  type PortKind,
  type Site,
  type WiredEvent,
  type WiredLane,
  type WiredTrigger,
} from './wiring.cjs';

const GIVES_HANDLE = new Set(['addTrigger', 'getTrigger']);

/** The triggers that an operand stands for. */
interface Targets {
  readonly triggers: readonly WiredTrigger[];
  readonly isComplete: boolean;
}

/** Gathers the connections that calls and templates make, and the doubts about those it can't follow. */
export class Recorder {
  readonly triggers = new Map<ts.Node, WiredTrigger>();
  readonly events = new Map<string, WiredEvent>();
  readonly lanes = new Map<ts.Node, WiredLane>();
  readonly doubts: Doubt[] = [];

  constructor(
    readonly analysis: Analysis,
    readonly reach: Reach,
  ) {}

  siteOf(node: ts.Node, place: Place = placeOf(node)): Site {
    const owner = ts.findAncestor(node, ts.isClassDeclaration);
    const outermost = ts.findAncestor(
      node,
      (outer) =>
        (ts.isFunctionDeclaration(outer) && ts.isSourceFile(outer.parent)) ||
        (ts.isVariableDeclaration(outer) && ts.isSourceFile(outer.parent.parent.parent)),
    );
    const named = owner ?? outermost;
    const definition = ts.findAncestor(node, (outer) => this.triggers.has(outer));
    return {
      ...place,
      label: (named && nameOf(named)) ?? posix.basename(place.file),
      trigger: definition && this.triggers.get(definition),
      isIdle: owner !== undefined && this.reach.isIdle(owner),
      // A template's site is its class, and runs when what is inside that does.
      mayStart: () =>
        mayRunAtStartUp(this.analysis, this.reach, (node === owner && owner.name) || node),
    };
  }

  event(name: string): WiredEvent {
    return remembered(this.events, name, () => ({
      name,
      payloads: [],
      sources: [],
      listeners: [],
      definitions: [],
      isStoreAction: false,
      isExternal: false,
    }));
  }

  /** Whether the first argument of a helper that takes either is a trigger, and not an event. */
  isTrigger(operand: Operand): boolean {
    if (this.isDefinition(operand)) return true;
    if (eventsOf(this.analysis, operand)) return false;
    const type = operand.type();
    return !type?.getProperty('name');
  }

  add(trigger: Operand, site: Site): void {
    const { triggers, isComplete } = this.targetsOf(trigger);
    for (const { addedBy } of triggers) addedBy.push(site);
    if (!isComplete) this.doubt(trigger, 'trigger', { mayAdd: true, mayHear: true });
  }

  /** Records an owner of a port. Giving one adds the trigger, unless it is named by its id. */
  give(kind: PortKind, trigger: Operand, name: Operand, site: Site): void {
    const isId = !this.isDefinition(trigger) && textsOf(this.analysis, trigger) !== undefined;
    if (!isId) this.add(trigger, site);
    const { triggers, isComplete } = this.targetsOf(trigger);
    const names = textsOf(this.analysis, name);
    for (const port of triggers.flatMap(({ ports }) => ports)) {
      if (port.kind === kind && names?.includes(port.name)) port.owners.push(site);
    }
    if (!isComplete) this.doubt(trigger, 'trigger', { mayGive: { kind, names } });
    if (!names) this.doubt(name, kind, { mayGive: { kind, triggers } });
  }

  fire(event: Operand, site: Site): void {
    for (const { sources } of this.eventsOf(event, { mayFire: true })) sources.push(site);
  }

  hear(event: Operand, listener: Listener): void {
    for (const { listeners } of this.eventsOf(event, { mayHear: true })) listeners.push(listener);
  }

  doubt(
    { code, place }: Pick<Operand, 'code' | 'place'>,
    subject: string,
    reach: Omit<Doubt, 'place' | 'message'> = {},
  ): void {
    const message = `Can't tell which ${subject} ${code} stands for, so findings that depend on it are left out. Use a constant here to have it checked.`;
    this.doubts.push({ place, message, ...reach });
  }

  private isDefinition({ origins }: Operand): boolean {
    return origins.some((origin) => typeof origin !== 'string' && this.triggers.has(origin));
  }

  private eventsOf(operand: Operand, reach: Pick<Doubt, 'mayFire' | 'mayHear'>): WiredEvent[] {
    const references = eventsOf(this.analysis, operand);
    if (!references) this.doubt(operand, 'event', reach);
    return (references ?? []).map(({ name, isStoreAction = false, isExternal = false }) => {
      const event = this.event(name);
      event.isStoreAction ||= isStoreAction;
      event.isExternal ||= isExternal;
      return event;
    });
  }

  private targetsOf({ origins }: Operand, seen = new Set<ts.Node>()): Targets {
    const parts = origins.map((origin): Targets => {
      const made = typeof origin === 'string' ? undefined : this.triggers.get(origin);
      if (made) return { triggers: [made], isComplete: true };
      const id = typeof origin === 'string' ? origin : this.analysis.values.text(origin);
      if (id !== undefined || typeof origin === 'string') {
        const triggers = [...this.triggers.values()].filter((trigger) => trigger.id === id);
        return { triggers, isComplete: triggers.length > 0 };
      }
      const inner = seen.has(origin) ? undefined : this.triggerBehind(origin);
      if (!inner) return { triggers: [], isComplete: isNullish(origin) };
      return this.targetsOf(operandOf(this.analysis, inner), new Set(seen).add(origin));
    });
    return {
      triggers: parts.flatMap(({ triggers }) => triggers),
      isComplete: parts.every(({ isComplete }) => isComplete),
    };
  }

  /** The `trigger` of `injectTrigger(trigger)`, `runtime.addTrigger(trigger)` or `trigger.definition`. */
  private triggerBehind(origin: ts.Node): ts.Node | undefined {
    if (ts.isPropertyAccessExpression(origin)) {
      return ['definition', 'id'].includes(origin.name.text) ? origin.expression : undefined;
    }
    if (!ts.isCallExpression(origin)) return undefined;
    const isHandle =
      this.analysis.calleeOf(origin) === 'injectTrigger' ||
      this.analysis.library.memberName(origin.expression, GIVES_HANDLE);
    return isHandle ? origin.arguments[0] : undefined;
  }
}
