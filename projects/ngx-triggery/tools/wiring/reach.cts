import ts from 'typescript';
import type { Analysis } from '../analysis/analysis.cjs';
import { remembered } from '../analysis/collections.cjs';
import { expressionOf } from '../analysis/name-index.cjs';
import { declarationsOf, resolveAlias, targetOf } from '../analysis/symbols.cjs';
import { contains, hasModifier, nameOf, withWrappers } from '../analysis/syntax.cjs';
import { isLibraryCall } from './library-calls.cjs';

/** Who can get hold of a trigger, an event or a service. */
export class Reach {
  private readonly idle = new Map<ts.Node, boolean>();
  private wholesale: Set<ts.Node> | undefined;

  constructor(private readonly analysis: Analysis) {}

  /** Whether the value of this call may go anywhere but straight into the library's helpers. */
  escapes(call: ts.CallExpression): boolean {
    const variable = variableOf(call);
    if (!variable || this.isTakenWithModule(variable)) return true;
    return this.analysis.uses.of(variable).some((use) => {
      const { parent } = withWrappers(expressionOf(use));
      if (ts.isTypeQueryNode(parent)) return false;
      const callee = this.analysis.calleeOf(parent);
      return callee === undefined || callee === 'injectTrigger';
    });
  }

  /** The calls, other than the library's, that take the value of this call, bare or in a literal. */
  takers(call: ts.CallExpression): (ts.CallExpression | ts.NewExpression)[] {
    const variable = variableOf(call);
    const uses = variable ? this.analysis.uses.of(variable).map(expressionOf) : [call];
    return uses
      .map((use) => holderOf(use).parent)
      .filter(ts.isCallOrNewExpression)
      .filter((taker) => !isLibraryCall(this.analysis, taker));
  }

  /** Whether this calls into a package, whose code can't be read. */
  isOpaque({ expression }: ts.CallExpression | ts.NewExpression): boolean {
    const { checker, program } = this.analysis;
    return declarationsOf(checker, expression)
      .map((declaration) => declaration.getSourceFile())
      .some(
        (file) =>
          file.isDeclarationFile &&
          !program.isSourceFileDefaultLibrary(file) &&
          !file.fileName.includes('/@types/node/'),
      );
  }

  /** Whether this is a service that nothing injects. Angular makes a service only on demand. */
  isIdle(service: ts.ClassDeclaration): boolean {
    return remembered(this.idle, service, () => this.findsNoUse(service));
  }

  private findsNoUse(service: ts.ClassDeclaration): boolean {
    if (!this.analysis.decoratorOf(service, 'Injectable', 'Service')) return false;
    if (hasModifier(service, ts.ModifierFlags.Default)) return false;
    const isUsed = this.analysis.uses
      .of(service)
      .some((use) => !contains(service, use) && !isListedAsProvider(use));
    return !isUsed && !this.isTakenWithModule(service);
  }

  /** Whether a module that exports this is used as a whole, as in `Object.values(services)`. */
  isTakenWithModule(declaration: ts.Node): boolean {
    this.wholesale ??= this.exportsOfWholeModules();
    return this.wholesale.has(declaration);
  }

  private exportsOfWholeModules(): Set<ts.Node> {
    const { checker, calls, names } = this.analysis;
    const isNamespace = ({ parent }: ts.Node): boolean =>
      ts.isNamespaceImport(parent) || ts.isNamespaceExport(parent);
    const namespaces = new Set(names.filter(isNamespace).map(({ text }) => text));
    const bare = names.filter((name) => {
      const { parent } = expressionOf(name);
      const isMemberRead = ts.isPropertyAccessExpression(parent) || ts.isQualifiedName(parent);
      const isBinding = isNamespace(name) || ts.isImportOrExportSpecifier(parent);
      return namespaces.has(name.text) && !isMemberRead && !isBinding;
    });
    const imported = calls
      .filter(({ expression }) => expression.kind === ts.SyntaxKind.ImportKeyword)
      .flatMap((call) => call.arguments[0] ?? []);
    const declarations = [...bare, ...imported]
      .flatMap((node) => targetOf(checker, node) ?? [])
      .filter((symbol) => symbol.flags & ts.SymbolFlags.ValueModule)
      .flatMap((module) => checker.getExportsOfModule(module))
      .flatMap((symbol) => resolveAlias(checker, symbol).valueDeclaration ?? []);
    return new Set(declarations);
  }
}

export function variableOf(call: ts.Node): ts.VariableDeclaration | undefined {
  const { parent } = withWrappers(call);
  return ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) ? parent : undefined;
}

/** The outermost array or object that is written around a value, or else the value. */
function holderOf(value: ts.Node): ts.Node {
  const node = withWrappers(value);
  const { parent } = node;
  const isPart =
    ts.isArrayLiteralExpression(parent) ||
    ts.isObjectLiteralExpression(parent) ||
    ts.isObjectLiteralElement(parent) ||
    ts.isSpreadElement(parent);
  return isPart && !ts.isFunctionLike(parent) ? holderOf(parent) : node;
}

/** `providers: [Service]` says how to make a service, but doesn't make it. */
export function isListedAsProvider(use: ts.Node): boolean {
  const list = expressionOf(use).parent;
  return ts.isArrayLiteralExpression(list) && nameOf(list.parent) === 'providers';
}
