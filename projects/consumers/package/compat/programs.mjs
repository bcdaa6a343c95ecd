// Compiles and runs the programs of fixtures/compat against the packed package.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { createPackedProject } from '../../packed.mjs';

export const fixtures = path.join(import.meta.dirname, '../fixtures/compat');

const packages = [
  ...['@angular/compiler-cli', '@angular-devkit/schematics', '@schematics/angular', 'typescript'],
  ...['@types/jasmine', '@types/node', 'esbuild', 'expect-type', 'jsdom'],
];

export function installPrograms(options) {
  return createPackedProject({ angular: true, packages, files: fixtures, ...options });
}

export function assertProgramsPass(project) {
  project.run('npx', ['ngc']);
  // One process for all, since loading Angular's compiler takes longer than any of them.
  const imports = fs
    .readdirSync(path.join(fixtures, 'src'))
    .filter((file) => file.endsWith('.test.ts'))
    .map((file) => `import './out/${path.basename(file, '.ts')}.js';`);
  fs.writeFileSync(path.join(project.folder, 'all.test.mjs'), imports.join('\n'));
  assertPasses(project, 'all.test.mjs');
}

export function assertSchematicsPass(project) {
  assertPasses(project, 'schematics.test.mjs');
}

function assertPasses(project, file) {
  const flags = ['--import', './browser-globals.mjs', '--test-reporter=spec'];
  const output = project.run(process.execPath, [...flags, file], { timeout: 120_000 });
  assert.match(output, /^ℹ pass [1-9]/m);
}
