import ts from 'typescript';
import { declarationsOf, importedName } from './symbols.cjs';
import { descendants, hasBody, isConst, nameOf, resultsOf, unwrap } from './syntax.cjs';

/**
 * A place that can take a root provider: a list of them, a `providers` property with some other
 * value, a config without that property, or a bootstrap call without a config.
 */
export type ProviderSite =
  | ts.ArrayLiteralExpression
  | ts.PropertyAssignment
  | ts.ShorthandPropertyAssignment
  | ts.ObjectLiteralExpression
  | ts.CallExpression;

export interface RootProviders {
  /** The most natural comes first. */
  readonly sites: ProviderSite[];
  /** The calls among the providers, those behind a function, a condition or a module too. */
  readonly calls: ts.CallExpression[];
}

const ANGULAR_WRAPPERS = [
  'mergeApplicationConfig',
  'makeEnvironmentProviders',
  'importProvidersFrom',
];

/** The calls in a file that start an application. */
export function bootstrapCalls(checker: ts.TypeChecker, file: ts.SourceFile): ts.CallExpression[] {
  return descendants(file)
    .filter(ts.isCallExpression)
    .filter(
      (call) =>
        isModuleBootstrap(call) ||
        importedName(checker, call.expression, '@angular/platform-browser') ===
          'bootstrapApplication',
    );
}

/** Follows a bootstrap call's config or module through constants, spreads, merges and imports. */
export function findRootProviders(
  checker: ts.TypeChecker,
  bootstrap: ts.CallExpression,
): RootProviders {
  const sites: ProviderSite[] = [];
  const calls: ts.CallExpression[] = [];
  const seen = new Set<ts.Node>();

  /** `direct` says that whatever is added here is sure to reach the root injector. */
  function visit(expression: ts.Expression, direct: boolean): void {
    const node = resolve(expression);
    if (seen.has(node)) return;
    seen.add(node);
    if (ts.isArrayLiteralExpression(node)) {
      if (direct) sites.push(node);
      node.elements.forEach((element) => visit(element, direct));
    } else if (ts.isSpreadElement(node)) {
      visit(node.expression, direct);
    } else if (ts.isConditionalExpression(node)) {
      [node.whenTrue, node.whenFalse].forEach((branch) => visit(branch, false));
    } else if (ts.isCallExpression(node)) {
      visitCall(node, direct);
    } else if (ts.isClassDeclaration(node)) {
      visitModule(node, direct);
    } else if (ts.isObjectLiteralExpression(node) && !member(node, 'provide')) {
      visitConfig(node, direct);
    } else if (ts.isPropertyAccessExpression(node) && node.name.text === 'providers') {
      visit(node.expression, direct);
    }
  }

  function visitCall(call: ts.CallExpression, direct: boolean): void {
    calls.push(call);
    const name = importedName(checker, call.expression, '@angular/core') ?? '';
    if (ANGULAR_WRAPPERS.includes(name)) {
      call.arguments.forEach((part) => visit(part, direct && name === 'mergeApplicationConfig'));
      return;
    }
    const callee = resolve(call.expression);
    if (hasBody(callee)) resultsOf(callee).forEach((result) => visit(result, false));
  }

  function visitModule(module: ts.ClassDeclaration, direct: boolean): void {
    const metadata = (ts.getDecorators(module) ?? [])
      .map((decorator) => decorator.expression)
      .filter(ts.isCallExpression)
      .find((call) => importedName(checker, call.expression, '@angular/core') === 'NgModule')
      ?.arguments[0];
    if (!metadata) return;
    visit(metadata, direct);
    const object = resolve(metadata);
    const imports = ts.isObjectLiteralExpression(object) && member(object, 'imports');
    if (imports) visit(valueOf(imports), false);
  }

  function visitConfig(config: ts.ObjectLiteralExpression, direct: boolean): void {
    const source = providersSource(config);
    if (source) visit(valueOf(source), direct);
    if (!direct || (source && ts.isSpreadAssignment(source))) return;
    if (!source) sites.push(config);
    else if (!ts.isArrayLiteralExpression(unwrap(valueOf(source)))) sites.push(source);
  }

  /** The last property or spread that may give this object its `providers`. */
  function providersSource(config: ts.ObjectLiteralExpression): Member | undefined {
    return config.properties
      .filter(hasValue)
      .reverse()
      .find((property) => {
        if (!ts.isSpreadAssignment(property)) return nameOf(property) === 'providers';
        const spread = resolve(property.expression);
        return !ts.isObjectLiteralExpression(spread) || providersSource(spread) !== undefined;
      });
  }

  /** The value or declaration that a name stands for, or else the expression itself. */
  function resolve(expression: ts.Expression, names = new Set<ts.Node>()): ts.Node {
    const node = unwrap(expression);
    const isName = ts.isIdentifier(node) || ts.isPropertyAccessExpression(node);
    if (!isName || names.has(node)) return node;
    names.add(node);
    const target = declarationsOf(checker, node).at(-1);
    if (!target) return node;
    if (ts.isExportAssignment(target)) return resolve(target.expression, names);
    if (ts.isVariableDeclaration(target) && target.initializer && isConst(target)) {
      return resolve(target.initializer, names);
    }
    return ts.isClassDeclaration(target) || ts.isFunctionLike(target) ? target : node;
  }

  const root = bootstrap.arguments[isModuleBootstrap(bootstrap) ? 0 : 1];
  if (root) visit(root, true);
  else if (bootstrap.arguments.length === 1) sites.push(bootstrap);
  return { sites, calls };
}

type Member = ts.PropertyAssignment | ts.ShorthandPropertyAssignment | ts.SpreadAssignment;

function hasValue(property: ts.ObjectLiteralElementLike): property is Member {
  return !ts.isFunctionLike(property);
}

function member(object: ts.ObjectLiteralExpression, name: string): Member | undefined {
  return object.properties.filter(hasValue).find((property) => nameOf(property) === name);
}

function valueOf(property: Member): ts.Expression {
  if (ts.isSpreadAssignment(property)) return property.expression;
  return ts.isPropertyAssignment(property) ? property.initializer : property.name;
}

function isModuleBootstrap(call: ts.CallExpression): boolean {
  return nameOf(call.expression) === 'bootstrapModule';
}
