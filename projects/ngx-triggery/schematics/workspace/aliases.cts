import path from 'node:path';
import ts from 'typescript';
import { Editor } from '../source/editor.cjs';
import { relativeModule } from '../source/imports.cjs';
import { stringLiteral } from '../source/literals.cjs';
import type { WorkspaceFiles } from './files.cjs';
import { compilerOptions, createProgram } from './program.cjs';
import { isInside, type Project, workspacePath } from './project.cjs';

/** How other projects import a library's file. */
export interface Alias {
  readonly module: string;
  /** The library's entry point, if the alias leads there and not to the file itself. */
  readonly barrel?: string;
}

/** An entry of the tsconfig's `paths`, with an absolute target. Both may end in `*`. */
export interface PathAlias {
  readonly module: string;
  readonly target: string;
}

export function pathAliases({
  paths = {},
  baseUrl,
  pathsBasePath,
}: ts.CompilerOptions): PathAlias[] {
  // Without a baseUrl, the paths start at the tsconfig that has them, which the compiler notes here.
  const base = baseUrl ?? (typeof pathsBasePath === 'string' ? pathsBasePath : '');
  return Object.entries(paths).flatMap(([module, targets]) =>
    targets.map((target) => ({ module, target: path.resolve(base, target).replaceAll('\\', '/') })),
  );
}

/** The path alias of the library that holds this file. An application's own files need none. */
export function aliasOf(files: WorkspaceFiles, project: Project, file: string): Alias | undefined {
  if (project.isApplication && isInside(project.sourceRoot, file)) return undefined;

  const candidates = pathAliases(compilerOptions(files, project)).flatMap(
    ({ module, target: fileName }): (Alias & { folder: string })[] => {
      const target = files.relative(fileName);
      if (module.endsWith('/*') && target.endsWith('/*')) {
        const folder = target.slice(0, -2);
        const rest = path.posix.relative(`/${folder}`, `/${file}`).replace(/\.ts$/, '');
        return [{ folder, module: module.slice(0, -1) + rest }];
      }
      // The Angular CLI points a library's alias at its build.
      const isOwnBuild = !project.isApplication && module === project.name;
      const barrel = [target, `${target}.ts`, `${target}/index.ts`]
        .concat(isOwnBuild ? workspacePath(project.sourceRoot, 'public-api.ts') : [])
        .find((name) => name.endsWith('.ts') && files.exists(files.absolute(name)));
      return barrel ? [{ folder: path.posix.dirname(barrel), module, barrel }] : [];
    },
  );
  return candidates
    .filter(({ folder }) => isInside(folder, file))
    .sort((a, b) => b.folder.length - a.folder.length)[0];
}

/** Has a library's entry point export all of a file, unless it names that file already. */
export function exportFrom(
  files: WorkspaceFiles,
  project: Project,
  barrel: string,
  file: string,
): void {
  const fileName = files.absolute(barrel);
  const program = createProgram(files, project, { entries: [barrel] });
  const source = program.getSourceFile(fileName) as ts.SourceFile;
  const { text } = source;
  files.assertEditable(program, source);
  const module = relativeModule(barrel, file);
  const exports = source.statements.filter(ts.isExportDeclaration);
  const specifiers = exports.flatMap(({ moduleSpecifier }) => moduleSpecifier?.getText() ?? []);
  if (specifiers.some((specifier) => specifier.slice(1, -1) === module)) return;

  const editor = new Editor(source);
  const semicolon = exports[0]?.getText().endsWith(';') === false ? '' : ';';
  const line = `export * from ${stringLiteral(module, specifiers[0]?.[0])}${semicolon}`;
  editor.insert(text.length, `${text === '' || text.endsWith('\n') ? '' : '\n'}${line}\n`);
  files.overwrite(fileName, editor.result);
}
