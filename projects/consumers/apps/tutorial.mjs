// Follows docs/tutorial.md in an app that has only had `ng add`, with the page's own code blocks as its files.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { readPage } from '../../tooling/check-docs/pages.mjs';
import { root } from '../../tooling/workspace.mjs';
import { tempFolder } from '../packed.mjs';
import { vitest } from './test-runners.mjs';

/** As many as the page promises. */
const TESTS = 4;

export function followTutorial(app) {
  const sources = app.path('.');
  const backup = tempFolder('sources');
  fs.cpSync(sources, backup, { recursive: true });

  for (const { name, code } of tutorialFiles()) fs.writeFileSync(app.path(name), code);
  assert.equal(vitest.run(app), TESTS);

  // The steps that follow expect the app as `ng add` left it.
  fs.rmSync(sources, { recursive: true });
  fs.cpSync(backup, sources, { recursive: true });
}

function tutorialFiles() {
  const { blocks } = readPage(path.join(root, 'docs/tutorial.md'));
  return blocks
    .filter(({ language }) => language === 'ts')
    .map(({ code, line }) => {
      const name = /^\/\/ ([\w.-]+\.ts)\n/.exec(code)?.[1];
      assert.ok(
        name,
        `docs/tutorial.md:${line}: Start the block with its name, as in "// app.ts".`,
      );
      return { name, code };
    });
}
