import path from 'node:path';
import { run } from '../../tooling/command.mjs';

/** The running Node if it is new enough, else the one that a variable such as NODE24 names. */
export function findNode(major = 0) {
  if (parseInt(process.versions.node) >= major) return process.execPath;
  const named = process.env[`NODE${major}`];
  if (!named) return undefined;
  const version = run(named, ['--print', 'process.versions.node']).trim();
  if (parseInt(version) >= major) return path.resolve(named);
  throw new Error(`NODE${major} names ${named}, which is Node ${version}.`);
}
