import ts from 'typescript';
import { descendants, type Edit } from '../../tools/analysis/syntax.cjs';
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
export function removal(statement: ts.Node, end = statement.end): Edit {
  const { text } = statement.getSourceFile();
  const start = statement.getStart();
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
    return applyEdits(this.file.text, this.edits);
  }

  /** Where the text at this position is in the result. */
  positionAfter(position: number): number {
    return this.edits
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
    const start = ts.getLeadingCommentRanges(text, node.pos)?.[0]?.pos ?? node.getStart();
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

  /** Takes an item out of a list of elements, arguments or properties. Comments around it stay. */
  remove(items: ts.NodeArray<ts.Node>, item: ts.Node): void {
    const index = items.indexOf(item);
    const afterComma = items[index + 1]?.pos ?? (items.hasTrailingComma ? items.end : undefined);
    const start = items[index - 1]?.end ?? item.pos;
    const isBare = /^[\s,]*$/.test(this.file.text.slice(start, item.getStart()));
    if (afterComma === undefined && isBare) this.edit({ start, end: item.end, text: '' });
    else this.edit(removal(item, afterComma));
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
