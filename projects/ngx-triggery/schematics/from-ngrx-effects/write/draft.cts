import ts from 'typescript';
import { addTo } from '../../../tools/analysis/groups.cjs';
import { moduleOf } from '../../../tools/analysis/symbols.cjs';
import { hasModifier, nameOf, parseCode, variablesIn } from '../../../tools/analysis/syntax.cjs';
import { Editor } from '../../source/editor.cjs';
import {
  localNameOf,
  namesUsedIn,
  valueBindings,
  withoutUnusedImports,
} from '../../source/imports.cjs';
import { indentAt, startsLine } from '../../source/layout.cjs';
import { claimName, stringLiteral } from '../../source/literals.cjs';
import { doesWork } from '../judge/creation.cjs';
import { commentsAround } from './text.cjs';

/** The changes to one file. It gathers the imports that they need, and drops what they free. */
export class Draft {
  readonly editor: Editor;
  /** The names that a new top-level declaration can't have. */
  readonly taken: Set<string>;
  /** The longest line that fits the file's style. */
  readonly width: number;
  private readonly imported = new Map<string, string>();
  /** The names to import from each module that the file has no import of. */
  private readonly newImports = new Map<string, string[]>();
  private readonly removed: { start: number; end: number }[] = [];

  constructor(readonly file: ts.SourceFile) {
    this.editor = new Editor(file);
    this.width = /^(?!\s*(\/\/|\/?\*|import )).{101}/m.test(file.text) ? 120 : 100;
    this.taken = new Set(variablesIn(file).map(({ text }) => text));
  }

  /** Imports a value unless the file has it, and returns what to call it there. */
  readonly use = (name: string, from: string): string => {
    const key = `${name} ${from}`;
    const local = this.imported.get(key) ?? this.addImport(name, from);
    this.imported.set(key, local);
    return local;
  };

  /** The file's new text. */
  finish(checker: ts.TypeChecker): string {
    const { editor } = this;
    const imports = this.file.statements.filter(ts.isImportDeclaration);
    for (const [from, names] of this.newImports) {
      const line = `import { ${names.sort().join(', ')} } from ${stringLiteral(from, editor.quote)}`;
      const isLibrary = /^(ngx-triggery|rxjs|@angular)/.test(from);
      const neighbour = imports.findLast(
        (it) => isLibrary && /^@(angular|ngrx)\//.test(moduleOf(it)),
      );
      const after = neighbour ?? imports.at(-1);
      if (after) editor.insertLineAfter(after.end, line + editor.semicolon);
      else editor.insert(0, `${line}${editor.semicolon}\n`);
    }
    const mayGo = [...localsOf(this.file)]
      .filter(([, { statement, isUsed }]) => isUsed && isIdle(checker, statement))
      .map(([name]) => name);
    return this.withoutFreedImports(this.withoutFreedLocals(mayGo));
  }

  /** Removes a statement or member from `start` on, with its lines and one blank line beside them. */
  removeLines(start: number, end: number): void {
    const { text } = this.file;
    const rest = /^[ \t]*\r?\n/.exec(text.slice(end))?.[0];
    if (!rest || !startsLine(text, start)) return this.editor.edit({ start, end, text: '' });
    this.removed.push({ start: start - indentAt(text, start).length, end: end + rest.length });
  }

  /** Cuts items out of a list with commas. The other items keep their lines, and all comments stay. */
  cutItems(items: ts.NodeArray<ts.Node>, unwanted: readonly ts.Node[]): void {
    const { text } = this.file;
    const commaAfter = (index: number): number | undefined =>
      items[index + 1]?.pos ?? (items.hasTrailingComma ? items.end : undefined);
    const lastKept = items.findLastIndex((item) => !unwanted.includes(item));
    for (const [index, item] of items.entries()) {
      if (!unwanted.includes(item)) continue;
      const start = item.getStart();
      const end = commaAfter(index) ?? item.end;
      const rest = /^[ \t]*(\r?\n)?/.exec(text.slice(end)) ?? [''];
      if (startsLine(text, start) && rest[1]) {
        const lineStart = start - indentAt(text, start).length;
        this.editor.edit({ start: lineStart, end: end + rest[0].length, text: '' });
      } else if (index < lastKept || lastKept < 0 || startsLine(text, start)) {
        this.editor.edit({ start, end: end + (rest[1] ? 0 : rest[0].length), text: '' });
      } else {
        this.editor.edit({ start: text[start - 1] === ' ' ? start - 1 : start, end, text: '' });
      }
    }
    const comma = lastKept >= 0 && !items.hasTrailingComma ? commaAfter(lastKept) : undefined;
    if (comma) this.editor.edit({ start: comma - 1, end: comma, text: '' });
  }

