// What `ng generate ngx-triggery:trigger` writes must compile and pass as it is, in each runner.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { describe, test } from 'node:test';
import { createPackedProject } from '../packed.mjs';

const project = createPackedProject({
  packages: [
    ...['@angular-devkit/schematics', '@schematics/angular', 'typescript', 'esbuild'],
    ...['jest', '@types/jest', 'jasmine', '@types/jasmine', 'vitest'],
  ],
  files: path.join(import.meta.dirname, 'fixtures/generated-spec'),
});
project.run(process.execPath, ['generate.mjs']);
const app = path.join(project.folder, 'src/app');
const specs = fs.readdirSync(app).filter((file) => file.endsWith('.spec.ts'));

function bundle() {
  const entries = specs.map((file) => path.join(app, file));
  const output = ['--outdir=out', '--out-extension:.js=.cjs'];
  project.run('npx', ['esbuild', ...entries, '--bundle', '--format=cjs', ...output]);
}

const runners = {
  Jest: {
    types: 'jest',
    args: ['jest', '-i', '--testMatch', '**/out/*.cjs'],
    passed: /Tests: +23 passed, 23 total/,
  },
  Jasmine: { types: 'jasmine', args: ['jasmine', 'out/*.cjs'], passed: /23 specs, 0 failures/ },
  Vitest: {
    types: 'vitest/globals',
    args: ['vitest', 'run', '--globals', '--no-isolate', '--dir', 'src'],
    passed: /Tests +23 passed \(23\)/,
  },
};

describe('the generated specs', () => {
  for (const [runner, { types, args, passed }] of Object.entries(runners)) {
    test(`compile and pass under ${runner}`, () => {
      project.run('npx', ['tsc', '--types', types]);
      bundle();
      assert.match(project.run('npx', args), passed);
    });
  }

  test('fail once the handler stops calling its action', () => {
    const file = path.join(app, 'plain.trigger.ts');
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace('actions.run();', ''));
    bundle();
    assert.throws(() => project.run('npx', runners.Jasmine.args), /23 specs, 1 failure/);
  });
});
