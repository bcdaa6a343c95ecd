import type { DirEntry } from '@angular-devkit/schematics';
import type { WorkspaceFiles } from './files.cjs';
import { workspacePath } from './project.cjs';

/** The text of each TypeScript file, by its path, whichever project it is in. */
export function readSources(files: WorkspaceFiles): Map<string, string> {
  const sources = new Map<string, string>();
  const visit = (folder: DirEntry): void => {
    for (const name of folder.subfiles.filter((file) => file.endsWith('.ts'))) {
      const file = workspacePath(folder.path, name);
      sources.set(file, files.read(files.absolute(file)) ?? '');
    }
    const isOutput = (name: string): boolean => folder.path === '/' && /^(dist|tmp)$/.test(name);
    for (const name of folder.subdirs) {
      if (name !== 'node_modules' && !name.startsWith('.') && !isOutput(name))
        visit(folder.dir(name));
    }
  };
  visit(files.tree.root);
  return sources;
}

export function isSpec(file: string): boolean {
  return /\.(spec|test|cy|stories)\.ts$/.test(file);
}
