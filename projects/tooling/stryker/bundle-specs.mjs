// Makes one script of the specs and the code under test. Packages stay outside it, and load once.
import { angularJitApplicationTransform } from '@angular/compiler-cli';
import { build } from 'esbuild';
import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import ts from 'typescript';

/** Each suite is a `describe`, so that the hooks of its set-up apply to its own files alone. */
export async function bundleSpecs({ suites, alias }) {
  const requireOf = (file) => `require(${JSON.stringify(resolve(file))})`;
  const describe = (name, statements) =>
    `describe(${JSON.stringify(name)}, () => { ${statements.join(';')} })`;
  const blocks = suites.map(({ setup, files }) =>
    describe(setup, [requireOf(setup), ...files.map((file) => describe(file, [requireOf(file)]))]),
  );
  const { outputFiles } = await build({
    stdin: { contents: blocks.join(';'), resolveDir: '.' },
    // Stryker's sandbox: esbuild would use the folder in which it was imported.
    absWorkingDir: process.cwd(),
    alias,
    bundle: true,
    packages: 'external',
    platform: 'node',
    target: 'es2022',
    plugins: [angularClasses],
    write: false,
  });
  return outputFiles[0].text;
}

/** Angular's JIT compiler sees signal inputs and outputs only after this transform. */
const angularClasses = {
  name: 'angular-classes',
  setup(build) {
    build.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const source = await readFile(path, 'utf8');
      if (!/@(Component|Directive|Injectable|NgModule)\(/.test(source)) return undefined;
      return { contents: inlineTemplates(transformForJit(path), dirname(path)) };
    });
  },
};

function transformForJit(path) {
  const program = ts.createProgram([path], {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ES2022,
    experimentalDecorators: true,
    isolatedModules: true,
    noLib: true,
    noResolve: true,
    types: [],
  });
  let output;
  const before = [angularJitApplicationTransform(program)];
  program.emit(undefined, (_, text) => (output = text), undefined, false, { before });
  return output;
}

/** The JIT compiler would fetch these files. No spec looks at a style. */
function inlineTemplates(code, folder) {
  const read = (url) => JSON.stringify(readFileSync(resolve(folder, url), 'utf8'));
  return code
    .replace(/templateUrl: '(.*?)'/g, (_, url) => `template: ${read(url)}`)
    .replace(/styleUrls: \[[^\]]*\]/g, 'styles: []');
}
