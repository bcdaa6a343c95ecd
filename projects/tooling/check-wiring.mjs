// Runs the built `ngx-triggery check` on the demo and the recipes. A warning fails it too.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { buildLibrary, dist } from './built-library.mjs';
import { root } from './workspace.mjs';

buildLibrary();
// In one process, so that Angular's typings are parsed once.
const { run } = createRequire(import.meta.url)(path.join(dist, 'tools/cli/run.cjs'));

for (const tsconfig of ['tsconfig.app.json', ...recipeConfigs()]) {
  const { output, notes, exitCode } = await run(['check', '--tsconfig', tsconfig], root);
  console.log([output.trimEnd(), ...notes].join('\n'));
  if (exitCode !== 0 || !output.endsWith(' 0 warnings.\n')) process.exitCode = 1;
}

/** A spec plays the rest of the application. The examples of testing share ids, so each is a project. */
function recipeConfigs() {
  const folder = path.join(root, 'tmp/wiring');
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  const write = (name, ...included) => {
    const file = path.join(folder, `${name}.json`);
    const include = included.map((part) => `../../projects/recipes/${part}`);
    fs.writeFileSync(file, JSON.stringify({ extends: '../../tsconfig.json', include }));
    return file;
  };
  const specs = fs
    .readdirSync(path.join(root, 'projects/recipes/testing'))
    .filter((file) => file.endsWith('.spec.ts'));
  return [
    write('recipes.spec', 'app', 'spec'),
    ...specs.map((spec) => write(path.basename(spec, '.ts'), `testing/${spec}`)),
  ];
}
