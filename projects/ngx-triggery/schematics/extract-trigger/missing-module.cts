import ts from 'typescript';
import { bindingOf, declarationsOf, moduleOf } from '../../tools/analysis/symbols.cjs';
import { descendants } from '../../tools/analysis/syntax.cjs';
import { isUnknown } from '../../tools/analysis/types.cjs';

/** The import that leads nowhere, if that is why the compiler knows nothing of this value. */
export function missingModuleBehind(checker: ts.TypeChecker, value: ts.Node): string | undefined {
  const isVague = (node: ts.Node): boolean => isUnknown(checker.getTypeAtLocation(node));
  if (!isVague(value)) return undefined;

  const code = new Set([value]);
  for (const part of code) {
    for (const name of descendants(part, (node) => !ts.isBlock(node)).filter(ts.isMemberName)) {
      const declarations = declarationsOf(checker, name);
      const binding = bindingOf(checker, name);
      const statement = ts.findAncestor(binding, ts.isImportDeclaration);
      if (statement && declarations.length === 0) return moduleOf(statement);
      for (const declaration of declarations) {
        if (!declaration.getSourceFile().isDeclarationFile && isVague(name)) code.add(declaration);
      }
    }
    // What a class seems to lack may be inherited from a class that can't be found.
    const owner = ts.isPropertyAccessExpression(part) && ts.findAncestor(part, ts.isClassLike);
    const isInherited = owner && /^this\.[\w$]+$/.test(part.getText());
    if (isInherited && declarationsOf(checker, part).length === 0) {
      owner.heritageClauses?.forEach((clause) => code.add(clause));
    }
    if (ts.isPropertyAccessExpression(part)) code.add(part.expression);
  }
  return undefined;
}
