// The oldest Angular and RxJS that the package's peer ranges allow.
import assert from 'node:assert/strict';
import { readJson, root } from '../tooling/workspace.mjs';

const { peerDependencies } = readJson(root, 'projects/ngx-triggery/package.json');

export const oldest = {
  angular: lowerBound(peerDependencies['@angular/core']),
  rxjs: lowerBound(peerDependencies.rxjs),
  // The only minor version that Angular 20.0 compiles with.
  typescript: '~5.8',
};

/** Undefined for a package whose version doesn't follow Angular's or RxJS's. */
export function oldestVersionOf(name) {
  if (/^@(angular|angular-devkit|schematics)\//.test(name)) return oldest.angular;
  return ['rxjs', 'typescript'].includes(name) ? oldest[name] : undefined;
}

/** Fails if an install has put a newer version into a project. */
export function assertOldest(folder) {
  for (const name of ['@angular/core', 'rxjs']) {
    const { version } = readJson(folder, 'node_modules', name, 'package.json');
    assert.equal(`${name}@${version}`, `${name}@${oldestVersionOf(name)}`);
  }
}

function lowerBound(range) {
  const [major, minor = 0, patch = 0] = range.match(/\d+(\.\d+)*/)[0].split('.');
  return `${major}.${minor}.${patch}`;
}
