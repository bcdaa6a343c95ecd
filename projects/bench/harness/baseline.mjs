// The library as it was at another commit, to measure beside the present one.
import fs from 'node:fs';
import path from 'node:path';
import { run } from '../../tooling/command.mjs';
import { root } from '../../tooling/workspace.mjs';
import { refuse } from './flags.mjs';

/**
 * Builds the library of a commit, unless an earlier run has.
 *
 * @returns The `folder` of that commit's files, and a `title` for its column.
 */
export function buildBaseline(revision) {
  const commit = findCommit(revision);
  // Inside the checkout, so that the build finds this node_modules, and both share Angular and RxJS.
  const folder = path.join(root, 'tmp/bench/commits', commit);
  const title = `ngx-triggery at ${commit.slice(0, 7)}`;
  const finished = path.join(folder, '.built');
  if (!fs.existsSync(finished)) {
    console.error(`Building ${title}`);
    extract(commit, folder);
    run('npm', ['run', 'build:lib'], { cwd: folder });
    fs.writeFileSync(finished, '');
  }
  return { folder, title };
}

function findCommit(revision) {
  const args = ['rev-parse', '--verify', '--quiet', '--end-of-options', `${revision}^{commit}`];
  try {
    return run('git', args, { cwd: root }).match(/^[\da-f]{40,}$/m)[0];
  } catch {
    return refuse(`--against needs a commit, tag or branch, and git finds no "${revision}".`);
  }
}

function extract(commit, folder) {
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  const archive = path.join(folder, 'source.tar');
  run('git', ['archive', '--output', archive, commit], { cwd: root });
  run('tar', ['-xf', archive], { cwd: folder });
  fs.rmSync(archive);
}
