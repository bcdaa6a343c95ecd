// Compiles the schematics and the tools into the package folder given as the argument.
// `npm run typecheck` checks their types.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const library = path.resolve(import.meta.dirname, '..');
const destination = process.argv[2];

// The package is an ES module and the CLI loads schematics with require(), hence .cts and .cjs.
const compilerOptions = { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022 };

const files = ['schematics', 'tools'].flatMap((folder) =>
  fs
    .readdirSync(path.join(library, folder), { recursive: true })
    .map((file) => path.join(folder, file)),
);

for (const file of files) {
  const isCode = file.endsWith('.cts');
  if (!isCode && !['collection.json', 'schema.json'].includes(path.basename(file))) continue;
  const text = fs.readFileSync(path.join(library, file), 'utf8');
  const output = path.join(destination, file.replace(/\.cts$/, '.cjs'));
  fs.mkdirSync(path.dirname(output), { recursive: true });
  fs.writeFileSync(
    output,
    isCode ? ts.transpileModule(text, { fileName: file, compilerOptions }).outputText : text,
  );
}
