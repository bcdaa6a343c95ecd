import ts from 'typescript';
import { unwrap } from './syntax.cjs';

/** What a name means in its own file. For an imported name that is the import. */
export function localSymbol(checker: ts.TypeChecker, node: ts.Node): ts.Symbol | undefined {
  return ts.isShorthandPropertyAssignment(node.parent)
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : checker.getSymbolAtLocation(node);
}

/** Where a name is declared, through any imports and re-exports. */
export function declarationsOf(checker: ts.TypeChecker, node: ts.Node): ts.Declaration[] {
  const symbol = localSymbol(checker, node);
  const isAlias = symbol && symbol.flags & ts.SymbolFlags.Alias;
  return (isAlias ? checker.getAliasedSymbol(symbol) : symbol)?.declarations ?? [];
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
