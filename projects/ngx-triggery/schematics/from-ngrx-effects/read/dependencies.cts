import ts from 'typescript';
import {
  bindingOf,
  declarationsOf,
  importedName,
  isInjectCall,
} from '../../../tools/analysis/symbols.cjs';
import {
  descendants,
  initializerOf,
  isOwnMember,
  isVariable,
  nameOf,
  unwrap,
} from '../../../tools/analysis/syntax.cjs';
import { thisIn } from './code.cjs';

/** Something injected: by a constructor parameter, or by `inject()` in a field or variable. */
export interface Dependency {
  readonly name: string;
  readonly declaration: ts.NamedDeclaration;
  readonly token: ts.Node;
  /** Its type as the user would write it, if the code tells. */
  readonly type: string | undefined;
  /** What follows the word `inject` in a call that gives it. */
  readonly call: string;
}

const OPTION_OF_DECORATOR = new Map([
  ['Optional', 'optional'],
  ['Self', 'self'],
  ['SkipSelf', 'skipSelf'],
]);

export function asDependency(checker: ts.TypeChecker, node: ts.Node): Dependency | undefined {
  const name = nameOf(node);
  if (!name) return undefined;
  if (ts.isParameter(node) && ts.isConstructorDeclaration(node.parent) && !node.initializer) {
    return fromConstructor(checker, node, name);
  }
  if (!ts.isParameter(node) && !ts.isVariableDeclaration(node) && !ts.isPropertyDeclaration(node)) {
    return undefined;
  }
  const call = ts.isParameter(node) ? node.initializer : initializerOf(node);
  if (!call || !isInjectCall(checker, call) || thisIn(call).length > 0) return undefined;
  const [token, options] = call.arguments;
  if (!token) return undefined;

  const isClass = declarationsOf(checker, token).some(ts.isClassDeclaration);
  const inferred = call.typeArguments?.[0] ?? (isClass ? token : undefined);
  const type = (node.type ?? (options ? undefined : inferred))?.getText();
  const written = (node.initializer ?? call).getText();
  const rest = call.getText().slice(call.expression.getWidth());
  // A cast or a `!` around the call is part of what the code relies on.
  const isWrapped = written !== call.getText();
  if (isWrapped && written !== `${call.getText()}!`) return undefined;
  return { name, declaration: node, token, type, call: isWrapped ? `${rest}!` : rest };
}

/** The dependency that `this.name` or a variable stands for. */
export function dependencyAt(checker: ts.TypeChecker, node: ts.Node): Dependency | undefined {
  if (!isOwnMember(node) && !isVariable(node)) return undefined;
  const declaration = bindingOf(checker, node);
  return declaration && asDependency(checker, declaration);
}

/** Whether this is NgRx's own `Actions` or `Store`. */
export function ngrxService(
  checker: ts.TypeChecker,
  expression: ts.Expression,
): 'Actions' | 'Store' | undefined {
  const node = unwrap(expression);
  const token = isInjectCall(checker, node)
    ? node.arguments[0]
    : dependencyAt(checker, node)?.token;
  return token && ngrxToken(checker, token);
}

export function ngrxToken(
  checker: ts.TypeChecker,
  token: ts.Node,
): 'Actions' | 'Store' | undefined {
  const name = ts.isExpressionWithTypeArguments(token) ? token.expression : token;
  if (!ts.isIdentifier(name) && !ts.isPropertyAccessExpression(name)) return undefined;
  if (importedName(checker, name, '@ngrx/effects') === 'Actions') return 'Actions';
  return importedName(checker, name, '@ngrx/store') === 'Store' ? 'Store' : undefined;
}

/** The dependencies that a class or a functional effect declares. */
export function dependenciesIn(checker: ts.TypeChecker, code: ts.Node): Dependency[] {
  return descendants(code, (node) => !ts.isMethodDeclaration(node)).flatMap(
    (node) => asDependency(checker, node) ?? [],
  );
}

function fromConstructor(
  checker: ts.TypeChecker,
  parameter: ts.ParameterDeclaration,
  name: string,
): Dependency | undefined {
  const { type } = parameter;
  const className = type && ts.isTypeReferenceNode(type) ? type.typeName : undefined;
  let token: ts.Node | undefined = className;
  const options: string[] = [];
  for (const { expression } of ts.getDecorators(parameter) ?? []) {
    if (!ts.isCallExpression(expression)) return undefined;
    const decorator = importedName(checker, expression.expression, '@angular/core') ?? '';
    const option = OPTION_OF_DECORATOR.get(decorator);
    if (decorator === 'Inject') token = expression.arguments[0];
    else if (option) options.push(`${option}: true`);
    else return undefined;
  }
  // `inject()` takes no string as a token.
  if (!token || ts.isStringLiteralLike(token)) return undefined;

  const written = type?.getText();
  const typeArgument = written && !givesType(checker, token, written) ? `<${written}>` : '';
  const flags = options.length > 0 ? `, { ${options.join(', ')} }` : '';
  const call = `${typeArgument}(${token.getText()}${flags})`;
  return { name, declaration: parameter, token, type: written, call };
}

function givesType(checker: ts.TypeChecker, token: ts.Node, type: string): boolean {
  if (token.getText() === type) return true;
  return checker.typeToString(checker.getTypeAtLocation(token)) === `InjectionToken<${type}>`;
}
