import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { createPackedProject } from '../packed.mjs';

test('ngx-triggery/core runs a trigger in plain Node, with no Angular installed', () => {
  const project = createPackedProject({
    files: path.join(import.meta.dirname, 'fixtures/plain-node'),
  });

  const installed = fs.readdirSync(path.join(project.folder, 'node_modules'));
  assert.deepEqual(
    installed.filter((name) => !name.startsWith('.')),
    ['ngx-triggery', 'rxjs', 'tslib'],
  );
  assert.equal(project.run(process.execPath, ['main.mjs']), 'skipped\nHallo, world\ncompleted\n');
});
