import ts from 'typescript';
import { unwrap } from './syntax.cjs';

/** What a name means in its own file. For an imported name that is the import. */
export function localSymbol(checker: ts.TypeChecker, node: ts.Node): ts.Symbol | undefined {
  return ts.isShorthandPropertyAssignment(node.parent)
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : checker.getSymbolAtLocation(node);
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

/** The name under which `from` exports this value, whatever alias or namespace the file gave it. */
export function importedName(
  checker: ts.TypeChecker,
  expression: ts.Expression,
  from: string,
): string | undefined {
  const node = unwrap(expression);
  const isMember = ts.isPropertyAccessExpression(node);
  const binding = localSymbol(checker, isMember ? node.expression : node)?.declarations?.[0];
  const statement = ts.findAncestor(binding, ts.isImportDeclaration);
  if (!binding || !statement || moduleOf(statement) !== from) return undefined;
  if (isMember) return ts.isNamespaceImport(binding) ? node.name.text : undefined;
  return ts.isImportSpecifier(binding) ? (binding.propertyName ?? binding.name).text : undefined;
}

export function moduleOf(statement: ts.ImportDeclaration): string {
  return (statement.moduleSpecifier as ts.StringLiteral).text;
}
