// The tools' own specs give them the library's sources. Here they get its manifest and built typings.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { test } from 'node:test';
import { buildLibrary, dist } from '../../tooling/built-library.mjs';
import { readJson, root } from '../../tooling/workspace.mjs';

buildLibrary();
const require = createRequire(import.meta.url);

const APP = `
import { Component, Injectable } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { injectStatus, injectTask, provideReactors } from 'ngx-triggery';
import { defineOutbox } from 'ngx-triggery/outbox';
const lane = defineOutbox('rows', { user: () => 'ann' });
@Injectable() class Rows { save = injectTask(() => {}, { id: 'row', concurrency: 'queue', lane }); }
@Injectable() class Notes { save = injectTask(() => {}, { id: 'note', concurrency: 'queue', lane }); }
@Component({ template: '' }) class App { status = injectStatus(lane); }
bootstrapApplication(App, { providers: [provideReactors(Rows)] });`;

test("the lint plugin gives the package's name and version", () => {
  const { name, version } = readJson(dist, 'package.json');

  assert.deepEqual(require('ngx-triggery/eslint').meta, { name, version });
});

test('check reads tasks and outboxes through the built typings', async (t) => {
  // In this workspace, the package's name leads to its build.
  fs.mkdirSync(path.join(root, 'tmp'), { recursive: true });
  const folder = fs.mkdtempSync(path.join(root, 'tmp/built-tools-'));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  const compilerOptions = { strict: true, module: 'preserve', target: 'es2022', types: [] };
  fs.writeFileSync(path.join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  fs.writeFileSync(path.join(folder, 'main.ts'), APP);

  const { run } = require(path.join(dist, 'tools/cli/run.cjs'));
  const { output, notes, exitCode } = await run(['check', '--json'], folder);

  assert.deepEqual([exitCode, notes], [1, []]);
  assert.deepEqual(
    JSON.parse(output).map(({ code, line }) => `${line} ${code}`),
    ['8 not-at-start-up'],
  );
});
