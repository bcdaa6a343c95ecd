/* global describe */
// The core specs as one test file, so that a mutant needs one sandbox and loads the engine once.
const { readdirSync } = require('node:fs');
const { join } = require('node:path');

const folder = join(__dirname, '../../ngx-triggery/core/spec');
// These take longest, so they get only the mutants that all the others let live.
const last = ['faults.spec.ts', 'long-runs.spec.ts'];
// The model-based test is in a folder below, and is too slow to run for each mutant.
const first = readdirSync(folder).filter(
  (file) => /\.spec\.ts$/.test(file) && !last.includes(file),
);

// Its hooks apply to every spec only if it is loaded outside them.
require(join(folder, 'harness.ts'));
for (const file of [...first, ...last]) describe(file, () => void require(join(folder, file)));
