// Writes out the callback of one of the app's own operators, as in `mapToPayloadProperty('id')`.
import ts from 'typescript';
import { bindingOf } from '../../../tools/analysis/symbols.cjs';
import { unwrap, variablesIn } from '../../../tools/analysis/syntax.cjs';
import { Refusal } from '../../refusal.cjs';
import { memberAccess } from '../../source/literals.cjs';
import { isParameterOf } from '../judge/purity.cjs';
import { brief, onlyResult, thisIn } from '../read/code.cjs';
import type { Callback } from '../read/operators.cjs';
import { copy, type Replacer } from './text.cjs';

/** Refuses a callback that needs more than its value and literal arguments: it is from another file. */
export function assertSelfContained(
  checker: ts.TypeChecker,
  callback: Callback,
  operator: ts.Expression,
): void {
  if (!callback.borrowed) return;
  const result = callback.isReference ? undefined : onlyResult(callback.body);
  const isKnown = (name: ts.Identifier): boolean =>
    name.text === 'undefined' ||
    isParameterOf(checker, callback, name) ||
    !!literalFor(checker, callback, name);
  if (!result || thisIn(result).length > 0 || !variablesIn(result).every(isKnown)) {
    throw new Refusal(`${brief(operator)} does more than pick or test a value`);
  }
}

/** Adds the operator's arguments to `replace`, and writes `x ? x[key] : undefined` as `x?.name`. */
export function withArguments(
  checker: ts.TypeChecker,
  callback: Callback,
  replace: Replacer,
): Replacer {
  const keyOf = (node: ts.Node): string | undefined => {
    if (ts.isPropertyAccessExpression(node)) return node.name.text;
    if (!ts.isElementAccessExpression(node)) return undefined;
    const literal = literalFor(checker, callback, node.argumentExpression);
    return literal && ts.isStringLiteralLike(literal) ? literal.text : undefined;
  };
  const replacer: Replacer = (node) => {
    const guarded = guardedAccess(ts.isParenthesizedExpression(node) ? node.expression : node);
    const access = guarded ?? (ts.isElementAccessExpression(node) ? node : undefined);
    const key = access && keyOf(access);
    if (!access || key === undefined) {
      return literalFor(checker, callback, node)?.getText() ?? replace(node);
    }
    const step = memberAccess('', key);
    const isOptional = guarded ?? access.questionDotToken;
    return copy(access.expression, replacer) + (isOptional ? step.replace(/^\.?/, '?.') : step);
  };
  return replacer;
}

/** The `x.name` in `x ? x.name : undefined`. */
function guardedAccess(node: ts.Node): ts.AccessExpression | undefined {
  if (!ts.isConditionalExpression(node) || node.whenFalse.getText() !== 'undefined') {
    return undefined;
  }
  const access = unwrap(node.whenTrue);
  const isAccess = ts.isPropertyAccessExpression(access) || ts.isElementAccessExpression(access);
  return isAccess && access.expression.getText() === node.condition.getText() ? access : undefined;
}

function literalFor(
  checker: ts.TypeChecker,
  { borrowed }: Callback,
  node: ts.Node,
): ts.Expression | undefined {
  const argument = ts.isIdentifier(node) && borrowed?.get(bindingOf(checker, node) ?? node);
  if (!argument) return undefined;
  return ts.isStringLiteralLike(argument) || ts.isNumericLiteral(argument) ? argument : undefined;
}
