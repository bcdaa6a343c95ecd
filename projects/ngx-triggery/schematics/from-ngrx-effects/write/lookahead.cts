// What the steps still to come tell about a value: whether it is needed, and what to call it.
import ts from 'typescript';
import { lastNameOf, unwrap } from '../../../tools/analysis/syntax.cjs';
import { usesOf } from '../read/code.cjs';
import type { Step, StoreRead } from '../read/operators.cjs';
import { bindingsIn } from './scope.cjs';

/** Whether the value that reaches these steps is looked at, or leaves them as the result. */
export function isUsed(
  checker: ts.TypeChecker,
  steps: readonly Step[],
  isResultUsed: boolean,
): boolean {
  for (const { kind, callback } of steps) {
    const variables = callback?.parameter ? bindingsIn(callback.parameter.name) : [];
    const isRead = (name: ts.Identifier): boolean =>
      !!callback && usesOf(checker, name.parent as ts.NamedDeclaration, callback.body).length > 0;
    if (callback?.isReference || variables.some(isRead)) return true;
    if (kind === 'map' || kind === 'flatten') return false;
  }
  return isResultUsed;
}

export function nameFor(later: readonly Step[]): string {
  const next = later.find(({ callback }) => callback?.parameter && !callback.borrowed);
  const name = next?.callback?.parameter?.name;
  return name && ts.isIdentifier(name) ? name.text : 'value';
}

/** `selectUser` and `getUser` give `user`. */
export function conditionName({ selector }: StoreRead): string {
  const node = selector && unwrap(ts.isCallExpression(selector) ? selector.expression : selector);
  const name = node && lastNameOf(node);
  if (!name || !ts.isIdentifier(name)) return 'state';
  return name.text.replace(/^(?:select|get)([A-Z])/, (_, first: string) => first.toLowerCase());
}
