import path from 'node:path';
import ts from 'typescript';
import { type Files, run, withTriggerySources } from '../workspace';

const root = path.resolve(__dirname, '../../../../..');

const compilerOptions = {
  strict: true,
  skipLibCheck: true,
  experimentalDecorators: true,
  target: 'ES2022',
  module: 'preserve',
  types: [],
};

/** Migrates these files. `notes` has what was printed, by `file:line`. */
export async function migrate(sources: Files) {
  const tsconfig = `{ "compilerOptions": ${JSON.stringify(compilerOptions)} }`;
  const before = { ...withTriggerySources({ 'tsconfig.json': tsconfig }), ...sources };
  const { files, changed, log } = await run('update-0-3', {}, before);
  const notes = [...log.matchAll(/^(\S+:\d+)\n {2}(.*)$/gm)].map(([, place, text]) => ({
    place,
    text,
  }));
  return { files, changed, log, notes };
}

/** The notes must be at the lines of the result that say `// asks: words`, and hold those words. */
export function expectMarked({ files, notes }: Awaited<ReturnType<typeof migrate>>) {
  const marked = Object.keys(files)
    .sort()
    .flatMap((file) =>
      String(files[file])
        .split('\n')
        .flatMap((line, index) =>
          (/\/\/ asks: (.*)/.exec(line)?.[1]?.split(' && ') ?? []).map((words) => ({
            place: `${file}:${index + 1}`,
            text: expect.stringContaining(words),
          })),
        ),
    );
  expect(notes).toEqual(marked);
}

/** What the compiler says of these files of a migrated workspace. */
export function errorsIn(files: Files, ...names: string[]): string[] {
  const folder = path.join(root, 'migrated');
  const own = (name: string) => files[path.relative(folder, name)]?.toString();
  const config = JSON.parse(String(files['tsconfig.json'])).compilerOptions;
  const { options } = ts.convertCompilerOptionsFromJson({ ...config, baseUrl: '.' }, folder);
  const host = ts.createCompilerHost(options);
  host.directoryExists = (name) => name.startsWith(folder) || ts.sys.directoryExists(name);
  host.fileExists = (name) => own(name) !== undefined || ts.sys.fileExists(name);
  host.readFile = (name) => own(name) ?? ts.sys.readFile(name);
  const entries = names.map((name) => path.join(folder, name));
  const program = ts.createProgram(entries, options, host);
  return entries
    .flatMap((name) => ts.getPreEmitDiagnostics(program, program.getSourceFile(name)))
    .map((error) => ts.formatDiagnostic(error, host));
}
