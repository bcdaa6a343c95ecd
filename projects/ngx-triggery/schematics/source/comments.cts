import ts from 'typescript';
import { descendants } from '../../tools/analysis/syntax.cjs';
import { indentAt, reindent } from './layout.cjs';

export interface Comment {
  readonly position: number;
  readonly text: string;
}

interface CommentsAround {
  readonly above: readonly Comment[];
  readonly beside: readonly Comment[];
  /** Of the node with these comments. */
  readonly start: number;
  readonly end: number;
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
export function commentsAround(node: ts.Node): CommentsAround {
  const { text } = node.getSourceFile();
  const leading = ts.getLeadingCommentRanges(text, node.pos) ?? [];
  const trailing = ts.getTrailingCommentRanges(text, node.end) ?? [];
  return {
    above: leading.map((range) => commentAt(text, range)),
    beside: trailing.map((range) => commentAt(text, range)),
    start: leading[0]?.pos ?? node.getStart(),
    end: trailing.at(-1)?.end ?? node.end,
  };
}

function commentAt(source: string, { pos, end }: ts.CommentRange): Comment {
  const text = source.slice(pos, end).replaceAll('\r\n', '\n');
  return { position: pos, text: reindent(text, indentAt(source, pos), '') };
}