  /** Joins the removed lines that touch, so that no two blank lines are left side by side. */
  private applyRemovals(): void {
    const { text } = this.file;
    const joined: { start: number; end: number }[] = [];
    for (const range of this.removed.sort((a, b) => a.start - b.start)) {
      const last = joined.at(-1);
      if (last && text.slice(last.end, range.start).trim() === '') last.end = range.end;
      else joined.push({ ...range });
    }
    for (let { start, end } of joined) {
      const blankBefore = /\n([ \t]*\r?\n)$/.exec(text.slice(0, start))?.[1];
      const blankAfter = /^[ \t]*\r?\n/.exec(text.slice(end))?.[0];
      const isFirst = start === 0 || /\{\s*$/.test(text.slice(0, start));
      if (blankAfter && (blankBefore || isFirst)) end += blankAfter.length;
      else if (blankBefore && /^\s*(\}|$)/.test(text.slice(end))) start -= blankBefore.length;
      this.editor.edit({ start, end, text: '' });
    }
  }

  private addImport(name: string, from: string): string {
    const lists = valueBindings(this.file, from).filter(ts.isNamedImports);
    const present = localNameOf(name, lists);
    if (present) return present;

    const local = claimName(name, this.taken);
    const item = local === name ? name : `${name} as ${local}`;
    if (lists[0]) this.editor.append(lists[0], lists[0].elements, item);
    else addTo(this.newImports, from, item);
    return local;
  }

  /** The result, less the types, functions and constants that only the removed code used. */
  private withoutFreedLocals(mayGo: readonly string[]): string {
    this.applyRemovals();
    const file = parseCode(this.editor.result);
    const freed = [...localsOf(file)].find(([name, { isUsed }]) => !isUsed && mayGo.includes(name));
    if (!freed) return file.text;
    const { statement } = freed[1];
    const { above, end } = commentsAround(statement);
    const rest = new Draft(file);
    rest.removeLines(above[0]?.position ?? statement.getStart(), end);
    return rest.withoutFreedLocals(mayGo);
  }

  private withoutFreedImports(text: string): string {
    const mayGo = new Set([...namesUsedIn(this.file.text), ...this.imported.values()]);
    const rest = withoutUnusedImports(text, mayGo);
    return rest === text ? text : closeGaps(rest);
  }
}

/** The statements that each declare one name for this file alone. */
function localsOf(file: ts.SourceFile): Map<string, { statement: ts.Node; isUsed: boolean }> {
  const variables = variablesIn(file);
  const entries = file.statements.flatMap((statement) => {
    const [node, other] = ts.isVariableStatement(statement)
      ? statement.declarationList.declarations
      : [statement as ts.DeclarationStatement];
    const name = node && !other && !hasModifier(node, ts.ModifierFlags.Export) && nameOf(node);
    const isUsed = variables.some(
      ({ text, pos }) => text === name && (pos < statement.pos || pos >= statement.end),
    );
    return name ? [[name, { statement, isUsed }] as const] : [];
  });
  return new Map(entries);
}

function isIdle(checker: ts.TypeChecker, statement: ts.Node): boolean {
  return ts.isFunctionDeclaration(statement) || !doesWork(checker, statement);
}

/** A group of imports that is gone leaves two blank lines in a row, or one at the top. */
function closeGaps(text: string): string {
  const { statements } = parseCode(text);
  const importsEnd = statements.findLast(ts.isImportDeclaration)?.end ?? 0;
  const end = text.length - text.slice(importsEnd).trimStart().length;
  const head = text
    .slice(0, end)
    .replace(/^(\r?\n)+/, '')
    .replace(/(\r?\n){3,}/g, '$1$1');
  return head + text.slice(end);
}
