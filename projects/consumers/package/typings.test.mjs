import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import ts from 'typescript';
import { buildLibrary } from '../../tooling/built-library.mjs';
import { readJson, root } from '../../tooling/workspace.mjs';

buildLibrary();
const dist = path.join(root, 'dist/ngx-triggery');
const entryPoints = Object.entries(readJson(dist, 'package.json').exports).filter(([, entry]) =>
  entry.types?.endsWith('.d.ts'),
);
const program = ts.createProgram(
  entryPoints.flatMap(([, entry]) =>
    [entry.types, entry.default].map((file) => path.join(dist, file)),
  ),
  { allowJs: true, module: ts.ModuleKind.Preserve, types: [] },
);
const checker = program.getTypeChecker();

function valuesOf(file) {
  const module = checker.getSymbolAtLocation(program.getSourceFile(path.join(dist, file)));
  const resolve = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return checker
    .getExportsOfModule(module)
    .filter(
      (symbol) => resolve(symbol).flags & ts.SymbolFlags.Value && !symbol.name.startsWith('ɵ'),
    )
    .map((symbol) => symbol.name)
    .sort();
}

// The bundler of the typings turns `export type { SomeClass }` into the export of a value.
for (const [name, entry] of entryPoints) {
  test(`the typings of ${name} offer the values that it has, and no others`, () => {
    assert.notEqual(valuesOf(entry.default).length, 0);
    assert.deepEqual(valuesOf(entry.types), valuesOf(entry.default));
  });
}
