/* global describe */
// The core specs as one test file, so that a mutant needs one sandbox and loads the engine once.
const { readdirSync } = require('node:fs');
const { join } = require('node:path');

const folder = join(__dirname, '../../ngx-triggery/core/spec');
// Too slow to run for each mutant, like the model-based test in the folder below.
const slow = 'long-queues.spec.ts';

// Jest takes a stack trace for each test that is declared, and nobody reads these.
Error.stackTraceLimit = 0;

// Its hooks apply to every spec only if it is loaded outside them.
require(join(folder, 'harness.ts'));
for (const file of readdirSync(folder)) {
  if (!file.endsWith('.spec.ts') || file === slow) continue;
  describe(file, () => void require(join(folder, file)));
}
