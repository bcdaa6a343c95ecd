import ts from 'typescript';
import { contains, unwrap } from '../analysis/syntax.cjs';
import { ownNodes } from '../analysis/trigger-code.cjs';
import type { Handler } from './handler.cjs';

export type Loop = ts.WhileStatement | ts.DoStatement | ts.ForStatement;

export function isLoop(node: ts.Node): node is Loop {
  return ts.isWhileStatement(node) || ts.isDoStatement(node) || ts.isForStatement(node);
}

/**
 * What can end a loop, apart from the run's abort: the parts of its test, and those of the `if`
 * around each statement that leaves it. Such a statement with no `if` stands for itself.
 */
export function exitsOf(handler: Handler, loop: Loop): ts.Node[] {
  const test = ts.isForStatement(loop) ? loop.condition : loop.expression;
  const guards = ownNodes(loop.statement)
    .filter((node) => leaves(loop, node))
    .flatMap((node): ts.Node[] => {
      const guard = ts.findAncestor(node, ts.isIfStatement);
      const isGuarded = guard && contains(loop, guard) && contains(guard.thenStatement, node);
      return isGuarded ? partsOf(guard.expression) : [node];
    });
  return [...(test ? partsOf(test) : []), ...guards].filter(
    (exit) => exit.kind !== ts.SyntaxKind.TrueKeyword && !handler.reads(exit, 'signal.aborted'),
  );
}

/** The operands of a test's `!`, `&&` and `||`. */
export function partsOf(test: ts.Expression): ts.Expression[] {
  const node = unwrap(test);
  if (isNegation(node)) return partsOf(node.operand);
  const { AmpersandAmpersandToken: and, BarBarToken: or } = ts.SyntaxKind;
  const isJoined = ts.isBinaryExpression(node) && [and, or].includes(node.operatorToken.kind);
  return isJoined ? [node.left, node.right].flatMap(partsOf) : [node];
}

export function isNegation(node: ts.Node): node is ts.PrefixUnaryExpression {
  return ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken;
}

function leaves(loop: ts.Node, node: ts.Node): boolean {
  if (ts.isReturnStatement(node) || ts.isThrowStatement(node)) return true;
  if (!ts.isBreakOrContinueStatement(node)) return false;
  if (node.label) return true;
  const isTarget = (outer: ts.Node): boolean =>
    ts.isIterationStatement(outer, false) || ts.isSwitchStatement(outer);
  return ts.isBreakStatement(node) && ts.findAncestor(node, isTarget) === loop;
}
