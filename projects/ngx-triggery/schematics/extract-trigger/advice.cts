import ts from 'typescript';
import { localSymbol } from '../../tools/analysis/symbols.cjs';
import {
  contains,
  descendants,
  isAssignment,
  isThis,
  nameOf,
  unwrap,
} from '../../tools/analysis/syntax.cjs';
import { deedOf, type Action } from './action.cjs';
import { untrackedBody, type Effect } from './effect.cjs';
import type { Payload } from './payload.cjs';
import { isSignal, writtenSignal } from './signals.cjs';

/** Why a trigger is no gain over this effect, if it isn't. A trigger is for work that leaves a class. */
export function adviceOn(
  effect: Effect,
  payload: Payload,
  actions: readonly Action[],
): string | undefined {
  const { checker, callback, owner } = effect;
  const inClass = actions.filter(({ home }) => home !== 'port');
  if (inClass.length === 0) return undefined;
  const name = nameOf(owner.declaration) ?? 'its class';
  const kept = inClass.flatMap(({ part }) => part.code);
  const leavesClass = descendants(callback.body)
    .filter(ts.isExpressionStatement)
    .filter((statement) => !payload.dropped.has(statement) && !untrackedBody(effect, statement))
    .some((statement) => !kept.some((code) => contains(code, statement)));

  const setsSignal = ({ part }: Action): boolean => {
    const deed = deedOf(part);
    return deed !== undefined && writtenSignal(checker, deed) !== undefined;
  };
  if (!leavesClass && inClass.every(setsSignal)) {
    return `it only sets signals of ${name} from other signals. A computed() or a linkedSignal() may replace it.`;
  }
  if (!leavesClass) return `all its work stays in ${name}, so a trigger only adds a detour.`;
  if (inClass.some(({ home }) => home === 'callback')) {
    return `part of its work belongs to each instance of ${name}, which has to send that along with the event.`;
  }
  return undefined;
}

/** For an effect that can't be moved: whether mending that would be wasted work. */
export function concernsOnlyItsClass(effect: Effect): boolean {
  const { checker, callback, owner } = effect;
  const { body } = callback;
  const deeds = descendants(body)
    .filter(ts.isExpressionStatement)
    .map(({ expression }) => expression)
    .concat(ts.isBlock(body) ? [] : body)
    .map((deed) => untrackedBody(effect, deed) ?? deed)
    .filter(ts.isExpression)
    .filter((deed) => !ts.isCallExpression(deed) || !isSignal(checker, deed.expression));

  const isOwn = (expression: ts.Expression): boolean => {
    const node = unwrap(expression);
    if (owner.services.has(node)) return false;
    if (isAssignment(node)) return isOwn(node.left);
    if (
      ts.isVoidExpression(node) ||
      ts.isCallExpression(node) ||
      ts.isPropertyAccessExpression(node)
    ) {
      return isOwn(node.expression);
    }
    if (!ts.isIdentifier(node)) return isThis(node);
    const declaration = localSymbol(checker, node)?.valueDeclaration;
    return declaration !== undefined && contains(owner.declaration, declaration);
  };
  return deeds.length > 0 && deeds.every(isOwn);
}
