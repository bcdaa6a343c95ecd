// Compiles the schematics and the tools into the package folder given as the argument.
// `npm run typecheck` checks their types.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const library = path.resolve(import.meta.dirname, '..');
const destination = process.argv[2];

// The package is an ES module and the CLI loads schematics with require(), hence .cts and .cjs.
const compilerOptions = { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022 };

/** The devtools' file that the `graph` command uses too. */
const MERMAID = 'devtools/src/mermaid.ts';

const files = ['schematics', 'tools'].flatMap((folder) =>
  fs
    .readdirSync(path.join(library, folder), { recursive: true })
    .map((file) => path.join(folder, file)),
);

for (const file of [...files, MERMAID]) {
  const isCopied = /\b((collection|migrations|schema)\.json|\.d\.cts)$/.test(file);
  if (!isCopied && !file.endsWith('.cts') && file !== MERMAID) continue;
  const text = fs.readFileSync(path.join(library, file), 'utf8');
  const output = path.join(destination, isCopied ? file : file.replace(/\.c?ts$/, '.cjs'));
  fs.mkdirSync(path.dirname(output), { recursive: true });
  fs.writeFileSync(output, isCopied ? text : compile(text), {
    mode: text.startsWith('#!') ? 0o755 : 0o644,
  });
}

// An install from git has the package's manifest in another place than a tarball has.
const { name, version } = JSON.parse(fs.readFileSync(path.join(library, 'package.json'), 'utf8'));
fs.writeFileSync(path.join(destination, 'tools/release.json'), JSON.stringify({ name, version }));

function compile(text) {
  const source = text.replace("/mermaid.js'", "/mermaid.cjs'");
  return ts.transpileModule(source, { fileName: 'source.cts', compilerOptions }).outputText;
}
