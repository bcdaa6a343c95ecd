import ts from 'typescript';
import { bindingOf, declarationsOf } from '../../../tools/analysis/symbols.cjs';
import { descendants, isConst, variablesIn } from '../../../tools/analysis/syntax.cjs';
import { onlyResult, thisIn } from '../read/code.cjs';
import { dependencyAt } from '../read/dependencies.cjs';
import { isAssignedTo, isConstantField, memberAt } from '../read/members.cjs';
import type { Callback } from '../read/operators.cjs';

/** Whether a function gives the same whenever it is called, and does nothing else. */
export function isPure(checker: ts.TypeChecker, callback: Callback): boolean {
  const result = callback.isReference ? undefined : onlyResult(callback.body);
  if (!result || descendants(result).some(mayAct)) return false;
  const isSteady = (name: ts.Identifier): boolean =>
    isParameterOf(checker, callback, name) ||
    !!callback.borrowed?.has(bindingOf(checker, name) ?? name) ||
    isConstant(checker, name);
  return (
    variablesIn(result).every(isSteady) &&
    thisIn(result).every(({ parent }) => isConstantField(memberAt(checker, parent) ?? parent))
  );
}

export function usesServices(checker: ts.TypeChecker, code: ts.Node): boolean {
  return thisIn(code).length > 0 || variablesIn(code).some((name) => dependencyAt(checker, name));
}

/** Whether a selector is the same for every action, so that it can be made once. */
export function isFixedSelector(
  checker: ts.TypeChecker,
  selector: ts.Expression,
  callback: Callback | undefined,
): boolean {
  const names = variablesIn(selector);
  if (usesServices(checker, selector)) return false;
  if (callback && names.some((name) => isParameterOf(checker, callback, name))) return false;
  if (!ts.isCallExpression(selector)) return true;
  return selector.arguments.every(
    (argument) =>
      !descendants(argument).some(mayAct) &&
      variablesIn(argument).every((name) => isConstant(checker, name)),
  );
}

export function isParameterOf(
  checker: ts.TypeChecker,
  { parameter }: Callback,
  name: ts.Identifier,
): boolean {
  return !!parameter && !!ts.findAncestor(bindingOf(checker, name), (node) => node === parameter);
}

function isConstant(checker: ts.TypeChecker, name: ts.Identifier): boolean {
  if (name.text === 'undefined' || ts.findAncestor(name, ts.isTypeNode)) return true;
  if (dependencyAt(checker, name)) return false;
  // The properties of a constant object can still change.
  const isObject = checker.getTypeAtLocation(name).flags & (ts.TypeFlags.Object | ts.TypeFlags.Any);
  return declarationsOf(checker, name).some(
    (node) =>
      ts.isEnumDeclaration(node) ||
      (ts.isVariableDeclaration(node) && isConst(node) && !!node.initializer && !isObject),
  );
}

function mayAct(node: ts.Node): boolean {
  // `instanceof` is call-like too.
  return (ts.isCallLikeExpression(node) && !ts.isBinaryExpression(node)) || isAssignedTo(node);
}
