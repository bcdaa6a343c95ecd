import ts from 'typescript';
import type { WorkspaceFiles } from './files.cjs';
import type { Project } from './project.cjs';

export interface ProgramOptions {
  /** Paths from the workspace root. */
  readonly entries: readonly string[];
  /** Load packages and the standard library too. Types need them; following a name doesn't. */
  readonly withTypes?: boolean;
  /** Text to use in place of a file's, by absolute name. */
  readonly drafts?: ReadonlyMap<string, string>;
}

// Parsing the packages' types is most of a program's cost, and they don't change during a command.
const packageFiles = new Map<string, ts.SourceFile>();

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
  const read = (name: string): string | undefined => drafts?.get(name) ?? files.read(name);
  const host: ts.CompilerHost = {
    ...ts.createCompilerHost(options),
    getCurrentDirectory: () => files.root,
    directoryExists: (name) => files.isOwn(name) || ts.sys.directoryExists(name),
    fileExists: (name) =>
      (withTypes || files.isOwn(name)) && (drafts?.has(name) === true || files.exists(name)),
    readFile: read,
    getSourceFile(name, version) {
      const known = packageFiles.get(name);
      if (known) return known;
      const text = read(name);
      if (text === undefined) return undefined;
      const file = ts.createSourceFile(name, text, version, true);
      if (!files.isOwn(name)) packageFiles.set(name, file);
      return file;
    },
  };
  const rootNames = entries.map((entry) => files.absolute(entry));
  return ts.createProgram({ rootNames, options, host });
}

export function compilerOptions(
  files: WorkspaceFiles,
  project: Pick<Project, 'tsConfig'>,
): ts.CompilerOptions {
  const parsed = ts.getParsedCommandLineOfConfigFile(files.absolute(project.tsConfig), undefined, {
    useCaseSensitiveFileNames: ts.sys.useCaseSensitiveFileNames,
    getCurrentDirectory: () => files.root,
    fileExists: (name) => files.exists(name),
    readFile: (name) => files.read(name),
    readDirectory: () => [],
    // Without a readable config, the defaults below still follow relative imports.
    onUnRecoverableConfigFileDiagnostic: () => undefined,
  });
  const defaults = { strict: true, target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.Preserve };
  return { ...(parsed?.options ?? defaults), noEmit: true, composite: false };
}

/** The errors of syntax and of types in one file. */
export function errorsIn(program: ts.Program, fileName: string): ts.Diagnostic[] {
  const file = program.getSourceFile(fileName);
  if (!file) return [];
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
}
