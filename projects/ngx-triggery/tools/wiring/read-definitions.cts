import ts from 'typescript';
import type { Analysis } from '../analysis/analysis.cjs';
import { type Definition, itemsOf, membersOf, schemaMembers } from '../analysis/definitions.cjs';
import { nameOf, quote, withWrappers } from '../analysis/syntax.cjs';
import { operandOf, textsOf } from './operand.cjs';
import { variableOf } from './reach.cjs';
import type { Recorder } from './recorder.cjs';
import { placeOf, type Port, type PortKind, type WiredLane, type WiredTrigger } from './wiring.cjs';

const PORT_FIELDS = [
  ['condition', 'conditions'],
  ['action', 'actions'],
] as const;

export function readTrigger(recorder: Recorder, definition: Definition): void {
  const { analysis, reach } = recorder;
  const { call, form } = definition;
  const idNode = definition.settings.get('id');
  const id = idNode && analysis.values.text(idNode);
  const variable = variableOf(call);
  const isTask = form === 'task';
  const owner = ts.findAncestor(call, ts.isClassDeclaration);
  const trigger: WiredTrigger = {
    isTask,
    hasEvents: itemsOf(analysis, definition, 'events').length > 0,
    id,
    variable: variable ? nameOf(variable) : isTask ? fieldOf(call) : undefined,
    place: placeOf(variable ?? call),
    idPlace: placeOf(idNode && idNode.getSourceFile() === call.getSourceFile() ? idNode : call),
    ports: portsOf(recorder, definition),
    addedBy: [],
    calledBy: [],
    lane: laneOf(recorder, definition),
    isOfView: isTask && !!owner && !!analysis.decoratorOf(owner, 'Component', 'Directive'),
    escapes: () => reach.escapes(call),
    handedOut() {
      const other = reach.takers(call).find((taker) => reach.isOpaque(taker));
      return other && placeOf(other);
    },
  };
  recorder.triggers.set(call, trigger);

  const site = recorder.siteOf(call);
  if (definition.addsItself) trigger.addedBy.push({ ...site, trigger: undefined });
  // Each instance of a task may well have an id of its own.
  if (idNode && id === undefined && !isTask) {
    recorder.doubt(operandOf(analysis, idNode), 'id');
  }
  for (const node of definition.unknown) {
    recorder.doubt({ code: quote(node), place: placeOf(node) }, 'settings', { mayHear: true });
  }
  const textIsActionType = analysis.calleeOf(call) === 'defineStoreTrigger';
  for (const how of ['events', 'cancelOn'] as const) {
    for (const item of itemsOf(analysis, definition, how)) {
      const event = { ...operandOf(analysis, item), textIsActionType };
      const place = event.place.file === site.file ? event.place : trigger.place;
      recorder.hear(event, { ...site, ...place, how });
    }
  }
  if (isGeneric(call)) return;
  for (const member of schemaMembers(analysis, definition, 'events')) {
    const type = analysis.checker.getTypeOfSymbol(member);
    recorder.event(member.name).payloads.push({ place: placeOf(whereIs(member, call)), type });
  }
}

export function readEvent(recorder: Recorder, call: ts.CallExpression): void {
  const { analysis, reach } = recorder;
  const [nameNode, marker] = call.arguments;
  if (!nameNode) return;
  const name = analysis.values.text(nameNode);
  if (name === undefined) return recorder.doubt(operandOf(analysis, nameNode), 'event name');

  const place = placeOf(call);
  const event = recorder.event(name);
  event.definitions.push({
    place,
    handedTo() {
      const [other] = reach.takers(call);
      return other && placeOf(other);
    },
  });
  const written = marker && typedCall(analysis, marker)?.typeArguments?.[0];
  if (!marker) event.payloads.push({ place, type: analysis.checker.getVoidType() });
  else if (written && !isGeneric(written)) {
    event.payloads.push({ place, type: analysis.checker.getTypeFromTypeNode(written) });
  }
}

