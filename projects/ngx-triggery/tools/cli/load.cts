import ts from 'typescript';
import { packageIn } from '../analysis/analysis.cjs';
import { compile } from '../analysis/program.cjs';
import type { Subject } from '../check/check.cjs';
import { Failure } from '../failure.cjs';
import { readWiring } from '../wiring/read-wiring.cjs';
import { assertImportsResolve } from './lost-imports.cjs';
import type { Config } from './tsconfig.cjs';

const TEST_FILE = /\.(spec|test|stories)\.[cm]?tsx?$/;

/** Compiles a project, without checking its types, and reads its wiring. */
export async function load({ file, kind, parsed }: Config): Promise<Subject> {
  const missing = parsed.fileNames.find((name) => !ts.sys.fileExists(name));
  if (missing) throw new Failure(`It lists ${missing}, which does not exist.`, { file, line: 1 });
  const isWanted = (name: string): boolean => kind === 'tests' || !TEST_FILE.test(name);
  const program = compile(parsed.fileNames.filter(isWanted), parsed.options);
  const library = packageIn(program, 'ngx-triggery');
  const sources = program
    .getSourceFiles()
    .filter((source) => !source.isDeclarationFile && !source.fileName.includes('/node_modules/'))
    .filter((source) => !library.owns(source));

  for (const source of sources) assertParses(program, source);
  for (const source of sources) assertImportsResolve(program, source);
  return {
    wiring: await readWiring(program, sources),
    isLibrary: kind === 'library',
    files: new Set(sources.map(({ fileName }) => fileName)),
  };
}

/** What the parser makes of a broken file may lack any of its connections. */
function assertParses(program: ts.Program, source: ts.SourceFile): void {
  const [error] = program.getSyntacticDiagnostics(source);
  if (!error) return;
  const line = source.getLineAndCharacterOfPosition(error.start).line + 1;
  const message = `Syntax error: ${ts.flattenDiagnosticMessageText(error.messageText, ' ')}`;
  throw new Failure(message, { file: source.fileName, line });
}
