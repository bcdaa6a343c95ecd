import ts from 'typescript';
import type { Analysis } from '../../tools/analysis/analysis.cjs';
import { remembered } from '../../tools/analysis/collections.cjs';
import { type Definition, findDefinitions } from '../../tools/analysis/definitions.cjs';
import { bindingOf, moduleOf } from '../../tools/analysis/symbols.cjs';
import { unwrap } from '../../tools/analysis/syntax.cjs';
import { Editor } from '../source/editor.cjs';
import { addImport } from '../source/imports.cjs';
import type { WorkspaceFiles } from '../workspace/files.cjs';

/** What the user has to do or to answer. Its position moves as the file is edited. */
export interface Note {
  readonly fileName: string;
  position: number;
  readonly text: string;
}

/** What one step of a migration reads, and where it puts its edits and notes. */
export class Pass {
  readonly definitions: readonly Definition[];
  readonly editors = new Map<ts.SourceFile, Editor>();
  private readonly imports = new Map<string, string>();

  constructor(
    readonly analysis: Analysis,
    readonly files: WorkspaceFiles,
    private readonly notes: Note[],
  ) {
    this.definitions = findDefinitions(analysis);
  }

  editorOf(node: ts.Node): Editor {
    const file = node.getSourceFile();
    return remembered(this.editors, file, () => new Editor(file));
  }

  note(node: ts.Node, text: string): void {
    this.notes.push({ fileName: node.getSourceFile().fileName, position: node.getStart(), text });
  }

  /** Imports a function of the library into the file of this call, and returns what to call it there. */
  importFor(call: ts.CallExpression, name: string): string {
    const key = `${name} ${call.getSourceFile().fileName}`;
    return remembered(this.imports, key, () =>
      addImport(this.editorOf(call), name, this.entryOf(call)),
    );
  }

  /**
   * Whether the type of this value has a member of the library. The installed types no longer have
   * what was removed, so its owner is known by a member that stays.
   */
  hasMember(value: ts.Node, name: string): boolean {
    const { checker, library } = this.analysis;
    const member = checker.getNonNullableType(checker.getTypeAtLocation(value)).getProperty(name);
    return member?.declarations?.some((found) => library.owns(found.getSourceFile())) ?? false;
  }

  /** Code that runs without Angular must go on importing from the core alone. */
  private entryOf(call: ts.CallExpression): string {
    const callee = unwrap(call.expression);
    const root = ts.isPropertyAccessExpression(callee) ? callee.expression : callee;
    const source = ts.findAncestor(bindingOf(this.analysis.checker, root), ts.isImportDeclaration);
    const imports: readonly ts.Node[] = source ? [source] : call.getSourceFile().statements;
    const modules = imports.filter(ts.isImportDeclaration).map(moduleOf);
    const isOfAngular = this.analysis.calleeOf(call)?.startsWith('inject');
    return isOfAngular || modules.includes('ngx-triggery') ? 'ngx-triggery' : 'ngx-triggery/core';
  }
}
