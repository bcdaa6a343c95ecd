// The test kit as users install it, under each test runner.
import { buildSync } from 'esbuild';
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { before, describe, it } from 'node:test';
import { createPackedProject, packLibrary } from '../packed.mjs';

const files = path.join(import.meta.dirname, 'kit');
const tarball = packLibrary();
const SCENARIOS = 9;

const node = (project, ...args) => project.run(process.execPath, args);
const nodeTest = (project, file) => node(project, '--test', '--test-reporter=tap', file);

describe('the test kit with no Angular and no test runner installed', () => {
  let project;
  before(() => (project = createPackedProject({ files, tarball })));

  it('passes the scenarios under node:test', () => {
    assert.equal(fs.existsSync(path.join(project.folder, 'node_modules/@angular/core')), false);
    const output = nodeTest(project, 'node.mjs');
    // The scenario that fails on purpose counts as a "todo".
    assert.match(output, new RegExp(`^# pass ${SCENARIOS - 1}$`, 'm'));
    assert.match(output, /^# todo 1$/m);
  });

  it('does far less than 100 times the work for 10 times the timers', () => {
    const [few, many] = [10_000, 100_000].map((timers) =>
      Number(node(project, 'count-work.mjs', String(timers))),
    );
    // It would be 10 times for linear work, and 12.5 times for n log n.
    assert.ok(many > 5 * few && many < 15 * few, `The work went from ${few} to ${many}.`);
  });
});

describe('the test kit beside Angular', () => {
  let project;
  before(() => {
    const packages = ['jest', 'vitest', 'jsdom', 'zone.js'];
    project = createPackedProject({ files, tarball, angular: true, packages });
  });

  const vitest = (...args) => node(project, 'node_modules/vitest/vitest.mjs', 'run', ...args);

  it('passes the scenarios under Jest', () => {
    const jest = ['--experimental-vm-modules', 'node_modules/jest/bin/jest.js'];
    const output = node(project, ...jest, '--testMatch', '**/jest.spec.mjs');
    assert.match(output, new RegExp(`Tests: +${SCENARIOS} passed`));
  });

  it('passes the scenarios under Vitest', () => {
    const output = vitest('vitest.spec.mjs');
    assert.match(output, new RegExp(`Tests +${SCENARIOS - 1} passed \\| 1 expected fail`));
  });

  it('serves TestBed under Vitest and jsdom', () => {
    assert.match(vitest('test-bed.spec.mjs', '--environment=jsdom'), /Tests +2 passed/);
  });

  it('can be awaited under fakeAsync, compiled as the Angular CLI does for zone.js', () => {
    buildSync({
      absWorkingDir: project.folder,
      entryPoints: ['fake-async.mjs'],
      outfile: 'fake-async.bundle.cjs',
      bundle: true,
      platform: 'node',
      supported: { 'async-await': false },
      ignoreAnnotations: true,
    });
    assert.deepEqual(JSON.parse(node(project, 'fake-async.bundle.cjs')), [
      'throttle: a at 0',
      'outcome: completed at 0',
      'idle at 0',
      'flushed at 0',
      'defer: a at 200',
      'debounce: a at 300',
    ]);
  });
});
