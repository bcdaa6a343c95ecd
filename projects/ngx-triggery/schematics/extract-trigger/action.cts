import ts from 'typescript';
import { block, braces } from '../source/layout.cjs';
import { capitalize, claimName } from '../source/literals.cjs';
import {
  contains,
  descendants,
  isAssignment,
  nameOf,
  unwrap,
} from '../../tools/analysis/syntax.cjs';
import { RESERVED_ACTIONS } from '../trigger/trigger-source.cjs';
import type { Effect } from './effect.cjs';
import { movedCode, movedStatements, rangeOf } from './moved-code.cjs';
import type { Payload } from './payload.cjs';
import { isSignal } from './signals.cjs';
import type { Part } from './split.cjs';
import type { TypeWriter } from './type-writer.cjs';
import { usesOf } from './uses.cjs';

/** The code for both ends of an action. */
export interface Action {
  readonly part: Part;
  readonly name: string;
  readonly type: string;
  /** What the handler passes. */
  readonly argument: string;
  /** The code of the effect that `argument` takes along, if any. */
  readonly moved: ts.Expression | undefined;
  /** The function that stays in the class. */
  readonly reactor: string;
}

export interface ActionContext {
  readonly effect: Effect;
  readonly payload: Payload;
  readonly types: TypeWriter;
  readonly indent: string;
}

/** Methods whose name says too little without their receiver's. */
const VAGUE_METHODS = ['set', 'update', 'emit', 'next', 'push'];

/** One action for each part. Parts that do the same with their value share a name. */
export function planActions(parts: readonly Part[], context: ActionContext): Action[] {
  const taken = new Set(RESERVED_ACTIONS);
  const actions: Action[] = [];
  for (const part of parts) {
    const moved = soleValueOf(part, context);
    const { parameter, body, type, argument } = moved
      ? passValue(part, moved, context)
      : passVariables(part, context);
    // The braces keep a promise or an Observable from being returned, and so awaited or subscribed.
    const reactor = `(${parameter}) => ${block([body], context.indent)}`;
    const twin = actions.find((other) => other.reactor === reactor && other.type === type);
    const name = twin?.name ?? claimName(suggestName(part, context), taken);
    actions.push({ part, name, type, argument, moved, reactor });
  }
  return actions;
}

type Passing = Pick<Action, 'type' | 'argument'> & { parameter: string; body: string };

/** For `this.toast.show(message)` and `this.title = text`, the handler works out the value. */
function passValue(
  part: Part,
  value: ts.Expression,
  { effect, payload, types }: ActionContext,
): Passing {
  const { checker } = effect;
  const argument = movedCode([value], payload);
  const isName = ts.isIdentifier(value) || payload.replaced.has(value);
  const words = part.code.flatMap((node) => descendants(node, (inner) => inner !== value));
  const parameter =
    isName && argument !== 'undefined'
      ? argument
      : claimName('value', new Set(words.filter(ts.isIdentifier).map(({ text }) => text)));
  const expected = checker.getContextualType(value);
  const isTelling = expected && !(expected.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown));
  const type = isTelling
    ? expected
    : checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(value));
  const statement = movedCode(part.code, payload, [{ ...rangeOf([value]), text: parameter }]);
  const body = part.code.every(ts.isStatement) ? statement : `${statement};`;
  return { type: types.write(type), argument, parameter, body };
}

function passVariables({ code }: Part, { effect, payload, types, indent }: ActionContext): Passing {
  const variables = new Map<string, string>();
  for (const { name, node, declaration } of usesOf(effect, payload, code).variables) {
    const isOwn = declaration && code.some((statement) => contains(statement, declaration));
    if (isOwn || variables.has(name)) continue;
    variables.set(name, types.write(effect.checker.getTypeAtLocation(node)));
  }
  const body = movedStatements(code, payload);
  if (variables.size <= 1) {
    const [name, type] = [...variables][0] ?? ['', 'void'];
    return { type, argument: name, parameter: name, body };
  }
  const object = `{ ${[...variables.keys()].join(', ')} }`;
  const members = [...variables].map(([name, type]) => `${name}: ${type}`);
  return { type: braces(members, ';', indent), argument: object, parameter: object, body };
}

/** The one value of a part that only hands it to the class. */
function soleValueOf(
  { code }: Part,
  { effect, payload }: ActionContext,
): ts.Expression | undefined {
  const [only] = code;
  if (!only || code.length > 1) return undefined;
  const node = ts.isExpressionStatement(only) ? only.expression : only;
  const [target, ...values] = ts.isCallExpression(node)
    ? [node.expression, ...node.arguments]
    : isAssignment(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken
      ? [node.left, node.right]
      : [];
  const [value] = values;
  if (!target || !value || values.length > 1 || ts.isSpreadElement(value)) return undefined;
  const isPlainTarget =
    !ts.isOptionalChain(node) &&
    !descendants(target).some(ts.isCallExpression) &&
    usesOf(effect, payload, [target]).variables.length === 0;
  const canMove =
    !usesOf(effect, payload, [value]).needsClass && !descendants(value).some(ts.isFunctionLike);
  return isPlainTarget && canMove ? value : undefined;
}

/** A name from the first thing that the part does to the class. */
function suggestName({ code }: Part, { effect, payload }: ActionContext): string {
  const word = (node: ts.Expression): string => {
    const inner = unwrap(node);
    const name = ts.isIdentifier(inner) ? inner.text : (nameOf(inner) ?? '');
    return name.startsWith('#') ? name.slice(1) : name;
  };
  const needsClass = (node: ts.Node): boolean => usesOf(effect, payload, [node]).needsClass;
  const isKept = (node: ts.Node): boolean => !payload.replaced.has(node);
  for (const node of code.flatMap((statement) => descendants(statement, isKept)).filter(isKept)) {
    if (isAssignment(node) && needsClass(node.left)) return `set${capitalize(word(node.left))}`;
    if (!ts.isCallExpression(node) || isSignal(effect.checker, node.expression)) continue;
    const callee = unwrap(node.expression);
    const isChained = descendants(callee).some(
      (inner) => ts.isCallExpression(inner) && isKept(inner),
    );
    if (isChained || !needsClass(callee) || word(callee) === '') continue;
    const isVague = VAGUE_METHODS.includes(word(callee)) && ts.isPropertyAccessExpression(callee);
    return isVague ? word(callee) + capitalize(word(callee.expression)) : word(callee);
  }
  return 'apply';
}
