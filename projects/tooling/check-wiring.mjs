// Runs the built `ngx-triggery check` on the demo and on each recipe. A warning fails it too.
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

/** A recipe has no application but its spec, so each spec is a project of its own. */
function recipeConfigs() {
  const recipes = path.join(root, 'projects/recipes');
  const folder = path.join(root, 'tmp/wiring');
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  return fs
    .readdirSync(recipes, { recursive: true })
    .filter((file) => /(?<!\.node)\.spec\.ts$/.test(file))
    .map((spec) => {
      const file = path.join(folder, spec.replaceAll(path.sep, '-').replace(/ts$/, 'json'));
      const config = {
        extends: '../../tsconfig.json',
        files: [path.join(recipes, spec)],
        include: [],
      };
      fs.writeFileSync(file, JSON.stringify(config));
      return file;
    });
}
