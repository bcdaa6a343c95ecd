// How the command, the lint rules and the schematics read a tsconfig and compile.
import ts from 'typescript';
import { Failure } from '../failure.cjs';

/** What the compiler sees in place of the disk, such as a schematic's tree. */
export type FileSystem = Partial<
  Pick<
    ts.System,
    'getCurrentDirectory' | 'fileExists' | 'directoryExists' | 'readFile' | 'readDirectory'
  >
>;

/** "No inputs were found" and "the files list is empty", which matter only to some callers. */
const NO_FILES = [18002, 18003];

// Parsing is much of a program's cost, and the programs of one command share most of their files.
// A package's don't change meanwhile, so they aren't even read again.
const parsedFiles = new Map<string, ts.SourceFile>();

/** Throws a `Failure` if the file, or one that it extends, has an error. */
export function readTsconfig(file: string, files: FileSystem = {}): ts.ParsedCommandLine {
  const fail = ({ file: source, start, messageText }: ts.Diagnostic): never => {
    const line =
      source && start !== undefined ? source.getLineAndCharacterOfPosition(start).line : 0;
    const message = `Can't read the tsconfig: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`;
    throw new Failure(message, { file: source?.fileName ?? file, line: line + 1 });
  };
  const host = { ...ts.sys, ...files, onUnRecoverableConfigFileDiagnostic: fail };
  const parsed = ts.getParsedCommandLineOfConfigFile(file, undefined, host);
  if (!parsed) throw new Failure(`Can't read ${file}.`);
  const error = ts.getConfigFileParsingDiagnostics(parsed).find((d) => !NO_FILES.includes(d.code));
  return error ? fail(error) : parsed;
}

/** It gets no project references, so that an import leads to a library's source and not to its build. */
export function compile(
  rootNames: readonly string[],
  options: ts.CompilerOptions,
  files: FileSystem = {},
): ts.Program {
  const host: ts.CompilerHost = {
    ...ts.createCompilerHost(options),
    ...(files as Partial<ts.CompilerHost>),
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
    getSourceFile(name, settings) {
      const key = JSON.stringify([name, settings, options.moduleDetection]);
      const known = parsedFiles.get(key);
      if (known && name.includes('/node_modules/')) return known;
      const text = host.readFile(name);
      if (text === undefined) return undefined;
      const source = known?.text === text ? known : ts.createSourceFile(name, text, settings, true);
      parsedFiles.set(key, source);
      return source;
    },
  };
  return ts.createProgram({ rootNames, options, host });
}
