import fs from 'node:fs';
import path from 'node:path';
import type { Tree } from '@angular-devkit/schematics';
import type { SchematicTestRunner } from '@angular-devkit/schematics/testing';
import { built, library, load } from '../../tools/spec/built';

export const APP_CONFIG = 'src/app/app.config.ts';
export const MAIN = 'src/main.ts';

export type Files = Record<string, string | Buffer>;

const { HostTree } = load('@angular-devkit/schematics');
const { SchematicTestRunner: Runner } = load('@angular-devkit/schematics/testing');
const collection = (name: string) => path.join(built, `schematics/${name}.json`);
const runner: SchematicTestRunner = new Runner('ngx-triggery', collection('collection'));
runner.registerCollection('migrations', collection('migrations'));

/** The files of `ng new`, with one application for each set of options. The first is at the root. */
export async function newWorkspace(...applications: object[]): Promise<Files> {
  let tree: Tree = await angular('workspace', {
    name: 'shop',
    version: '21.0.0',
    newProjectRoot: 'projects',
  });
  for (const options of applications.length > 0 ? applications : [{}]) {
    const defaults = { name: 'shop', projectRoot: '', skipInstall: true };
    tree = await angular('application', { ...defaults, ...options }, tree);
  }
  return filesOf(tree);
}

export async function withLibraryProject(files: Files, name: string): Promise<Files> {
  return filesOf(await angular('library', { name, skipInstall: true }, treeOf(files)));
}

/** The files with this library's sources behind a path alias, for a schematic that checks types. */
export function withTriggerySources(files: Files): Files {
  const sources = ['src', 'core/src'].flatMap((folder) =>
    fs
      .readdirSync(path.join(library, folder), { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.ts'))
      .map((file) => path.posix.join(folder, file)),
  );
  const paths = {
    'ngx-triggery': ['./triggery/src/index.ts'],
    'ngx-triggery/core': ['./triggery/core/src/index.ts'],
  };
  return {
    ...withPaths(files, paths),
    ...Object.fromEntries(
      sources.map((file) => [`triggery/${file}`, fs.readFileSync(path.join(library, file))]),
    ),
  };
}

export function withPaths(files: Files, paths: Record<string, string[]>): Files {
  const options = `"compilerOptions": { "paths": ${JSON.stringify(paths)},`;
  return {
    ...files,
    'tsconfig.json': String(files['tsconfig.json']).replace('"compilerOptions": {', options),
  };
}

/** Runs a schematic or a migration. `changed` has the text of each file that is new or differs by a byte. */
export async function run(schematic: string, options: object, before: Files) {
  const messages: string[] = [];
  const logging = runner.logger.subscribe(({ message }) => messages.push(message));
  try {
    const owner = schematic.startsWith('update-') ? 'migrations' : 'ngx-triggery';
    const tree = await runner.runExternalSchematic(owner, schematic, options, treeOf(before));
    const files = filesOf(tree);
    const changed = Object.fromEntries(
      Object.entries(files)
        .filter(([file, bytes]) => !Buffer.from(before[file] ?? '\0').equals(Buffer.from(bytes)))
        .map(([file, bytes]) => [file, String(bytes)]),
    );
    return { files, changed, log: messages.join('\n') };
  } finally {
    logging.unsubscribe();
  }
}

export function lines(...text: string[]): string {
  return `${text.join('\n')}\n`;
}

function angular(schematic: string, options: object, tree?: Tree) {
  return runner.runExternalSchematic('@schematics/angular', schematic, options, tree);
}

export function treeOf(files: Files): Tree {
  const tree = new HostTree();
  for (const [file, content] of Object.entries(files)) tree.create(file, content);
  return tree;
}

function filesOf(tree: Tree): Files {
  const files: Files = {};
  tree.visit((file, entry) => (files[file.slice(1)] = entry?.content ?? ''));
  return files;
}
