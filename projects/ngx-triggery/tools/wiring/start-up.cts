import ts from 'typescript';
import type { Analysis } from '../analysis/analysis.cjs';
import { FORMS } from '../analysis/definitions.cjs';
import { expressionOf } from '../analysis/name-index.cjs';
import { declarationsOf, targetOf } from '../analysis/symbols.cjs';
import { contains, hasModifier, nameOf, unwrap } from '../analysis/syntax.cjs';
import { isListedAsProvider, type Reach } from './reach.cjs';

const ROUTE_FIELDS = ['component', 'loadComponent', 'children', 'loadChildren'];

/**
 * Whether this code may run as the application starts, on whichever URL. It goes back from the code
 * through all that uses it, and says no only if each way ends in a route, a handler or a class that
 * nothing creates.
 */
export function mayRunAtStartUp(analysis: Analysis, reach: Reach, code: ts.Node): boolean {
  const seen = new Set<ts.Node>();

  function isReached(node: ts.Node): boolean {
    if (seen.has(node)) return false;
    seen.add(node);
    const { parent } = node;
    if (ts.isSourceFile(parent)) return true;
    if (isBootstrap(analysis, parent)) return true;
    if (FORMS.has(analysis.calleeOf(parent))) return false;
    if (ts.isObjectLiteralExpression(parent)) {
      if (isOneRoute(analysis, parent)) return false;
      const token = ownTokenOf(analysis, parent);
      if (token) return usersOf(analysis, token).some(isReached);
    }
    const isClass = ts.isClassDeclaration(parent);
    if (!isClass && !isTopLevelValue(parent)) return isReached(parent);
    const users = usersOf(analysis, parent);
    if (users.length > 0) return users.some(isReached);
    // In a project that doesn't start itself, as a remote doesn't, unused providers are for its host.
    const isForHost = !isClass && !analysis.calls.some((call) => isBootstrap(analysis, call));
    return isForHost || reach.isTakenWithModule(parent);
  }

  return isReached(code);
}

function isBootstrap(analysis: Analysis, node: ts.Node): boolean {
  if (!ts.isCallExpression(node)) return false;
  const name = analysis.calleeOf(node, '@angular/platform-browser') ?? nameOf(node.expression);
  return ['bootstrapApplication', 'createApplication', 'bootstrapModule'].includes(name ?? '');
}

function isTopLevelValue(node: ts.Node): node is ts.NamedDeclaration {
  if (ts.isVariableDeclaration(node)) return ts.isSourceFile(node.parent.parent.parent);
  return (
    (ts.isFunctionDeclaration(node) || ts.isExportAssignment(node)) && ts.isSourceFile(node.parent)
  );
}

/** A route with an empty path and children is around the pages, so it is no later than they are. */
function isOneRoute({ values }: Analysis, object: ts.ObjectLiteralExpression): boolean {
  const { known } = values.members(object);
  const path = known.get('path') ?? known.get('matcher');
  if (!path || !ROUTE_FIELDS.some((field) => known.has(field))) return false;
  return values.text(path) !== '' || !(known.has('children') || known.has('loadChildren'));
}

/** The `provide` of a provider, if it is the application's. Angular itself asks for its own tokens. */
function ownTokenOf(
  { checker }: Analysis,
  provider: ts.ObjectLiteralExpression,
): ts.NamedDeclaration | undefined {
  const provide = provider.properties.find((member) => nameOf(member) === 'provide');
  if (!provide || !ts.isPropertyAssignment(provide)) return undefined;
  const [token] = declarationsOf(checker, unwrap(provide.initializer));
  return token?.getSourceFile().isDeclarationFile ? undefined : token;
}

/** The code that may create a class, or evaluate a function or a constant. */
function usersOf(analysis: Analysis, declaration: ts.NamedDeclaration): ts.Node[] {
  const uses = [...analysis.uses.of(declaration), ...importersOf(analysis, declaration)].filter(
    (use) => !contains(declaration, use),
  );
  const isDeclaring = (use: ts.Node): boolean => nameOf(use.parent.parent) === 'declarations';
  const isClass = ts.isClassDeclaration(declaration);
  const creating = uses.filter(
    (use) =>
      !isDeclaring(use) &&
      !isOnlyType(use) &&
      nameOf(expressionOf(use).parent) !== 'provide' &&
      !(isClass && isListedAsProvider(use)),
  );
  // A declared component that no route names may be in the root's template.
  return creating.length > 0 ? creating : uses.filter(isDeclaring);
}

/** The imports that get a default export, under whatever name. */
function importersOf({ calls, checker, names }: Analysis, declaration: ts.Declaration): ts.Node[] {
  const isDefault =
    ts.isExportAssignment(declaration) || hasModifier(declaration, ts.ModifierFlags.Default);
  if (!isDefault) return [];
  const lazy = calls.filter(
    ({ expression, arguments: [module] }) =>
      expression.kind === ts.SyntaxKind.ImportKeyword &&
      module &&
      targetOf(checker, module)?.valueDeclaration === declaration.getSourceFile(),
  );
  const means = (name: ts.Node): boolean => declarationsOf(checker, name).includes(declaration);
  const bound = names.filter((name) => ts.isImportClause(name.parent) && means(name));
  const spellings = new Set(bound.map(({ text }) => text));
  const named = names.filter((name) => spellings.has(name.text) && !bound.includes(name));
  return [...lazy, ...named.filter(means)];
}

/** The type of a constructor's parameter is an injection. */
function isOnlyType(use: ts.Node): boolean {
  const { parent } = use;
  if (!ts.isTypeReferenceNode(parent)) return ts.isTypeQueryNode(parent);
  return !ts.isParameter(parent.parent) || !ts.isConstructorDeclaration(parent.parent.parent);
}
