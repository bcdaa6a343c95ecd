import ts from 'typescript';
import { descendants, type Edit } from '../../tools/analysis/syntax.cjs';
import { commentsAround } from './comments.cjs';
import { indentAt, reindent, startsLine } from './layout.cjs';

/** The text with these edits made. Insertions at one place keep their order. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = '';
  let position = 0;
  for (const edit of [...edits].sort((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(position, edit.start) + edit.text;
    position = edit.end;
  }
  return result + text.slice(position);
}

/** The edit that deletes a statement, with its line if nothing else is on it. */
export function removal(
  statement: ts.Node,
  { start, end } = { start: statement.getStart(), end: statement.end },
): Edit {
  const { text } = statement.getSourceFile();
  const nextLine = text.indexOf('\n', end) + 1;
  const rest = text.slice(end, nextLine || undefined);
  return nextLine && startsLine(text, start) && rest.trim() === ''
    ? { start: start - indentAt(text, start).length, end: nextLine, text: '' }
    : { start, end: end + rest.length - rest.trimStart().length, text: '' };
}

/** Gathers changes to one file, in that file's own style, and leaves the rest of it as it is. */
export class Editor {
  readonly newline: string;
  readonly indent: string;
  readonly quote: string;
  readonly semicolon: string;
  private readonly edits: Edit[] = [];
  private readonly removedLines: Edit[] = [];

  constructor(readonly file: ts.SourceFile) {
    const { text } = file;
    const firstImport = file.statements.find(ts.isImportDeclaration);
    const margins = descendants(file)
      .map((node) => node.getStart())
      .filter((start) => startsLine(text, start))
      .map((start) => indentAt(text, start));
    this.newline = text[text.indexOf('\n') - 1] === '\r' ? '\r\n' : '\n';
    this.indent = margins.find((margin) => margin !== '') ?? '  ';
    this.quote = firstImport?.moduleSpecifier.getText()[0] ?? "'";
    this.semicolon = !firstImport || firstImport.getText().endsWith(';') ? ';' : '';
  }

  get result(): string {
    return applyEdits(this.file.text, this.allEdits);
  }

  /** Where the text at this position is in the result. */
  positionAfter(position: number): number {
    return this.allEdits
      .filter(({ end }) => end <= position)
      .reduce((moved, { start, end, text }) => moved + text.length - (end - start), position);
  }

  edit({ start, end, text }: Edit): void {
    this.edits.push({ start, end, text: text.replace(/\r?\n/g, this.newline) });
  }

  insert(position: number, text: string): void {
    this.edit({ start: position, end: position, text });
  }

  replace(node: ts.Node, code: string): void {
    const start = node.getStart();
    this.edit({ start, end: node.end, text: reindent(code, '', indentAt(this.file.text, start)) });
  }

  /** Adds a statement or member above this one and above its comments. */
  insertBefore(node: ts.Node, code: string): void {
    const { text } = this.file;
    const { start } = commentsAround(node);
    const margin = indentAt(text, start);
    this.insert(start, `${reindent(code, '', margin)}\n${margin}`);
  }

  /** Adds a line below the one that ends here, so that a comment stays with what it describes. */
  insertLineAfter(position: number, line: string): void {
    const comment = ts.getTrailingCommentRanges(this.file.text, position)?.at(-1);
    this.insert(comment?.end ?? position, `\n${line}`);
  }

  /** Adds a last item to the elements, arguments, properties or import names of `owner`. */
  append(owner: ts.Node, items: ts.NodeArray<ts.Node>, code: string): void {
    const { text } = this.file;
    const last = items.at(-1);
    if (!last) {
      this.appendToEmpty(owner, code);
    } else if (startsLine(text, last.getStart())) {
      const line = indentAt(text, last.getStart()) + code;
      if (items.hasTrailingComma) {
        this.insertLineAfter(items.end, `${line},`);
      } else {
        this.insert(last.end, ',');
        this.insertLineAfter(last.end, line);
      }
    } else {
      this.insert(last.end, `, ${code}`);
    }
  }

  /** Removes a statement or member, with its lines and one blank line beside them. */
  removeLines(node: ts.Node, range = { start: node.getStart(), end: node.end }): void {
    const edit = removal(node, range);
    if (this.file.text[edit.end - 1] === '\n') this.removedLines.push(edit);
    else this.edit(edit);
  }

  /** Cuts items out of a list with commas. The other items keep their lines, and all comments stay. */
  removeItems(items: ts.NodeArray<ts.Node>, unwanted: readonly ts.Node[]): void {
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
        this.edit({ start: lineStart, end: end + rest[0].length, text: '' });
      } else if (index < lastKept || lastKept < 0 || startsLine(text, start)) {
        this.edit({ start, end: end + (rest[1] ? 0 : rest[0].length), text: '' });
      } else {
        this.edit({ start: text[start - 1] === ' ' ? start - 1 : start, end, text: '' });
      }
    }
    const comma = lastKept >= 0 && !items.hasTrailingComma ? commaAfter(lastKept) : undefined;
    if (comma) this.edit({ start: comma - 1, end: comma, text: '' });
  }

  private get allEdits(): Edit[] {
    return [...this.edits, ...withBlankLines(this.file.text, this.removedLines)];
  }

  private appendToEmpty(owner: ts.Node, code: string): void {
    const { text } = this.file;
    const closing = owner.end - 1;
    if (startsLine(text, closing)) {
      this.insert(closing, `${this.indent}${code},\n${indentAt(text, closing)}`);
    } else {
      this.insert(closing, text[closing] === '}' ? ` ${code} ` : code);
    }
  }
}

/** Joins the removals of lines that touch, and widens each so that no two blank lines are left side by side. */
function withBlankLines(text: string, removals: readonly Edit[]): Edit[] {
  const joined: { start: number; end: number }[] = [];
  for (const { start, end } of removals.toSorted((a, b) => a.start - b.start)) {
    const last = joined.at(-1);
    if (last && text.slice(last.end, start).trim() === '') last.end = end;
    else joined.push({ start, end });
  }
  return joined.map(({ start, end }) => {
    const blankBefore = /\n([ \t]*\r?\n)$/.exec(text.slice(0, start))?.[1];
    const blankAfter = /^[ \t]*\r?\n/.exec(text.slice(end))?.[0];
    const isFirst = start === 0 || /\{\s*$/.test(text.slice(0, start));
    if (blankAfter && (blankBefore || isFirst)) end += blankAfter.length;
    else if (blankBefore && /^\s*(\}|$)/.test(text.slice(end))) start -= blankBefore.length;
    return { start, end, text: '' };
  });
}
