import ts from 'typescript';
import {
  contains,
  descendants,
  isAssignment,
  isVariable,
  methodCall,
  type Edit,
} from '../../tools/analysis/syntax.cjs';
import { isUnknown } from '../../tools/analysis/types.cjs';
import { block, braces } from '../source/layout.cjs';
import { claimName } from '../source/literals.cjs';
import type { Effect } from './effect.cjs';
import { movedCode, movedStatements, rangeOf } from './moved-code.cjs';
import { actionName, parameterName } from './names.cjs';
import type { Payload } from './payload.cjs';
import type { Part } from './split.cjs';
import type { TypeWriter } from '../source/type-writer.cjs';
import { withoutUntracked } from './untracked.cjs';
import { usesOf } from './uses.cjs';

/**
 * Where an action's code lives. A `port` is a function in the trigger, and a `reactor` is one that the
 * class gives with `injectAction`. A class with many instances sends a `callback` in the payload,
 * since an action has only one owner.
 */
export type Home = 'port' | 'reactor' | 'callback';

/** The code for both ends of an action. */
export interface Action {
  readonly part: Part;
  readonly home: Home;
  readonly name: string;
  /** Its type, as a function's. */
  readonly type: string;
  /** What the handler passes. */
  readonly argument: string;
  /** The code of the effect that `argument` takes along, if any. */
  readonly moved: ts.Expression | undefined;
  readonly code: string;
}

export interface ActionContext {
  readonly effect: Effect;
  readonly payload: Payload;
  readonly types: TypeWriter;
  readonly indent: string;
  /** The names in use. Those of new actions join them. */
  readonly taken: Set<string>;
}

/** One action for each part. Parts that do the same with their value share a name. */
export function planActions(parts: readonly Part[], home: Home, context: ActionContext): Action[] {
  const actions: Action[] = [];
  for (const part of parts) {
    const moved = soleValueOf(part, context);
    const values = moved ? [valueOf(part, moved, context)] : variablesOf(part, context);
    const names = values.map(({ name }) => name).join(', ');
    const typed = values.map(({ name, type }) => `${name}: ${type}`);
    // An action takes one argument, but a callback as many as it likes.
    const isBundled = values.length > 1 && home !== 'callback';
    const bundle = braces(typed, ';', context.indent);
    const parameters = isBundled ? `{ ${names} }: ${bundle}` : typed.join(', ');
    const type = `(${isBundled ? `payload: ${bundle}` : parameters}) => void`;
    const untyped = isBundled ? `{ ${names} }` : names;

    const edits = [
      ...(moved ? [{ ...rangeOf([moved]), text: names }] : []),
      ...(home === 'port' ? injections(context.effect) : []),
    ];
    const code = `(${home === 'port' ? parameters : untyped}) => ${bodyOf(part, edits, context)}`;
    const twin = actions.find((other) => other.code === code && other.type === type);
    const name = twin?.name ?? claimName(actionName(part.code), context.taken);
    const argument = moved ? movedCode([moved], context.payload) : untyped;
    actions.push({ part, home, name, type, argument, moved, code });
  }
  return actions;
}

/** The edits that put `inject(Service)` in place of each `this.service`. */
function injections({ owner }: Effect): Edit[] {
  return [...owner.services].map(([node, { token }]) => ({
    ...rangeOf([node]),
    text: `inject(${token})`,
  }));
}

/** The expression of a part that is just one. */
export function deedOf({ code }: Pick<Part, 'code'>): ts.Expression | undefined {
  const [only] = code;
  if (!only || code.length > 1) return undefined;
  const deed = ts.isExpressionStatement(only) ? only.expression : only;
  if (ts.isVoidExpression(deed)) return deed.expression;
  return ts.isExpression(deed) ? deed : undefined;
}

function bodyOf(part: Part, edits: Edit[], { effect, payload, indent }: ActionContext): string {
  const deed = deedOf(part);
  const result = deed && effect.checker.getTypeAtLocation(deed);
  // Braces keep a promise or an Observable from being returned, and so awaited or subscribed to.
  if (deed && result && result.flags & ts.TypeFlags.Void) return movedCode([deed], payload, edits);
  return block([withoutUntracked(movedStatements(part.code, payload, edits))], indent);
}

interface Passed {
  readonly name: string;
  readonly type: string;
}

/** For `this.toast.show(message)` and `this.title = text`, the handler works out the value. */
function valueOf(part: Part, value: ts.Expression, { effect, types }: ActionContext): Passed {
  const { checker } = effect;
  const used = part.code
    .flatMap((node) => descendants(node, (inner) => inner !== value))
    .filter((node) => node !== value && isVariable(node));
  const wanted = parameterName(checker, value.parent) || 'value';
  const expected = checker.getContextualType(value);
  const isTelling = expected && !isUnknown(expected);
  const actual = checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(value));
  return {
    name: claimName(wanted, new Set(used.map((node) => node.getText()))),
    type: types.write(isTelling ? expected : actual),
  };
}

function variablesOf({ code }: Part, { effect, payload, types }: ActionContext): Passed[] {
  const variables = new Map<string, string>();
  for (const { name, node, declaration } of usesOf(effect, payload, code).variables) {
    const isOwn = declaration && code.some((statement) => contains(statement, declaration));
    if (isOwn || variables.has(name)) continue;
    variables.set(name, types.write(effect.checker.getTypeAtLocation(node)));
  }
  return [...variables].map(([name, type]) => ({ name, type }));
}

/** The one value of a part that only hands it on. */
function soleValueOf(part: Part, { effect, payload }: ActionContext): ts.Expression | undefined {
  const node = deedOf(part);
  // What is dispatched is what names the action, so it stays with the dispatch.
  if (!node || methodCall(node)?.name === 'dispatch') return undefined;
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
  const staysBehind = (inner: ts.Node): boolean =>
    ts.isFunctionLike(inner) || effect.owner.services.has(inner);
  const inside = descendants(value, (inner) => !payload.replaced.has(inner));
  const canMove = !usesOf(effect, payload, [value]).needsClass && !inside.some(staysBehind);
  return isPlainTarget && canMove ? value : undefined;
}
