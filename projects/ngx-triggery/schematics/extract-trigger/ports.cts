import ts from 'typescript';
import { contains, descendants, isConst } from '../../tools/analysis/syntax.cjs';
import { deedOf } from './action.cjs';
import { type Effect, untrackedBody } from './effect.cjs';
import type { Payload } from './payload.cjs';
import type { Part } from './split.cjs';
import type { Trace } from './trace.cjs';
import { usesOf } from './uses.cjs';

/** The statements of the handler that call a service, each of which becomes an action with a body. */
export function findPorts(
  effect: Effect,
  payload: Payload,
  trace: Trace,
  inClass: readonly Part[],
): Part[] {
  const kept = inClass.flatMap(({ code }) => code);

  function search(node: ts.Node, isLast: boolean): Part[] {
    if (kept.includes(node) || payload.dropped.has(node)) return [];
    const untracked = untrackedBody(effect, node);
    if (untracked) return search(untracked, isLast);
    if (ts.isIfStatement(node)) {
      const branches = [node.thenStatement, node.elseStatement];
      return branches.flatMap((branch) => (branch ? search(branch, isLast) : []));
    }
    if (ts.isBlock(node)) {
      return node.statements.flatMap((statement, index) => {
        const next = node.statements[index + 1];
        return search(statement, next ? ts.isReturnStatement(next) : isLast);
      });
    }
    // A failed action doesn't stop the handler, as a `throw` is meant to.
    const mustStop = !isLast && trace.throws.some((at) => contains(node, at));
    return isServiceCall(node) && !mustStop ? [{ code: [node], isLast }] : [];
  }

  function isServiceCall(node: ts.Node): boolean {
    const call = deedOf({ code: [node] });
    if (!call || !ts.isCallExpression(call) || payload.replaced.has(call)) return false;
    let root: ts.Expression = call.expression;
    while (ts.isPropertyAccessExpression(root) && !effect.owner.services.has(root)) {
      root = root.expression;
    }
    const { variables } = usesOf(effect, payload, [call]);
    // A port gets copies of the handler's variables, and its callbacks would be past `inject`.
    const canCopy = variables.every(({ declaration }) => !declaration || isConst(declaration));
    return effect.owner.services.has(root) && canCopy && !descendants(call).some(ts.isFunctionLike);
  }

  return search(effect.callback.body, true);
}
