import ts from 'typescript';
import { compile, readTsconfig } from '../../tools/analysis/program.cjs';
import { Failure } from '../../tools/failure.cjs';
import { Refusal } from '../refusal.cjs';
import type { WorkspaceFiles } from './files.cjs';
import { type Project, sourceFilesIn } from './project.cjs';

export interface ProgramOptions {
  /** Paths from the workspace root. */
  readonly entries: readonly string[];
  /** Load packages and the standard library too. Types need them; following a name doesn't. */
  readonly withTypes?: boolean;
  /** Text to use in place of a file's, by absolute name. */
  readonly drafts?: ReadonlyMap<string, string>;
}

/** Without a tsconfig, these still follow relative imports. */
const DEFAULTS = { strict: true, target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.Preserve };

/** Compiles these files and what they import, with the project's options and path aliases. */
export function createProgram(
  files: WorkspaceFiles,
  project: Pick<Project, 'tsConfig'>,
  { entries, withTypes = false, drafts }: ProgramOptions,
): ts.Program {
  const options = {
    ...compilerOptions(files, project),
    ...(withTypes ? {} : { noLib: true, lib: undefined, types: [] }),
  };
  const rootNames = entries.map((entry) => files.absolute(entry));
  return compile(rootNames, options, {
    getCurrentDirectory: () => files.root,
    directoryExists: (name) => files.isOwn(name) || ts.sys.directoryExists(name),
    fileExists: (name) =>
      (withTypes || files.isOwn(name)) && (drafts?.has(name) === true || files.exists(name)),
    readFile: (name) => drafts?.get(name) ?? files.read(name),
  });
}

/** Compiles a workspace as it is, or with the drafts of a schematic. */
export type Compile = (drafts?: ProgramOptions['drafts']) => ts.Program;

/** For these files, with all types: those that the project declares as globals too. */
export function compilerFor(
  files: WorkspaceFiles,
  project: Project,
  paths: readonly string[],
): Compile {
  const sources = sourceFilesIn(files.tree.getDir(project.sourceRoot));
  const entries = [...paths, ...sources.filter((file) => file.endsWith('.d.ts'))];
  return (drafts) => createProgram(files, project, { entries, withTypes: true, drafts });
}

/** Refuses a tsconfig with an error, since without its `paths` a schematic would misread the code. */
export function compilerOptions(
  files: WorkspaceFiles,
  project: Pick<Project, 'tsConfig'>,
): ts.CompilerOptions {
  const file = files.absolute(project.tsConfig);
  if (!files.exists(file)) return DEFAULTS;
  try {
    const { options } = readTsconfig(file, {
      getCurrentDirectory: () => files.root,
      fileExists: (name) => files.exists(name),
      readFile: (name) => files.read(name),
      readDirectory: () => [],
    });
    return { ...options, noEmit: true, composite: false };
  } catch (error) {
    throw error instanceof Failure ? new Refusal(error.describe(files.root)) : error;
  }
}

/** The errors of syntax and of types in one file. */
export function errorsIn(program: ts.Program, fileName: string): ts.Diagnostic[] {
  const file = program.getSourceFile(fileName);
  if (!file) return [];
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
}
