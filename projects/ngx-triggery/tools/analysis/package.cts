import { posix } from 'node:path';
import ts from 'typescript';
import { bindingOf, resolveAlias, targetOf } from './symbols.cjs';
import { isConst, nameOf, unwrap } from './syntax.cjs';

/** Tells a package's functions and methods from others of the same name, by what a name resolves to. */
export class Package {
  /** The imports of the package that lead to no file. */
  readonly missing: ts.StringLiteral[] = [];
  private readonly checker: ts.TypeChecker;
  private readonly exported = new Map<ts.Symbol, string>();
  private readonly exportedNames = new Set<string>();
  private readonly folders = new Set<string>();

  constructor(
    program: ts.Program,
    private readonly name: string,
  ) {
    this.checker = program.getTypeChecker();
    const entryPoints = new Set<ts.Symbol>();
    for (const file of program.getSourceFiles()) {
      for (const specifier of file.statements.flatMap((node) => this.specifierOf(node) ?? [])) {
        const entryPoint = this.checker.getSymbolAtLocation(specifier);
        if (entryPoint) entryPoints.add(entryPoint);
        else this.missing.push(specifier);
      }
    }
    for (const entryPoint of entryPoints) this.addEntryPoint(entryPoint);
  }

  /** Whether this file is the package's own. With a path mapping, it may be a source file. */
  owns(file: ts.SourceFile): boolean {
    return [...this.folders].some((folder) => file.fileName.startsWith(`${folder}/`));
  }

  /** The name under which the package exports this value, through aliases, re-exports and constants. */
  exportName(expression: ts.Expression, seen = new Set<ts.Node>()): string | undefined {
    const node = unwrap(expression);
    if (ts.isExpressionWithTypeArguments(node)) return this.exportName(node.expression, seen);
    if (ts.isPropertyAccessExpression(node)) {
      const namespace = this.bindingOf(node.expression);
      if (namespace && ts.isNamespaceImport(namespace) && this.isImport(namespace)) {
        return node.name.text;
      }
      // Resolving a member makes the compiler work out a type, which most calls can be spared.
      if (!this.exportedNames.has(node.name.text) && !this.isModule(node.expression)) return;
    } else if (ts.isIdentifier(node)) {
      const binding = this.bindingOf(node);
      if (binding && ts.isImportSpecifier(binding) && this.isImport(binding)) {
        return (binding.propertyName ?? binding.name).text;
      }
    } else {
      return undefined;
    }
    const symbol = targetOf(this.checker, node);
    const declaration = symbol?.valueDeclaration;
    const name = symbol && this.exported.get(symbol);
    if (name || !declaration || seen.has(declaration)) return name;
    if (ts.isBindingElement(declaration)) {
      const member = destructured(this.checker, declaration, this.exportedNames);
      return member && this.exported.get(resolveAlias(this.checker, member));
    }
    const isAlias = ts.isVariableDeclaration(declaration) && isConst(declaration);
    const value = isAlias && declaration.initializer;
    return value ? this.exportName(value, seen.add(declaration)) : undefined;
  }

  /** Which of these members of the package's types this is. It may have been destructured. */
  memberName(expression: ts.Expression, names: ReadonlySet<string>): string | undefined {
    const node = unwrap(expression);
    let member: ts.Symbol | undefined;
    if (ts.isPropertyAccessExpression(node)) {
      if (names.has(node.name.text)) member = this.checker.getSymbolAtLocation(node);
    } else {
      const binding = this.bindingOf(node);
      if (binding && ts.isBindingElement(binding)) {
        member = destructured(this.checker, binding, names);
      } else if (binding && ts.isVariableDeclaration(binding) && binding.initializer) {
        const value = unwrap(binding.initializer);
        if (ts.isPropertyAccessExpression(value)) return this.memberName(value, names);
      }
    }
    const isOwn = member?.declarations?.some((found) => this.owns(found.getSourceFile()));
    return isOwn ? member?.name : undefined;
  }

  private addEntryPoint(entryPoint: ts.Symbol): void {
    const file = entryPoint.valueDeclaration;
    if (file && ts.isSourceFile(file)) this.folders.add(posix.dirname(file.fileName));
    for (const symbol of this.checker.getExportsOfModule(entryPoint)) {
      this.exportedNames.add(symbol.name);
      const target = resolveAlias(this.checker, symbol);
      if (target.declarations) this.exported.set(target, symbol.name);
    }
  }

  private specifierOf(node: ts.Node | undefined): ts.StringLiteral | undefined {
    if (!node || !(ts.isImportDeclaration(node) || ts.isExportDeclaration(node))) return undefined;
    const specifier = node.moduleSpecifier;
    if (!specifier || !ts.isStringLiteral(specifier)) return undefined;
    return `${specifier.text}/`.startsWith(`${this.name}/`) ? specifier : undefined;
  }

  private isImport(binding: ts.Node): boolean {
    return this.specifierOf(ts.findAncestor(binding, ts.isImportDeclaration)) !== undefined;
  }

  private bindingOf(node: ts.Node): ts.Declaration | undefined {
    return ts.isIdentifier(node) ? bindingOf(this.checker, node) : undefined;
  }

  private isModule(node: ts.Expression): boolean {
    const symbol = ts.isIdentifier(node) ? targetOf(this.checker, node) : undefined;
    return symbol !== undefined && (symbol.flags & ts.SymbolFlags.ValueModule) !== 0;
  }
}

/** The member that `{ member: name }` takes, if it has one of these names. */
function destructured(
  checker: ts.TypeChecker,
  element: ts.BindingElement,
  names: ReadonlySet<string>,
): ts.Symbol | undefined {
  const name = element.propertyName?.getText() ?? nameOf(element) ?? '';
  if (!ts.isObjectBindingPattern(element.parent) || !names.has(name)) return undefined;
  return checker.getTypeAtLocation(element.parent).getProperty(name);
}
