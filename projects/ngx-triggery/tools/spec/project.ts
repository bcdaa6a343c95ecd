import fs from 'node:fs';
import path from 'node:path';
import { built, load, root } from './built';

export type Files = Record<string, string | Buffer>;

const folders: string[] = [];

afterAll(() => folders.forEach((folder) => fs.rmSync(folder, { recursive: true })));

export function builtFile(file: string): string {
  return path.join(built, 'tools', file);
}

/** Writes a project inside this workspace, whose packages and library sources it then finds. */
export function project(files: Files): string {
  const folder = newFolder();
  const tsconfig = {
    extends: '../../tsconfig.json',
    compilerOptions: { types: [] },
    include: ['.'],
  };
  const all = { 'tsconfig.json': JSON.stringify(tsconfig), ...files };
  for (const [file, content] of Object.entries(all)) {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), content);
  }
  return folder;
}

export async function command(cwd: string, ...args: string[]) {
  const { output, notes, exitCode } = await load(builtFile('cli/run.cjs')).run(args, cwd);
  return { output: output as string, notes: notes.join('\n') as string, exitCode };
}

export async function findingsIn(cwd: string, ...args: string[]): Promise<any[]> {
  const { output, notes, exitCode } = await command(cwd, 'check', '--json', ...args);
  if (exitCode === 2) throw new Error(notes);
  return JSON.parse(output);
}

/** Checks these files. The findings must be those that comments like `finds: no-owner` mark. */
export async function expectMarked(files: Record<string, string>, ...args: string[]) {
  const findings = await findingsIn(project(files), ...args);
  const marked = Object.entries(files).flatMap(([file, text]) =>
    text.split('\n').flatMap((line, index) => {
      const codes = /finds: ([a-z][a-z, -]*[a-z])/.exec(line)?.[1]?.split(', ') ?? [];
      return codes.map((code) => `${file}:${index + 1} ${code}`);
    }),
  );
  expect(findings.map(({ file, line, code }) => `${file}:${line} ${code}`).sort()).toEqual(
    marked.sort(),
  );
  return findings;
}

/** A file that may use the library and Angular with no imports of its own. It keeps its line numbers. */
export function source(code: string): string {
  const imports = {
    'ngx-triggery':
      /\b(define(Event|Trigger|Lane)|withSession|backOff|typed|abortable|waitFor|waitUntil|awaitValue|sleep|retrying|createTrigger|provide(Triggers|Reactors)|inject[A-Z]\w+|Trigger(Event|Condition|Action|Runtime|Ref|Handle)?)\b/g,
    'ngx-triggery/outbox': /\bdefineOutbox\b/g,
    '@angular/core': /\b(Component|Directive|Injectable|Input|inject|input|signal)\b(?=[(.<])/g,
  };
  const lines = Object.entries(imports).flatMap(([module, pattern]) => {
    const names = [...new Set(code.match(pattern))];
    return names.length > 0 ? [`import { ${names.join(', ')} } from '${module}'; `] : [];
  });
  return lines.join('') + code;
}

function newFolder(): string {
  const folder = fs.mkdtempSync(path.join(root, 'tmp/tools-'));
  folders.push(folder);
  return folder;
}
