import { isUtf8 } from 'node:buffer';
import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Tree } from '@angular-devkit/schematics';
import ts from 'typescript';
import { Refusal } from '../refusal.cjs';
import { workspacePath } from './project.cjs';

const BOM = '\ufeff';

/**
 * The workspace as the compiler sees it, under absolute names. Its own files come from the tree.
 * Packages come from the disk, because the tree can't follow the links that pnpm makes.
 */
export class WorkspaceFiles {
  readonly root = findRoot();

  constructor(readonly tree: Tree) {}

  absolute(file: string): string {
    return path.resolve(this.root, file).replaceAll('\\', '/');
  }

  relative(fileName: string): string {
    return path.relative(this.root, fileName).replaceAll('\\', '/');
  }

  /** A path that the user typed. As in the CLI, a leading slash may stand for the workspace root. */
  fromOption(typed: string): string {
    return workspacePath(
      path.isAbsolute(typed) && this.isOwn(typed) ? this.relative(typed) : typed,
    );
  }

  /** What the user means by a path, from the current folder or from the workspace root. */
  locate(typed: string, exists: (path: string) => boolean): string | undefined {
    return [path.resolve(typed), this.absolute(this.fromOption(typed))]
      .filter((fileName) => this.isOwn(fileName))
      .map((fileName) => this.relative(fileName))
      .find(exists);
  }

  isOwn(fileName: string): boolean {
    const file = this.relative(fileName);
    const folders = file.split('/');
    return !path.isAbsolute(file) && folders[0] !== '..' && !folders.includes('node_modules');
  }

  exists(fileName: string): boolean {
    return this.isOwn(fileName) ? this.bytes(fileName) !== null : ts.sys.fileExists(fileName);
  }

  /** The text without its byte order mark. */
  read(fileName: string): string | undefined {
    if (!this.isOwn(fileName)) return ts.sys.readFile(fileName);
    const bytes = this.bytes(fileName);
    if (!bytes) return undefined;
    const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
    return new TextDecoder(encoding).decode(bytes);
  }

  /** Throws unless an edit is sure to leave the rest of this file as it is. */
  assertEditable(program: ts.Program, file: ts.SourceFile): void {
    const name = this.relative(file.fileName);
    const bytes = this.bytes(file.fileName);
    if (!bytes || !isUtf8(bytes)) throw new Refusal(`${name} is not saved as UTF-8.`);
    if (file.text.includes('\r') && !file.text.includes('\n')) {
      throw new Refusal(`${name} ends its lines with CR alone, not with LF or CRLF.`);
    }
    const [error] = program.getSyntacticDiagnostics(file);
    if (error) {
      const line = file.getLineAndCharacterOfPosition(error.start).line + 1;
      throw new Refusal(`${name} has a syntax error on line ${line}.`);
    }
  }

  overwrite(fileName: string, text: string): void {
    const mark = this.bytes(fileName)?.toString().startsWith(BOM) ? BOM : '';
    this.tree.overwrite(this.relative(fileName), mark + text);
  }

  private bytes(fileName: string): Buffer | null {
    try {
      return this.tree.read(this.relative(fileName));
    } catch {
      // The tree throws where the path is a folder or leads through a file.
      return null;
    }
  }
}

/** A tree doesn't tell where it is, so this looks for the workspace as the CLI and Nx do. */
function findRoot(folder = process.cwd()): string {
  if (['angular.json', 'nx.json'].some((name) => existsSync(path.join(folder, name))))
    return folder;
  return path.dirname(folder) === folder ? process.cwd() : findRoot(path.dirname(folder));
}
