// Copies the user's code into generated code. Its lines end in \n and start at no margin.
import ts from 'typescript';
import { descendants, type Edit } from '../../../tools/analysis/syntax.cjs';
import { applyEdits } from '../../source/editor.cjs';
import { indentAt, reindent } from '../../source/layout.cjs';

/** Gives the code that takes a node's place, or nothing to keep the node. */
export type Replacer = (node: ts.Node) => string | undefined;

export function copy(node: ts.Node, replace?: Replacer): string {
  return copyRange(node, node.getStart(), node.end, replace);
}

/** The part of `root` between two positions. */
export function copyRange(root: ts.Node, from: number, to: number, replace?: Replacer): string {
  const { text } = root.getSourceFile();
  const edits: Edit[] = [];
  const visit = (node: ts.Node): void => {
    if (node.end <= from || node.getStart() >= to) return;
    const code = replace?.(node);
    if (code === undefined) return void node.forEachChild(visit);
    const start = node.getStart();
    const isShorthand = ts.isShorthandPropertyAssignment(node.parent) && code !== node.getText();
    const keyed = isShorthand ? `${node.getText()}: ${code}` : code;
    const placed = keyed.includes('\n') ? reindent(keyed, '', indentAt(text, start)) : keyed;
    edits.push({ start: start - from, end: node.end - from, text: placed });
  };
  visit(root);
  const code = applyEdits(text.slice(from, to), edits).replaceAll('\r\n', '\n');
  return code.includes('\n') ? reindent(code, indentAt(text, from), '') : code;
}

/** The statements of a block with their comments, up to `end` if one is given. */
export function copyStatements(block: ts.Block, replace: Replacer, end?: ts.Node): string {
  const start = block.getStart() + 1;
  const inner = block.getSourceFile().text.slice(start, end?.getStart() ?? block.end - 1);
  if (inner.trim() === '') return '';
  const from = start + inner.length - inner.trimStart().length;
  return copyRange(block, from, start + inner.trimEnd().length, replace);
}

/** Items between brackets: on one line if they fit in `room` columns, else one a line. */
export function list(
  open: string,
  items: readonly string[],
  close: string,
  indent: string,
  room: number,
): string {
  const space = open.endsWith('{') ? ' ' : '';
  const inline = `${open}${space}${items.join(', ')}${space}${close}`;
  if (inline.length <= room && !inline.includes('\n')) return inline;
  const lines = items.map((item) => `${indent}${reindent(item, '', indent)},`);
  return [open, ...lines, close].join('\n');
}

export interface Comment {
  readonly position: number;
  readonly text: string;
}

/** The comments inside a node, without those above it. */
export function commentsIn(node: ts.Node): Comment[] {
  const { text } = node.getSourceFile();
  const gaps = descendants(node).flatMap((inner) => inner.getChildren().map(({ pos }) => pos));
  const ranges = gaps
    .flatMap((gap) => [
      ...(ts.getTrailingCommentRanges(text, gap) ?? []),
      ...(ts.getLeadingCommentRanges(text, gap) ?? []),
    ])
    .filter(({ pos }) => pos > node.getStart() && pos < node.end);
  return [...new Map(ranges.map((range) => [range.pos, range])).values()]
    .sort((a, b) => a.pos - b.pos)
    .map((range) => commentAt(text, range));
}

/** The comments above a statement or member, and those at the end of its last line. */
export function commentsAround(node: ts.Node): {
  above: Comment[];
  beside: Comment[];
  end: number;
} {
  const { text } = node.getSourceFile();
  const trailing = ts.getTrailingCommentRanges(text, node.end) ?? [];
  return {
    above: (ts.getLeadingCommentRanges(text, node.pos) ?? []).map((it) => commentAt(text, it)),
    beside: trailing.map((range) => commentAt(text, range)),
    end: trailing.at(-1)?.end ?? node.end,
  };
}

function commentAt(source: string, { pos, end }: ts.CommentRange): Comment {
  const text = source.slice(pos, end).replaceAll('\r\n', '\n');
  return { position: pos, text: reindent(text, indentAt(source, pos), '') };
}
