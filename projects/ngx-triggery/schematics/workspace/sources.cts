import type { WorkspaceFiles } from './files.cjs';
import { sourceFilesIn } from './project.cjs';

/** The text of each TypeScript file, by its path, whichever project it is in. */
export function readSources(files: WorkspaceFiles): Map<string, string> {
  const paths = sourceFilesIn(files.tree.root);
  return new Map(paths.map((file) => [file, files.read(files.absolute(file)) ?? '']));
}

export function isSpec(file: string): boolean {
  return /\.(spec|test|cy|stories)\.ts$/.test(file);
}
