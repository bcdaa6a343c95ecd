// Finds which schematic flags a program uses, by reading its source.
import fs from 'node:fs';
import ts from 'typescript';

/** The flags of each top-level `await generate(schematic, { ... })`, as "<schematic> <flag>". */
export function flagsOf(file) {
  return ts
    .createSourceFile(file, fs.readFileSync(file, 'utf8'), ts.ScriptTarget.Latest)
    .statements.filter(ts.isExpressionStatement)
    .map((statement) => statement.expression)
    .filter(ts.isAwaitExpression)
    .map((awaited) => awaited.expression)
    .filter((call) => ts.isCallExpression(call) && call.expression.text === 'generate')
    .flatMap(({ arguments: [schematic, options] }) =>
      options.properties.map(({ name }) => `${schematic.text} ${name.text}`),
    );
}
