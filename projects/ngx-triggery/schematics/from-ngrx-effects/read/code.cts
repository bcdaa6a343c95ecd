// Small questions about RxJS and NgRx code, which the other files share.
import ts from 'typescript';
import { bindingOf, declarationsOf, importedName } from '../../../tools/analysis/symbols.cjs';
import {
  descendants,
  type FunctionWithBody,
  hasBody,
  initializerOf,
  isThis,
  methodCall,
  unwrap,
  variablesIn,
} from '../../../tools/analysis/syntax.cjs';

const RXJS = ['rxjs', 'rxjs/operators'];
const NGRX = ['@ngrx/effects', '@ngrx/operators', '@ngrx/store'];

/** The name under which RxJS exports this value. */
export function rxjsName(checker: ts.TypeChecker, node: ts.Expression): string | undefined {
  return importedName(checker, node, ...RXJS);
}

/** The name under which RxJS or NgRx exports the function that this calls. */
export function calledName(checker: ts.TypeChecker, node: ts.Node): string | undefined {
  if (!ts.isCallExpression(node)) return undefined;
  return importedName(checker, node.expression, ...RXJS, ...NGRX);
}

/** Takes `source.pipe(a).pipe(b)` apart. An expression with no `pipe` is its own source. */
export function splitPipe(expression: ts.Expression): {
  source: ts.Expression;
  operators: ts.Expression[];
} {
  const node = unwrap(expression);
  const call = methodCall(node);
  if (call?.name !== 'pipe') return { source: node, operators: [] };
  const { source, operators } = splitPipe(call.receiver);
  return { source, operators: [...operators, ...call.args] };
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
