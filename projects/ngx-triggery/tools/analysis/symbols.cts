import ts from 'typescript';
import { unwrap } from './syntax.cjs';

/** What a name means in its own file. For an imported name that is the import. */
export function localSymbol(checker: ts.TypeChecker, node: ts.Node): ts.Symbol | undefined {
  return ts.isShorthandPropertyAssignment(node.parent)
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : checker.getSymbolAtLocation(node);
}

/** Where this file declares a variable. For an imported one that is the import. */
export function bindingOf(checker: ts.TypeChecker, name: ts.Node): ts.Declaration | undefined {
  return localSymbol(checker, name)?.declarations?.[0];
}

/** What a name means, through any imports and re-exports. */
export function targetOf(checker: ts.TypeChecker, node: ts.Node): ts.Symbol | undefined {
  const symbol = localSymbol(checker, node);
  return symbol && resolveAlias(checker, symbol);
}

export function resolveAlias(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** Where a name is declared, through any imports and re-exports. */
export function declarationsOf(checker: ts.TypeChecker, node: ts.Node): ts.Declaration[] {
  return targetOf(checker, node)?.declarations ?? [];
}

/** The name under which one of these modules exports this value, whatever alias or namespace the file gave it. */
export function importedName(
  checker: ts.TypeChecker,
  expression: ts.Expression,
  ...modules: string[]
): string | undefined {
  const node = unwrap(expression);
  const isMember = ts.isPropertyAccessExpression(node);
  const root = isMember ? node.expression : node;
  const binding = ts.isIdentifier(root) ? bindingOf(checker, root) : undefined;
  const statement = ts.findAncestor(binding, ts.isImportDeclaration);
  if (!binding || !statement || !modules.includes(moduleOf(statement))) return undefined;
  if (isMember) return ts.isNamespaceImport(binding) ? node.name.text : undefined;
  return ts.isImportSpecifier(binding) ? (binding.propertyName ?? binding.name).text : undefined;
}

export function moduleOf(statement: ts.ImportDeclaration): string {
  return (statement.moduleSpecifier as ts.StringLiteral).text;
}

export function isInjectCall(checker: ts.TypeChecker, node: ts.Node): node is ts.CallExpression {
  return (
    ts.isCallExpression(node) &&
    importedName(checker, node.expression, '@angular/core') === 'inject'
  );
}

/** The values that a module exports, by their names. */
export function exportsOf(checker: ts.TypeChecker, file: ts.SourceFile): Map<string, ts.Node> {
  const module = checker.getSymbolAtLocation(file);
  const entries = (module ? checker.getExportsOfModule(module) : []).flatMap((symbol) => {
    const declaration = resolveAlias(checker, symbol).valueDeclaration;
    return declaration ? [[symbol.name, declaration] as const] : [];
  });
  return new Map(entries);
}
