import ts from 'typescript';
import { contains, isConst, returnsIn } from '../../tools/analysis/syntax.cjs';
import { type Effect, untrackedBody } from './effect.cjs';
import type { Payload } from './payload.cjs';
import type { Trace } from './trace.cjs';
import { usesOf } from './uses.cjs';

/** Statements in a row that stay in the class, as one action. */
export interface Part {
  /** The statements, or the effect's whole body. */
  readonly code: readonly ts.Node[];
  /** Nothing in the effect runs after it. */
  readonly isLast: boolean;
}

export function wholeBody({ callback: { body } }: Effect): Part[] {
  return [{ code: [body], isLast: true }];
}

/** Finds the smallest parts that need the class, or nothing if they can't be cut out safely. */
export function splitBody(effect: Effect, payload: Payload, trace: Trace): Part[] | undefined {
  const parts: Part[] = [];
  const uses = (...code: ts.Node[]): ReturnType<typeof usesOf> => usesOf(effect, payload, code);
  const declares = (code: ts.Node[], declaration?: ts.Node): boolean =>
    declaration !== undefined && code.some((node) => contains(node, declaration));
  // Neither a `return` nor a `throw` in an action stops the handler.
  const mayLeave = (code: ts.Node[]): boolean =>
    code.some(
      (node) => returnsIn(node).length > 0 || trace.throws.some((at) => contains(node, at)),
    );

  function splitList(list: readonly ts.Node[], endsEffect: boolean): boolean {
    const isLast = (index: number): boolean => {
      const next = list[index + 1];
      return next ? ts.isReturnStatement(next) && !next.expression : endsEffect;
    };
    for (let index = 0; index < list.length; index++) {
      const node = list[index];
      if (!node || !uses(node).needsClass) continue;
      const branches = branchesOf(node);
      if (branches) {
        if (!branches.every((branch) => splitList(branch, isLast(index)))) return false;
        continue;
      }
      const code = gather(list.slice(index));
      index += code.length - 1;
      if ((mayLeave(code) && !isLast(index)) || !takesOnlyConstants(code)) return false;
      parts.push({ code, isLast: isLast(index) });
    }
    return true;
  }

  /** The lists of statements in a block, in `untracked`, or in an `if` whose test can move to the handler. */
  function branchesOf(node: ts.Node): (readonly ts.Node[])[] | undefined {
    if (ts.isBlock(node)) return [node.statements];
    const untracked = untrackedBody(effect, node);
    if (untracked) return [[untracked]];
    if (!ts.isIfStatement(node) || uses(node.expression).needsClass) return undefined;
    return [[node.thenStatement], node.elseStatement ? [node.elseStatement] : []];
  }

  /** The first statement, with those after it that belong to the same action. */
  function gather(list: readonly ts.Node[]): ts.Node[] {
    const code = list.slice(0, 1);
    for (const [index, next] of list.slice(1).entries()) {
      const later = uses(...list.slice(index + 1));
      const joins =
        mayLeave(code) ||
        (uses(next).needsClass && !branchesOf(next)) ||
        later.variables.some(({ declaration }) => declares(code, declaration));
      if (!joins) break;
      code.push(next);
    }
    return code;
  }

  /** An action gets copies of the handler's variables, which is right only for constants. */
  function takesOnlyConstants(code: ts.Node[]): boolean {
    return uses(...code).variables.every(
      ({ declaration }) => !declaration || declares(code, declaration) || isConst(declaration),
    );
  }

  return splitList([effect.callback.body], true) ? parts : undefined;
}