export function readLane({ analysis, lanes }: Recorder, call: ts.CallExpression): void {
  const callee = analysis.calleeOf(call);
  const isOutbox = callee === 'defineOutbox';
  if (!isOutbox && callee !== 'defineLane') return;
  const [nameNode] = isOutbox ? call.arguments : [];
  const variable = variableOf(call);
  const name =
    (nameNode && analysis.values.text(nameNode)) ?? (variable ? nameOf(variable) : fieldOf(call));
  lanes.set(call, { isOutbox, name, place: placeOf(call) });
}

function laneOf(recorder: Recorder, { settings }: Definition): WiredLane | undefined {
  const setting = settings.get('lane');
  if (!setting) return undefined;
  const operand = operandOf(recorder.analysis, setting);
  const lanes = operand.origins.map((origin) => recorder.lanes.get(origin as ts.Node));
  const hasOutbox = [...recorder.lanes.values()].some(({ isOutbox }) => isOutbox);
  // Only an outbox has findings of its own.
  if (hasOutbox && lanes.includes(undefined)) recorder.doubt(operand, 'lane');
  return lanes.find((lane) => lane?.isOutbox) ?? lanes[0];
}

/** `Class.field`, if the value of this call is given to one. */
function fieldOf(call: ts.Node): string | undefined {
  const { parent: field } = withWrappers(call);
  if (!ts.isPropertyDeclaration(field)) return undefined;
  return [nameOf(field.parent), field.name.getText()].filter(Boolean).join('.');
}

function portsOf(recorder: Recorder, definition: Definition): Port[] {
  const { analysis } = recorder;
  const { call, form } = definition;
  const required = itemsOf(analysis, definition, 'required').flatMap((item) => {
    const operand = operandOf(analysis, item);
    const names = textsOf(analysis, operand);
    if (!names) recorder.doubt(operand, 'condition');
    return names ?? [];
  });
  const ports = new Map<string, Port>();
  const declare = (kind: PortKind, name: string, node: ts.Node, need: Port['need']): void => {
    const isRequired = need === 'optional' && kind === 'condition' && required.includes(name);
    const place = placeOf(node.getSourceFile() === call.getSourceFile() ? node : call);
    const port = { kind, name, place, need: isRequired ? 'required' : need, owners: [] };
    ports.set(`${kind} ${name}`, port);
  };

  for (const [kind, field] of PORT_FIELDS) {
    const { known, unknown } = membersOf(analysis, definition, field);
    for (const node of unknown) recorder.doubt(operandOf(analysis, node), `${kind}s`);
    // What can't be followed may hold a function for any port of the schema.
    const fallback = unknown.length + definition.unknown.length > 0 ? 'own' : 'optional';

    if (form === 'schema' && kind === 'condition') {
      for (const name of required) declare(kind, name, call, fallback);
    }
    for (const member of schemaMembers(analysis, definition, field)) {
      declare(kind, member.name, whereIs(member, call), fallback);
    }
    for (const [name, member] of known) {
      declare(kind, name, member, typedCall(analysis, member) ? 'typed' : 'own');
    }
  }
  return [...ports.values()];
}

function typedCall(analysis: Analysis, node: ts.Node): ts.CallExpression | undefined {
  const origin = analysis.values.only(node);
  return analysis.calleeOf(origin) === 'typed' ? (origin as ts.CallExpression) : undefined;
}

/** A schema's member where it is in the trigger's own file. Many triggers may share one elsewhere. */
function whereIs(member: ts.Symbol, call: ts.Node): ts.Node {
  return member.declarations?.find((node) => node.getSourceFile() === call.getSourceFile()) ?? call;
}

/** Inside a generic function or class, a type is not yet what it will be. */
function isGeneric(node: ts.Node): boolean {
  const hasParameters = (outer: ts.Node): boolean =>
    (ts.isFunctionLike(outer) || ts.isClassLike(outer)) && outer.typeParameters !== undefined;
  return ts.findAncestor(node, hasParameters) !== undefined;
}
