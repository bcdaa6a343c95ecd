import path from 'node:path';
import ts from 'typescript';
import { readTsconfig } from '../analysis/program.cjs';
import { Failure } from '../failure.cjs';

export interface Config {
  readonly file: string;
  readonly kind: 'application' | 'library' | 'tests';
  readonly parsed: ts.ParsedCommandLine;
}

/** The projects that a tsconfig stands for: itself, or those that it only refers to. */
export function findConfigs(typed: string | undefined, cwd: string): Config[] {
  const file = typed === undefined ? nearestConfig(cwd) : namedConfig(typed, cwd);
  const configs = withReferences(file, new Set());
  // An application's program holds the libraries that it uses, and a spec's mocks would hide gaps.
  for (const kind of ['application', 'library', 'tests']) {
    const chosen = configs.filter((config) => config.kind === kind);
    if (chosen.length > 0) return chosen;
  }
  throw new Failure(
    `${shown(file, cwd)} includes no TypeScript file. Pass your application's tsconfig with --tsconfig.`,
  );
}

export function shown(file: string, cwd: string): string {
  return path.relative(cwd, file).replaceAll('\\', '/');
}

function nearestConfig(cwd: string): string {
  const found = ts.findConfigFile(cwd.replaceAll('\\', '/'), (file) => ts.sys.fileExists(file));
  const file = configIn(found ? path.dirname(found) : cwd);
  if (file) return file;
  throw new Failure(
    "There is no tsconfig.json in this folder or above it. Pass your application's tsconfig with --tsconfig.",
  );
}

function namedConfig(typed: string, cwd: string): string {
  const named = path.resolve(cwd, typed);
  const isFolder = ts.sys.directoryExists(named);
  const file = isFolder ? configIn(named) : ts.sys.fileExists(named) ? named : undefined;
  if (file) return file;
  const problem = isFolder
    ? `The folder ${typed} has no tsconfig.json`
    : `There is no file ${typed}`;
  throw new Failure(`${problem}. Pass your application's tsconfig with --tsconfig.`);
}

/** A tsconfig.json that refers to no project often takes in the whole workspace, tests and all. */
function configIn(folder: string): string | undefined {
  const [general, application] = ['tsconfig.json', 'tsconfig.app.json']
    .map((name) => path.join(folder, name))
    .map((file) => (ts.sys.fileExists(file) ? file : undefined));
  if (!general || !application) return general ?? application;
  return isSolution(readTsconfig(general)) ? general : application;
}

function withReferences(file: string, seen: Set<string>): Config[] {
  if (seen.has(file)) return [];
  seen.add(file);
  const parsed = readTsconfig(file);
  if (parsed.fileNames.length > 0) return [{ file, kind: kindOf(file), parsed }];
  return (parsed.projectReferences ?? [])
    .map((reference) => path.resolve(ts.resolveProjectReferencePath(reference)))
    .flatMap((referred) => withReferences(referred, seen));
}

function isSolution({ fileNames, projectReferences = [] }: ts.ParsedCommandLine): boolean {
  return fileNames.length === 0 && projectReferences.length > 0;
}

/** By the names that the Angular CLI and Nx give these files. */
function kindOf(file: string): Config['kind'] {
  const words = path.basename(file).split('.');
  if (words.some((word) => ['spec', 'test', 'e2e', 'editor'].includes(word))) return 'tests';
  return words.includes('lib') ? 'library' : 'application';
}
