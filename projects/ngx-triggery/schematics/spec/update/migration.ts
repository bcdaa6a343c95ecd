import path from 'node:path';
import { built, load } from '../../../tools/spec/built';
import { type Files, run, treeOf, withTriggerySources } from '../workspace';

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
  const schematics = (file: string) => load(path.join(built, 'schematics/workspace', file));
  const { createProgram, errorsIn } = schematics('program.cjs');
  const workspace = new (schematics('files.cjs').WorkspaceFiles)(treeOf(files));
  const project = { tsConfig: 'tsconfig.json' };
  const program = createProgram(workspace, project, { entries: names, withTypes: true });
  expect(program.getRootFileNames().every(program.getSourceFile)).toBe(true);
  return names
    .flatMap((name) => errorsIn(program, workspace.absolute(name)))
    .map(({ messageText }) => messageText.messageText ?? messageText);
}
