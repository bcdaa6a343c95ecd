// Where this checkout is, and what is installed in it.
import fs from 'node:fs';
import path from 'node:path';

export const root = path.resolve(import.meta.dirname, '../..');

export function readJson(...segments) {
  return JSON.parse(fs.readFileSync(path.join(...segments), 'utf8'));
}

export function atWorkspaceVersion(name) {
  return `${name}@${readJson(root, 'node_modules', name, 'package.json').version}`;
}
