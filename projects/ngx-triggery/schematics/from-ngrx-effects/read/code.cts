// Small questions about RxJS and NgRx code, which the other files share.
import ts from 'typescript';
import { bindingOf, declarationsOf, importedName } from '../../../tools/analysis/symbols.cjs';
import {
  descendants,
  hasBody,
  initializerOf,
  isConst,
  isThis,
  unwrap,
  variablesIn,
  type FunctionWithBody,
} from '../../../tools/analysis/syntax.cjs';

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

/** The function or method that a name stands for, if its code is in the workspace. */
export function functionNamed(
  checker: ts.TypeChecker,
  name: ts.Node,
): FunctionWithBody | undefined {
  return declarationsOf(checker, name)
    .map((node): ts.Node => initializerOf(node) ?? node)
    .find(hasBody);
}

/** The nodes of some code and of the functions that it calls, less the branches that don't run. */
export function reachedFrom(
  checker: ts.TypeChecker,
  code: ts.Node,
  runs: (node: ts.Node) => boolean,
  deepest: number,
): ts.Node[] {
  const reached: ts.Node[] = [];
  const depths = new Map([[code, 0]]);
  for (const [root, depth] of depths) {
    const enter = (node: ts.Node): boolean => node === root || runs(node);
    for (const node of descendants(root, enter).filter(enter)) {
      const called = ts.isCallExpression(node) && functionNamed(checker, node.expression);
      if (called && depth < deepest && !depths.has(called)) depths.set(called, depth + 1);
      reached.push(node);
    }
  }
  return reached;
}

/** As RxJS tells its own at run time. A stream of Node has a `pipe` too. */
export function isObservable(type: ts.Type): boolean {
  return !!type.getProperty('lift') && !!type.getProperty('subscribe');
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
  return descendants(code, keepsThis).filter(isThis);
}

export function isCallee(node: ts.Node): boolean {
  return ts.isCallExpression(node.parent) && node.parent.expression === node;
}

/** A name for this code in a message: a call without its arguments. */
export function brief(node: ts.Node): string {
  const text = (ts.isCallExpression(node) ? node.expression : node).getText().replace(/\s+/g, ' ');
  return `\`${text.length > 50 ? `${text.slice(0, 49)}…` : text}\``;
}
