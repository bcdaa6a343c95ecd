// Compiles and plays each example, moves its effects into triggers, and does both again.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { readJson } from '../../tooling/workspace.mjs';
import { createPackedProject } from '../packed.mjs';

const project = createPackedProject({
  angular: true,
  packages: [
    '@angular/compiler-cli',
    '@angular-devkit/schematics',
    '@schematics/angular',
    'esbuild',
    'jsdom',
    'typescript',
  ],
  files: path.join(import.meta.dirname, 'fixtures/extract'),
});
const folder = path.join(project.folder, 'src/examples');
const examples = fs.readdirSync(folder).map((file) => path.basename(file, '.ts'));

function compileAndPlay() {
  project.run('npx', ['ngc']);
  project.run(process.execPath, ['play.mjs', 'logs.json', ...examples]);
  return readJson(project.folder, 'logs.json');
}

const before = compileAndPlay();
project.run(process.execPath, ['extract.mjs']);
const after = compileAndPlay();

for (const example of examples) {
  test(`${example} behaves as it did before its effects were moved`, () => {
    const marks = ['["tick"]', '["rendered"]'];
    assert.ok(before[example].some((entry) => !marks.includes(entry)));
    assert.ok(fs.existsSync(path.join(folder, `${example}-0.trigger.ts`)));
    assert.deepEqual(after[example], before[example]);
  });
}
