import ts from 'typescript';
import { addTo } from './collections.cjs';
import { declarationsOf } from './symbols.cjs';

/** Finds which of some names stand for a declaration. It resolves only those that are spelled alike. */
export class NameIndex {
  private readonly unresolved = new Map<string, ts.MemberName[]>();
  private readonly resolved = new Map<ts.Node, ts.MemberName[]>();
  private readonly aliases = new Map<string, string[]>();

  constructor(
    private readonly checker: ts.TypeChecker,
    names: readonly ts.MemberName[],
  ) {
    for (const name of names) {
      const { parent } = name;
      if (ts.isImportClause(parent)) {
        addTo(this.aliases, 'default', name.text);
      } else if (!ts.isImportOrExportSpecifier(parent)) {
        addTo(this.unresolved, name.text, name);
      } else if (parent.propertyName === name) {
        addTo(this.aliases, name.text, parent.name.text);
      }
    }
  }

  /** The names that mean this declaration, without its own and those in imports and exports. */
  of(declaration: ts.NamedDeclaration): ts.MemberName[] {
    const { name } = declaration;
    if (!name || !ts.isMemberName(name)) return [];
    const spellings = new Set([name.text]);
    for (const spelling of spellings) {
      for (const alias of this.aliases.get(spelling) ?? []) spellings.add(alias);
      this.resolve(spelling);
    }
    return (this.resolved.get(declaration) ?? []).filter((use) => use !== name);
  }

  private resolve(spelling: string): void {
    for (const name of this.unresolved.get(spelling) ?? []) {
      for (const declaration of declarationsOf(this.checker, name)) {
        addTo(this.resolved, declaration, name);
      }
    }
    this.unresolved.delete(spelling);
  }
}

/** The whole expression that ends in this name: `this.list` for `list`. */
export function expressionOf(name: ts.Node): ts.Node {
  const { parent } = name;
  return ts.isPropertyAccessExpression(parent) && parent.name === name ? parent : name;
}
