// The built library, for the checks and measurements that need it up to date.
import fs from 'node:fs';
import path from 'node:path';
import { run } from './command.mjs';
import { root } from './workspace.mjs';

export const dist = path.join(root, 'dist/ngx-triggery');

/** Builds the library if its sources are newer than dist. */
export function buildLibrary() {
  if (isStale()) run(process.execPath, ['projects/tooling/build-lib.mjs'], { cwd: root });
}

function isStale() {
  // The build copies the licence last, so it marks a build that ran to its end.
  const built = fs.statSync(path.join(dist, 'LICENSE'), { throwIfNoEntry: false });
  if (!built) return true;
  const library = path.join(root, 'projects/ngx-triggery');
  const sources = [
    ...fs.readdirSync(library, { recursive: true }).map((file) => path.join(library, file)),
    ...['README.md', 'projects/tooling/build-lib.mjs', 'projects/tooling/short-names.mjs'].map(
      (file) => path.join(root, file),
    ),
  ];
  return sources.some((file) => fs.statSync(file).mtimeMs > built.mtimeMs);
}
