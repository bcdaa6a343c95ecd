// Lays out `injectTask(handler, options)` around a handler that stays where it is.
import ts from 'typescript';
import type { Edit } from '../../tools/analysis/syntax.cjs';
import { commentsIn } from '../source/comments.cjs';
import type { Editor } from '../source/editor.cjs';
import { braces, indentAt, list, reindent, startsLine } from '../source/layout.cjs';

/** An option of the task: the code that is kept, and what is written before and after it. */
export interface Option {
  readonly node: ts.Node;
  readonly before?: string;
  readonly after?: string;
}

/** Rewrites all of a call's arguments but the handler. Each comment goes above the part that it was with. */
export function argumentEdits(
  { file: { text }, indent }: Editor,
  call: ts.CallExpression,
  handler: ts.Node,
  options: readonly Option[],
): Edit[] {
  const comments = commentsOf(call, [handler, ...options.map(({ node }) => node)]);
  const linesAbove = (node: ts.Node): string =>
    comments.flatMap(({ part, comment }) => (part === node ? `${comment}\n` : [])).join('');
  const members = options.map(({ node, before = '', after = '' }) => {
    const code = reindent(node.getText(), indentAt(text, node.getStart()), '');
    return linesAbove(node) + before + code + after;
  });
  const hasComments = comments.some(({ part }) => part !== handler);
  const object = hasComments ? list('{', members, '}', indent, 0) : braces(members, ',', indent);

  const outer = indentAt(text, call.getStart());
  const member = ts.isMethodDeclaration(handler) ? handler : handler.parent;
  const isSpread = comments.length > 0 || startsLine(text, member.getStart());
  const inner = isSpread ? outer + indent : outer;
  const gap = isSpread ? `\n${inner}` : '';
  const opening = `(${gap}${linesAbove(handler).replaceAll('\n', gap)}`;
  const closing = `,${gap || ' '}${reindent(object, '', inner)}${isSpread ? `,\n${outer}` : ''})`;
  return [
    { start: call.expression.end, end: handler.getStart(), text: opening },
    { start: handler.end, end: call.end, text: closing },
  ];
}

/** The comments between these parts of a call. */
function commentsOf(
  call: ts.CallExpression,
  nodes: readonly ts.Node[],
): { part: ts.Node | undefined; comment: string }[] {
  const { text } = call.getSourceFile();
  const parts = nodes.toSorted((a, b) => a.pos - b.pos);
  return commentsIn(call).flatMap(({ position, text: comment }) => {
    const previous = parts.findLast(({ end }) => end <= position);
    const next = parts.find(({ end }) => end > position);
    if (position < call.expression.end || (next && next.getStart() < position)) return [];
    const gap = text.slice((previous ?? call.expression).end, position);
    const endsLine = comment.startsWith('//') && !gap.includes('\n');
    return { part: endsLine ? (previous ?? next) : (next ?? previous), comment };
  });
}
