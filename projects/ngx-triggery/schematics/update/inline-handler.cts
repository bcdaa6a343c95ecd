// Gives the handler of an inline trigger a task's parameters: `({ event, fire })` becomes `(payload, { fire })`.
import ts from 'typescript';
import {
  descendants,
  type Edit,
  type FunctionWithBody,
  isThis,
  quote,
  variablesIn,
} from '../../tools/analysis/syntax.cjs';
import { claimName } from '../source/literals.cjs';

/** What a task's context has in common with a trigger's. */
const KEPT = ['signal', 'fire', 'meta'];

/** How a handler takes its context apart. */
export interface ContextUse {
  /** What to call the payload, if it is read: a name or a pattern. */
  readonly payload: string | undefined;
  /** The second parameter, if it needs one. */
  readonly context: string | undefined;
  /** The expressions that read the payload, and those that read `fire`. */
  readonly payloadReads: readonly ts.Node[];
  readonly fireReads: readonly ts.Node[];
}

/** What the handler uses of its context, or in words, why a task's can't serve it. */
export function contextUseOf(handler: FunctionWithBody): ContextUse | string {
  const [parameter, another] = handler.parameters;
  if (handler.asteriskToken) return 'its handler is a generator';
  if (!ts.isArrowFunction(handler) && descendants(handler.body).some(isOwnToCall)) {
    return 'its handler is no arrow function, and reads `this` or `arguments`';
  }
  if (!parameter)
    return { payload: undefined, context: undefined, payloadReads: [], fireReads: [] };
  const { name, type, initializer, dotDotDotToken } = parameter;
  if (another || type || initializer || dotDotDotToken || ts.isArrayBindingPattern(name)) {
    return `its handler takes ${quote(another ?? parameter)}`;
  }
  return ts.isIdentifier(name) ? ofWhole(handler, name) : ofPattern(handler, name);
}

/** The edits that make it an arrow function, if it is a method, with these parameters. */
export function handlerEdits(
  handler: FunctionWithBody,
  { payload, context, payloadReads }: ContextUse,
  payloadType: string | undefined,
): Edit[] {
  const edits = payloadReads.map((read) => replacement(read, payload ?? ''));
  const [parameter] = handler.parameters;
  if (parameter) {
    const first = payload ? `${payload}: ${payloadType}` : context && '_';
    const list = [first, context].filter(Boolean).join(', ');
    const isBare = !handler.getChildren().some(({ kind }) => kind === ts.SyntaxKind.OpenParenToken);
    const end = handler.parameters.hasTrailingComma ? handler.parameters.end : parameter.end;
    edits.push({ start: parameter.getStart(), end, text: isBare ? `(${list})` : list });
  }
  if (ts.isMethodDeclaration(handler)) {
    const start = handler.body.getStart();
    edits.push(replacement(handler.name, ''), { start, end: start, text: '=> ' });
  }
  return edits;
}

/** `(run) => run.event.payload`. */
function ofWhole(handler: FunctionWithBody, name: ts.Identifier): ContextUse | string {
  const uses = usesOf(handler, name);
  const payloadReads = uses.flatMap((use) => readOf(readOf(use, 'event'), 'payload') ?? []);
  const others = uses.filter((use) => !payloadReads.includes(use.parent.parent));
  const unfit = others.find((use) => !KEPT.some((member) => readOf(use, member)));
  if (unfit) return needs(unfit);
  return {
    payload: payloadReads.length > 0 ? payloadNameIn(handler) : undefined,
    context: others.length > 0 ? name.text : undefined,
    payloadReads,
    fireReads: others.flatMap((use) => readOf(use, 'fire') ?? []),
  };
}

/** `({ event, signal }) => event.payload`, or `({ event: { payload } }) => payload`. */
function ofPattern(
  handler: FunctionWithBody,
  pattern: ts.ObjectBindingPattern,
): ContextUse | string {
  const { elements } = pattern;
  const event = elements.find((element) => keyOf(element) === 'event');
  const kept = elements.filter((element) => element !== event);
  const unfit = kept.find((element) => !KEPT.includes(keyOf(element) ?? ''));
  if (unfit) return needs(unfit);
  const fire = kept.find((element) => keyOf(element) === 'fire')?.name;
  const rest = {
    context: kept.length > 0 ? `{ ${kept.map((it) => it.getText()).join(', ')} }` : undefined,
    fireReads: fire && ts.isIdentifier(fire) ? usesOf(handler, fire) : [],
  };

  const name = event?.name;
  if (name && !ts.isIdentifier(name)) {
    const [first, second] = name.elements;
    if (!first || second || !ts.isBindingElement(first) || keyOf(first) !== 'payload')
      return needs(event);
    return { ...rest, payload: first.name.getText(), payloadReads: [] };
  }
  const uses = name ? usesOf(handler, name) : [];
  const other = uses.find((use) => !readOf(use, 'payload'));
  if (other) return needs(other);
  const payload = uses.length > 0 ? payloadNameIn(handler) : undefined;
  return { ...rest, payload, payloadReads: uses.map(({ parent }) => parent) };
}

/** By spelling. A namesake inside the handler is a use that fits nothing, so the handler is left alone. */
function usesOf(handler: FunctionWithBody, name: ts.Identifier): ts.Identifier[] {
  return variablesIn(handler).filter((other) => other !== name && other.text === name.text);
}

/** The expression `owner.member`, if that is where the owner stands. */
function readOf(owner: ts.Node | undefined, member: string): ts.Node | undefined {
  const read = owner?.parent;
  return read && ts.isPropertyAccessExpression(read) && read.name.text === member
    ? read
    : undefined;
}

/** The member that an element takes, unless it takes the rest or has a default. */
function keyOf({
  propertyName,
  name,
  dotDotDotToken,
  initializer,
}: ts.BindingElement): string | undefined {
  return dotDotDotToken || initializer ? undefined : (propertyName ?? name).getText();
}

function payloadNameIn(handler: FunctionWithBody): string {
  return claimName('payload', new Set(variablesIn(handler).map(({ text }) => text)));
}

function needs(use: ts.Node): string {
  const shown = ts.isPropertyAccessExpression(use.parent) ? use.parent : use;
  return `its handler needs ${quote(shown)}`;
}

function isOwnToCall(node: ts.Node): boolean {
  return isThis(node) || (ts.isIdentifier(node) && node.text === 'arguments');
}

function replacement(node: ts.Node, text: string): Edit {
  return { start: node.getStart(), end: node.end, text };
}
