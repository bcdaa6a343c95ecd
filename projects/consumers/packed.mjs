// The package as users get it: built, packed, and installed outside the checkout.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { buildLibrary, dist } from '../tooling/built-library.mjs';
import { run } from '../tooling/command.mjs';
import { atWorkspaceVersion } from '../tooling/workspace.mjs';
import { assertOldest, oldestVersionOf } from './oldest.mjs';

const angularPackages = ['common', 'compiler', 'core', 'platform-browser'].map(
  (name) => `@angular/${name}`,
);

/** A new folder outside the checkout. It is removed when the process exits, unless KEEP_TEMP is set. */
export function tempFolder(label) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), `ngx-triggery-${label}-`)));
  if (process.env.KEEP_TEMP) console.log(`Keeping ${folder}`);
  else process.once('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Builds the library if need be, packs it, and returns the tarball's path. */
export function packLibrary() {
  buildLibrary();
  const folder = tempFolder('pack');
  run('npm', ['pack', '--pack-destination', folder], { cwd: dist });
  return path.join(folder, fs.readdirSync(folder)[0]);
}

/**
 * Makes an ES module project with the tarball and RxJS installed.
 *
 * @param {object} [options]
 * @param {boolean} [options.angular] Also install Angular.
 * @param {string[]} [options.packages] More packages by name. Each comes at this workspace's version.
 * @param {boolean} [options.onOldest] Take Angular, its tools and RxJS at the oldest that we claim.
 * @param {string} [options.files] A folder to copy into the project.
 * @param {string} [options.tarball] The result of `packLibrary()`, to share it between projects.
 * @returns The project's `folder`, and `run(program, args, options?)`, which runs a program in it.
 */
export function createPackedProject({
  angular = false,
  packages = [],
  onOldest = false,
  files,
  tarball = packLibrary(),
} = {}) {
  const folder = tempFolder('project');
  const manifest = { name: 'consumer', private: true, type: 'module' };
  fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify(manifest));
  if (files) fs.cpSync(files, folder, { recursive: true });

  const names = ['rxjs', ...(angular ? angularPackages : []), ...packages];
  const withVersion = (name) => {
    const version = onOldest && oldestVersionOf(name);
    return version ? `${name}@${version}` : atWorkspaceVersion(name);
  };
  run('npm', ['install', tarball, ...names.map(withVersion)], { cwd: folder });
  if (onOldest) assertOldest(folder);
  return {
    folder,
    run: (program, args, options) => run(program, args, { cwd: folder, ...options }),
  };
}
