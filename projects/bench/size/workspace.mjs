// An Angular CLI workspace with the built package installed, in which each fixture is an app.
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { run } from '../../tooling/command.mjs';
import { readJson, root } from '../../tooling/workspace.mjs';
import { sizeBySource } from './sources.mjs';

// Inside the checkout, so that it finds Angular and NgRx without an install.
export const workspace = path.join(root, 'tmp/size');

export function createWorkspace() {
  removeWorkspace();
  const copy = (from, to) =>
    fs.cpSync(path.join(root, from), path.join(workspace, to), { recursive: true });
  copy('projects/bench/fixtures', 'src');
  copy('dist/ngx-triggery', 'node_modules/ngx-triggery');
  writeJson('package.json', { name: 'size', private: true });
}

export function removeWorkspace() {
  fs.rmSync(workspace, { recursive: true, force: true });
}

/**
 * Builds `src/<fixture>.ts` with the CLI's defaults, which are those of a production build.
 *
 * @returns Its `code`, and its size in bytes: `minified`, `gzipped`, and by each of its `sources`.
 */
export function buildApp(fixture, { name = fixture, ...overrides } = {}) {
  console.error(`Building ${name}`);
  writeJson('tsconfig.json', {
    extends: path.join(root, 'tsconfig.json'),
    compilerOptions: { paths: {}, types: [] },
    files: [`src/${fixture}.ts`],
    include: [],
  });
  const options = {
    browser: `src/${fixture}.ts`,
    tsConfig: 'tsconfig.json',
    index: false,
    outputPath: { base: `dist/${name}`, browser: '' },
    sourceMap: { scripts: true, vendor: true, hidden: true },
    ...overrides,
  };
  const build = { builder: '@angular/build:application', options };
  writeJson('angular.json', {
    version: 1,
    cli: { cache: { environment: 'all', path: path.join(root, '.angular/cache/size') } },
    projects: { app: { projectType: 'application', root: '', architect: { build } } },
  });
  run(process.execPath, [path.join(root, 'node_modules/@angular/cli/bin/ng.js'), 'build'], {
    cwd: workspace,
  });

  const folder = path.join(workspace, 'dist', name);
  const scripts = fs.readdirSync(folder).filter((file) => file.endsWith('.js'));
  if (scripts.length !== 1) throw new Error(`Expected one script, but got ${scripts.join(', ')}.`);
  const bytes = fs.readFileSync(path.join(folder, scripts[0]));
  const code = bytes.toString();
  return {
    code,
    sources: sizeBySource(code, readJson(folder, `${scripts[0]}.map`)),
    minified: bytes.length,
    gzipped: gzipSync(bytes, { level: 9 }).length,
  };
}

function writeJson(file, value) {
  fs.writeFileSync(path.join(workspace, file), JSON.stringify(value, null, 2));
}
