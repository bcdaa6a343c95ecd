// What the compiler can tell about signals and the order in which code reads them.
import ts from 'typescript';
import { bindingOf, declarationsOf, importedName } from '../../tools/analysis/symbols.cjs';
import {
  contains,
  descendants,
  initializerOf,
  isThis,
  methodCall,
  nameOf,
  unwrap,
} from '../../tools/analysis/syntax.cjs';
import type { Effect } from './effect.cjs';

const { AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken } = ts.SyntaxKind;
const SHORT_CIRCUITS = [
  AmpersandAmpersandToken,
  BarBarToken,
  QuestionQuestionToken,
  ts.SyntaxKind.AmpersandAmpersandEqualsToken,
  ts.SyntaxKind.BarBarEqualsToken,
  ts.SyntaxKind.QuestionQuestionEqualsToken,
];

export function isSignal(checker: ts.TypeChecker, node: ts.Expression): boolean {
  const type = checker.getNonNullableType(checker.getTypeAtLocation(node));
  // Every signal has a property keyed by Angular's SIGNAL symbol.
  return type.getApparentProperties().some(({ name }) => name.startsWith('__@SIGNAL@'));
}

/** The signal that this call changes with `set` or `update`. */
export function writtenSignal(checker: ts.TypeChecker, node: ts.Node): ts.Expression | undefined {
  const { receiver, name = '' } = methodCall(node) ?? {};
  const writes = receiver && ['set', 'update'].includes(name) && isSignal(checker, receiver);
  return writes ? receiver : undefined;
}

/** The Angular function that made this signal, such as `signal`, `input` or `computed`. */
export function signalKind(checker: ts.TypeChecker, signal: ts.Expression): string | undefined {
  const [declaration] = declarationsOf(checker, unwrap(signal));
  const made = declaration && initializerOf(declaration);
  if (!made || !ts.isCallExpression(made)) return undefined;
  const { expression: callee } = made;
  const isRequired = ts.isPropertyAccessExpression(callee) && nameOf(callee) === 'required';
  return importedName(checker, isRequired ? callee.expression : callee, '@angular/core');
}

/**
 * The steps of a signal's path, as in `this`, `store`, `count`. There is a path only where it means
 * the same at the top of the effect, which rules out the effect's own variables and `?.`.
 */
export function pathOf(effect: Effect, expression: ts.Expression): ts.Expression[] | undefined {
  const node = unwrap(expression);
  if (isThis(node)) return [node];
  if (ts.isIdentifier(node)) {
    const declaration = bindingOf(effect.checker, node);
    return declaration && !contains(effect.callback, declaration) ? [node] : undefined;
  }
  const isStep =
    ts.isPropertyAccessExpression(node) ||
    (ts.isCallExpression(node) && isSignal(effect.checker, node.expression));
  const before = isStep && !ts.isOptionalChain(node) && pathOf(effect, node.expression);
  return before ? [...before, node] : undefined;
}

/** The same text for two paths to the same signal. */
export function keyOf(path: readonly ts.Expression[]): string {
  return path
    .map((step) => (ts.isCallExpression(step) ? '()' : (nameOf(step) ?? step.getText())))
    .join('.');
}

/** Whether this code is in a function that may run later, or not at all. */
export function isInCallback({ checker, callback }: Effect, node: ts.Node): boolean {
  const owner = ts.findAncestor(
    node,
    (outer) =>
      (ts.isFunctionLike(outer) && !writtenSignal(checker, outer.parent)) || ts.isClassLike(outer),
  );
  return owner !== callback;
}

/** Whether every run of the effect evaluates this node. */
export function alwaysRuns(effect: Effect, node: ts.Node): boolean {
  if (isInCallback(effect, node)) return false;
  for (let child = node; child !== effect.callback; child = child.parent) {
    if (maySkip(child.parent, child)) return false;
  }
  return true;
}

function maySkip(parent: ts.Node, child: ts.Node): boolean {
  if (ts.isBlock(parent)) {
    return parent.statements.some((statement) => statement.end <= child.pos && mayLeave(statement));
  }
  if (ts.isBinaryExpression(parent)) {
    return child === parent.right && SHORT_CIRCUITS.includes(parent.operatorToken.kind);
  }
  if (ts.isConditionalExpression(parent)) return child !== parent.condition;
  if (
    ts.isIfStatement(parent) ||
    ts.isSwitchStatement(parent) ||
    ts.isForOfStatement(parent) ||
    ts.isForInStatement(parent) ||
    ts.isOptionalChain(parent)
  ) {
    return child !== parent.expression;
  }
  return (
    ts.isIterationStatement(parent, false) ||
    ts.isTryStatement(parent) ||
    ts.isLabeledStatement(parent) ||
    ts.isBindingElement(parent) ||
    ts.isParameter(parent)
  );
}

function mayLeave(statement: ts.Statement): boolean {
  return descendants(statement, (node) => !ts.isFunctionLike(node)).some(
    (node) => ts.isReturnStatement(node) || ts.isThrowStatement(node),
  );
}
