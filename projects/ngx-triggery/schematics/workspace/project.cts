import { posix } from 'node:path';
import type { DirEntry, Tree } from '@angular-devkit/schematics';
import { type ProjectDefinition, readWorkspace } from '@schematics/angular/utility';
import ts from 'typescript';
import { parseCode } from '../../tools/analysis/syntax.cjs';
import { Refusal } from '../refusal.cjs';

/** A project of angular.json. Its paths start at the workspace root, with no leading slash. */
export interface Project {
  readonly name: string;
  readonly isApplication: boolean;
  readonly root: string;
  readonly sourceRoot: string;
  readonly tsConfig: string;
  readonly browserEntry: string;
  readonly serverEntry: string | undefined;
}

/** The project with this name, else the one that holds `path`, else the only one that fits. */
export async function selectProject(tree: Tree, name?: string, path?: string): Promise<Project> {
  if (!tree.exists('angular.json')) {
    throw new Refusal(
      'There is no angular.json here. Run this in an Angular CLI workspace. In an Nx workspace, use `nx g` in place of `ng generate`.',
    );
  }
  const workspace = await readWorkspace(tree);
  const projects = [...workspace.projects].map((entry) => describe(tree, ...entry));
  const applications = projects.filter((project) => project.isApplication);
  const holder = projects
    .filter(({ root }) => path !== undefined && isInside(root, path))
    .sort((a, b) => b.root.length - a.root.length)[0];
  const project = name
    ? projects.find((candidate) => candidate.name === name)
    : (holder ?? only(applications) ?? only(projects));
  if (project) return project;

  if (projects.length === 0) {
    throw new Refusal('The workspace has no project. Make one with `ng generate application`.');
  }
  const problem = name ? `There is no project "${name}"` : 'The workspace has several projects';
  const names = projects.map((candidate) => candidate.name).join(', ');
  throw new Refusal(`${problem}. Pass --project with one of: ${names}.`);
}

/** Joins paths, with either kind of slash, into one from the workspace root. */
export function workspacePath(...segments: string[]): string {
  const path = posix.join('.', ...segments.map((segment) => segment.replaceAll('\\', '/')), '.');
  return path === '.' ? '' : path;
}

export function isInside(folder: string, path: string): boolean {
  return !`${posix.relative(`/_/${folder}`, `/_/${path}`)}/`.startsWith('../');
}

/** The TypeScript files in a folder and below it, less packages, builds and hidden folders. */
export function sourceFilesIn(folder: DirEntry): string[] {
  const isOutput = (name: string): boolean => folder.path === '/' && /^(dist|tmp)$/.test(name);
  const own = folder.subfiles.filter((name) => name.endsWith('.ts'));
  const below = folder.subdirs
    .filter((name) => name !== 'node_modules' && !name.startsWith('.') && !isOutput(name))
    .flatMap((name) => sourceFilesIn(folder.dir(name)));
  return [...own.map((name) => workspacePath(folder.path, name)), ...below];
}

/** The project's files that hold all these words, parsed. Specs are left out. */
export function filesMentioning(tree: Tree, project: Project, ...words: string[]): ts.SourceFile[] {
  return sourceFilesIn(tree.getDir(project.sourceRoot)).flatMap((path) => {
    const text = path.endsWith('.spec.ts') ? '' : (tree.read(path)?.toString() ?? '');
    if (!words.every((word) => text.includes(word))) return [];
    return [parseCode(text, path)];
  });
}

function only<T>(items: readonly T[]): T | undefined {
  return items.length === 1 ? items[0] : undefined;
}

function describe(tree: Tree, name: string, definition: ProjectDefinition): Project {
  const option = (key: string, target = 'build'): string | undefined => {
    const value = definition.targets.get(target)?.options?.[key];
    return typeof value === 'string' ? workspacePath(value) : undefined;
  };
  const root = workspacePath(definition.root);
  const sourceRoot = workspacePath(definition.sourceRoot ?? `${root}/src`);
  const usualConfig = ['tsconfig.app.json', 'tsconfig.lib.json']
    .map((file) => workspacePath(root, file))
    .find((file) => tree.exists(file));
  return {
    name,
    isApplication: definition.extensions['projectType'] !== 'library',
    root,
    sourceRoot,
    tsConfig: option('tsConfig') ?? usualConfig ?? 'tsconfig.json',
    browserEntry: option('browser') ?? option('main') ?? workspacePath(sourceRoot, 'main.ts'),
    serverEntry: option('server') ?? option('main', 'server'),
  };
}
