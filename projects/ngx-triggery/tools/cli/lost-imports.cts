import { isBuiltin } from 'node:module';
import ts from 'typescript';
import { descendants, importsOnlyTypes } from '../analysis/syntax.cjs';
import { Failure } from '../failure.cjs';
import { placeOf } from '../wiring/wiring.cjs';

/** Any rule or connection may be behind an import that leads nowhere, so no verdict would be true. */
export function assertImportsResolve(program: ts.Program, source: ts.SourceFile): void {
  const lost = specifiersIn(source).find((specifier) => isLost(program, specifier));
  if (!lost) return;
  const message = `The import of '${lost.text}' leads to no file. ${fixFor(program, lost.text)}`;
  throw new Failure(message, placeOf(lost));
}

/** The modules that a file takes values from. */
function specifiersIn(source: ts.SourceFile): ts.StringLiteralLike[] {
  const nodes = /\bimport\s*\(/.test(source.text) ? descendants(source) : source.statements;
  return nodes
    .flatMap((node) => {
      if (ts.isImportDeclaration(node)) {
        return node.importClause && !importsOnlyTypes(node) ? node.moduleSpecifier : [];
      }
      if (ts.isExportDeclaration(node)) return (!node.isTypeOnly && node.moduleSpecifier) || [];
      const isLazy =
        ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
      return (isLazy && node.arguments[0]) || [];
    })
    .filter(ts.isStringLiteralLike);
}

function isLost(program: ts.Program, specifier: ts.StringLiteralLike): boolean {
  if (program.getTypeChecker().getSymbolAtLocation(specifier)) return false;
  if (isBuiltin(specifier.text) || isExcused(specifier)) return false;
  // A package without typings has no symbol either.
  const source = specifier.getSourceFile();
  const options = program.getCompilerOptions();
  const mode = program.getModeForUsageLocation(source, specifier);
  const { text } = specifier;
  return !ts.resolveModuleName(text, source.fileName, options, ts.sys, undefined, undefined, mode)
    .resolvedModule;
}

/** The compiler has been told that the bundler knows better, as for an asset or a remote module. */
function isExcused(specifier: ts.Node): boolean {
  const { text } = specifier.getSourceFile();
  const lineAbove = text.split('\n')[placeOf(specifier).line - 2] ?? '';
  return /@ts-(ignore|expect-error)/.test(lineAbove) || text.includes('@ts-nocheck');
}

function fixFor(program: ts.Program, name: string): string {
  if (name.startsWith('.')) return 'Mend it, or generate the file first.';
  const isAlias = Object.keys(program.getCompilerOptions().paths ?? {}).some((pattern) => {
    const [start = '', end] = pattern.split('*');
    return end === undefined ? name === start : name.startsWith(start) && name.endsWith(end);
  });
  return isAlias
    ? "Build that library, or point the tsconfig's paths at its sources to have its rules checked too."
    : "Install or build the packages, or mend the tsconfig's paths.";
}
