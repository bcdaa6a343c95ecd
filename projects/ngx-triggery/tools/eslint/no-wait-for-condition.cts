import ts from 'typescript';
import { bindingOf } from '../analysis/symbols.cjs';
import { descendants, hasBody, isNullish, quote, resultsOf, unwrap } from '../analysis/syntax.cjs';
import { isGlobal, ownNodes } from '../analysis/trigger-code.cjs';
import { type Handler, handlersIn } from './handler.cjs';
import { exitsOf, isLoop, type Loop, partsOf } from './loops.cjs';
import { defineRule } from './rule.cjs';

export const noWaitForCondition = defineRule(
  {
    description: 'Disallow waiting for a condition to change, which it never does within a run',
    messages: {
      fixed:
        'A run reads each condition once, so {{ code }} never changes while it waits. Read the signal behind the condition, as in waitUntil(() => inject(Network).online(), signal).',
    },
  },
  ({ analysis, definitions }) =>
    handlersIn(analysis, definitions).flatMap((handler) =>
      descendants(handler.code.body)
        .flatMap((node) => (isLoop(node) ? inLoop(handler, node) : inWaitUntil(handler, node)))
        .map((node) => ({ node, messageId: 'fixed', data: { code: quote(node) } })),
    ),
);

/** A loop that works, and has another way to end, may well use a condition as a setting. */
function inLoop(handler: Handler, loop: Loop): ts.Node[] {
  const { analysis } = handler;
  const exits = exitsOf(handler, loop);
  const fixed = exits.filter((exit) => testsCondition(handler, exit));
  const isPause = (call: ts.CallExpression): boolean =>
    analysis.calleeOf(call) === 'sleep' ||
    isGlobal(analysis, call.expression, 'setTimeout') ||
    fixed.includes(call);
  const onlyPauses = descendants(loop).filter(ts.isCallExpression).every(isPause);
  const waits = ownNodes(loop.statement).some(ts.isAwaitExpression);
  return waits && (onlyPauses || fixed.length === exits.length) ? fixed : [];
}

function inWaitUntil(handler: Handler, node: ts.Node): ts.Node[] {
  const { analysis } = handler;
  if (!ts.isCallExpression(node) || analysis.calleeOf(node) !== 'waitUntil') return [];
  const read = node.arguments[0] && analysis.values.only(node.arguments[0]);
  const parts = read && hasBody(read) ? resultsOf(read).flatMap(partsOf) : [];
  return parts.every((part) => testsCondition(handler, part)) ? parts : [];
}

/** A member of a condition's value doesn't count, since that object may change. */
function testsCondition(handler: Handler, node: ts.Node): boolean {
  if (!ts.isCallExpression(node)) {
    return testsValue(handler, node, (value) => {
      const path = handler.pathOf(value);
      return path?.length === 2 && path[0] === 'conditions';
    });
  }
  const test = handler.reads(node.expression, 'check.is') && node.arguments[1];
  if (!test || !hasBody(test)) return false;
  const isValue = (value: ts.Node): boolean =>
    ts.isIdentifier(value) && bindingOf(handler.analysis.checker, value) === test.parameters[0];
  return resultsOf(test)
    .flatMap(partsOf)
    .every((part) => testsValue(handler, part, isValue));
}

/** Whether this is such a value, or compares one with a constant. */
function testsValue(handler: Handler, node: ts.Node, isValue: (node: ts.Node) => boolean): boolean {
  if (!ts.isBinaryExpression(node)) return isValue(node);
  const sides = [node.left, node.right].map(unwrap);
  return sides.some(isValue) && sides.every((side) => isValue(side) || isConstant(handler, side));
}

function isConstant({ analysis }: Handler, node: ts.Expression): boolean {
  const isBoolean = [ts.SyntaxKind.TrueKeyword, ts.SyntaxKind.FalseKeyword].includes(node.kind);
  // Without types, only its spelling tells an imported constant or an enum's member.
  const isNamedSo = /^([A-Z]\w*\.[A-Z]\w*|[A-Z_\d]+)$/.test(node.getText());
  return isBoolean || isNamedSo || isNullish(node) || analysis.values.text(node) !== undefined;
}
