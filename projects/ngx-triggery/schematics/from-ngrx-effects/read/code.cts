// Small questions about RxJS and NgRx code, which the other files share.
import ts from 'typescript';
import { declarationsOf, importedName, localSymbol } from '../../../tools/analysis/symbols.cjs';
import {
  descendants,
  isConst,
  returnsIn,
  unwrap,
  variablesIn,
} from '../../../tools/analysis/syntax.cjs';

export type InlineFunction = ts.ArrowFunction | ts.FunctionExpression;
export type FunctionWithBody = ts.FunctionLikeDeclaration & { readonly body: ts.ConciseBody };

/** The name under which RxJS exports this value. */
export function rxjsName(checker: ts.TypeChecker, node: ts.Expression): string | undefined {
  return importedName(checker, node, 'rxjs') ?? importedName(checker, node, 'rxjs/operators');
}

/** The name under which RxJS or NgRx exports the function that this calls. */
export function calledName(checker: ts.TypeChecker, node: ts.Node): string | undefined {
  if (!ts.isCallExpression(node)) return undefined;
  return (
    rxjsName(checker, node.expression) ??
    importedName(checker, node.expression, '@ngrx/effects') ??
    importedName(checker, node.expression, '@ngrx/operators') ??
    importedName(checker, node.expression, '@ngrx/store')
  );
}

export function isInjectCall(checker: ts.TypeChecker, node: ts.Node): node is ts.CallExpression {
  return (
    ts.isCallExpression(node) &&
    importedName(checker, node.expression, '@angular/core') === 'inject'
  );
}

export function isInlineFunction(node: ts.Node): node is InlineFunction {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

export function isMethodCall(
  node: ts.Node,
  name: string,
): node is ts.CallExpression & { readonly expression: ts.PropertyAccessExpression } {
  return (
    ts.isCallExpression(node) &&
    ts.isPropertyAccessExpression(node.expression) &&
    node.expression.name.text === name
  );
}

/** Takes `source.pipe(a).pipe(b)` apart. An expression with no `pipe` is its own source. */
export function splitPipe(expression: ts.Expression): {
  source: ts.Expression;
  operators: ts.Expression[];
} {
  const node = unwrap(expression);
  if (!isMethodCall(node, 'pipe')) return { source: node, operators: [] };
  const { source, operators } = splitPipe(node.expression.expression);
  return { source, operators: [...operators, ...node.arguments] };
}

/** What a function returns, if that is all it does. */
export function onlyResult(body: ts.ConciseBody): ts.Expression | undefined {
  if (!ts.isBlock(body)) return body;
  const [statement, ...others] = body.statements;
  const isOnlyReturn = statement && others.length === 0 && ts.isReturnStatement(statement);
  return isOnlyReturn ? statement.expression : undefined;
}

/** Each expression that a function may return. */
export function resultsOf(body: ts.ConciseBody): ts.Expression[] {
  return ts.isBlock(body) ? returnsIn(body).flatMap(({ expression }) => expression ?? []) : [body];
}

/** The function or method that a name stands for, if its code is in the workspace. */
export function functionNamed(
  checker: ts.TypeChecker,
  name: ts.Expression,
): FunctionWithBody | undefined {
  return declarationsOf(checker, name)
    .map((node): ts.Node => initializerOf(node) ?? node)
    .find((node): node is FunctionWithBody => ts.isFunctionLike(node) && hasBody(node));
}

export function initializerOf(node: ts.Node): ts.Expression | undefined {
  const hasValue = ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node);
  return hasValue && node.initializer ? unwrap(node.initializer) : undefined;
}

/** Whether this is a top-level constant with a statement of its own. */
export function isPlainConstant(variable: ts.VariableDeclaration): boolean {
  const { parent } = variable;
  return (
    isConst(variable) &&
    ts.isVariableDeclarationList(parent) &&
    parent.declarations.length === 1 &&
    ts.isSourceFile(parent.parent.parent)
  );
}

/** Where this file declares a variable. For an imported one that is the import. */
export function bindingOf(checker: ts.TypeChecker, name: ts.Node): ts.Declaration | undefined {
  return localSymbol(checker, name)?.declarations?.[0];
}

/** The places in `code` that use a parameter or variable. */
export function usesOf(
  checker: ts.TypeChecker,
  declaration: ts.NamedDeclaration,
  code: ts.Node,
): ts.Identifier[] {
  const name = declaration.name?.getText();
  return variablesIn(code).filter(
    (node) =>
      node.text === name && node !== declaration.name && bindingOf(checker, node) === declaration,
  );
}

/** Each `this` in the code that means the object which the code belongs to. */
export function thisIn(code: ts.Node): ts.Node[] {
  const keepsThis = (node: ts.Node): boolean =>
    node === code || ts.isArrowFunction(node) || !(ts.isFunctionLike(node) || ts.isClassLike(node));
  return descendants(code, keepsThis).filter(({ kind }) => kind === ts.SyntaxKind.ThisKeyword);
}

export function isCallee(node: ts.Node): boolean {
  return ts.isCallExpression(node.parent) && node.parent.expression === node;
}

export function hasModifier(node: ts.Declaration, flag: ts.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(node) & flag) !== 0;
}

/** A name for this code in a message: a call without its arguments. */
export function brief(node: ts.Node): string {
  const text = (ts.isCallExpression(node) ? node.expression : node).getText().replace(/\s+/g, ' ');
  return `\`${text.length > 50 ? `${text.slice(0, 49)}…` : text}\``;
}

function hasBody(node: ts.Node): boolean {
  return (node as Partial<FunctionWithBody>).body !== undefined;
}
