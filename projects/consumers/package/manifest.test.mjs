// The tarball has the library's manifest and a git URL installs the root's. Users must get the same.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { run } from '../../tooling/command.mjs';
import { readJson, root } from '../../tooling/workspace.mjs';
import { packLibrary } from '../packed.mjs';

const DIST = './dist/ngx-triggery';
const tarball = packLibrary();
const workspace = readJson(root, 'package.json');
const library = readJson(root, 'projects/ngx-triggery/package.json');
const built = readJson(root, DIST, 'package.json');

const inDist = (file) => `${DIST}/${path.posix.normalize(file)}`;
const tool = (name, args) => run(path.join(root, 'node_modules/.bin', name), args, { cwd: root });

test('the root manifest says all that the library manifest says', () => {
  // The build adds to the exports, which have a test of their own.
  for (const [field, value] of Object.entries(library).filter(([name]) => name !== 'exports')) {
    const moved = JSON.parse(JSON.stringify(value).replaceAll('"./', `"${DIST}/`));
    assert.deepEqual(workspace[field], moved, field);
  }
});

test('the root manifest makes users install nothing more', () => {
  for (const field of ['dependencies', 'peerDependencies', 'optionalDependencies', 'engines']) {
    assert.deepEqual(workspace[field], library[field], field);
  }
});

test('the root manifest exports each entry point from dist', () => {
  const expected = Object.entries(built.exports)
    .filter(([name]) => name !== './package.json')
    .map(([name, files]) => [name, { types: inDist(files.types), default: inDist(files.default) }]);

  assert.deepEqual(workspace.exports, {
    './package.json': './package.json',
    ...Object.fromEntries(expected),
  });
  assert.equal(workspace.typings, inDist(built.typings));
  assert.deepEqual(workspace.files, [path.posix.normalize(DIST), 'CHANGELOG.md']);
});

test('the tarball holds the schematics, the command, the licence, the README and the changelog, and no sources', () => {
  const packed = run('tar', ['-tzf', tarball]).trim().split('\n');
  const { schematics } = readJson(root, DIST, built.schematics);
  const needed = Object.values(schematics)
    .flatMap(({ factory, schema }) => [factory.split('#')[0], schema])
    .map((file) => path.posix.join('schematics', file));

  const named = [built.schematics, built['ng-update'].migrations, built.bin['ngx-triggery']];
  for (const file of [...needed, ...named, 'LICENSE', 'README.md', 'CHANGELOG.md']) {
    assert.ok(packed.includes(path.posix.join('package', file)), `${file} is missing`);
  }
  assert.deepEqual(
    packed.filter((file) => /(?<!\.d)\.c?ts$/.test(file)),
    [],
  );
});

// A strict package manager gives a package only what it declares.
test('each package that the schematics and tools load is an optional peer with an upper bound', () => {
  const folder = path.join(root, DIST);
  const loaded = fs
    .readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith('.cjs'))
    .map((file) => fs.readFileSync(path.join(folder, file), 'utf8'))
    .flatMap((code) => [...code.matchAll(/require\(["']((?:@[\w-]+\/)?[\w-]+)["'/]/g)])
    .map(([, name]) => name);

  assert.ok(loaded.includes('typescript'));
  for (const name of new Set([...loaded, '@angular/compiler', 'eslint'])) {
    assert.match(built.peerDependencies[name] ?? '', /<\d/, name);
    assert.equal(built.peerDependenciesMeta[name].optional, true, name);
  }
});

test('publint has no complaint', () => {
  tool('publint', ['run', tarball, '--strict']);
});

// That includes node10, which many Jest set-ups use, and for which the manifest has typesVersions.
test('the types resolve in each mode, as those of an ES module package', () => {
  tool('attw', [tarball, '--no-definitely-typed', '--ignore-rules', 'cjs-resolves-to-esm']);
});
