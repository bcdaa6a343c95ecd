import ts from 'typescript';
import type { Edit } from '../../tools/analysis/syntax.cjs';
import { applyEdits, removal } from '../source/editor.cjs';
import { indentAt, reindent, startsLine } from '../source/layout.cjs';
import type { Payload } from './payload.cjs';

/**
 * The text of these neighbouring nodes, comments included, with the payload's fields in place of the
 * signal reads and with no margin. Of a block it is what lies between the braces.
 */
export function movedCode(
  code: readonly ts.Node[],
  payload: Payload,
  replacements: readonly Edit[] = [],
): string {
  const [first] = code;
  if (!first) return '';
  const { text } = first.getSourceFile();
  const isBlock = ts.isBlock(first) && code.length === 1;
  const start = first.getStart() + (isBlock ? 1 : 0);
  const end = (code.at(-1) ?? first).end - (isBlock ? 1 : 0);

  const candidates = [
    ...replacements,
    ...[...payload.dropped].map((statement) => removal(statement)),
    ...[...payload.replaced].map(([read, name]) => ({
      ...rangeOf([shorthandOf(read, name)]),
      text: name,
    })),
  ].filter((edit) => start <= edit.start && edit.end <= end);
  const edits = candidates
    .filter((edit, index) =>
      candidates.every(
        (other, otherIndex) => !covers(other, edit) || (covers(edit, other) && index <= otherIndex),
      ),
    )
    .map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start }));

  const moved = applyEdits(text.slice(start, end), edits).replaceAll('\r\n', '\n').trim();
  const leader = isBlock ? first.statements.find((s) => startsLine(text, s.getStart())) : undefined;
  return reindent(moved, indentAt(text, (leader ?? first).getStart()), '');
}

/** As `movedCode`, but an effect's expression body becomes a statement. */
export function movedStatements(
  code: readonly ts.Node[],
  payload: Payload,
  replacements: readonly Edit[] = [],
): string {
  return (
    movedCode(code, payload, replacements) +
    (code.every(ts.isStatement) || code.every(ts.isBlock) ? '' : ';')
  );
}

export function rangeOf(code: readonly ts.Node[]): Pick<Edit, 'start' | 'end'> {
  return { start: code[0]?.getStart() ?? 0, end: code.at(-1)?.end ?? 0 };
}

/** The whole of `count: this.count()`, which becomes just `count`. Any other read is itself. */
function shorthandOf(read: ts.Node, name: string): ts.Node {
  const { parent } = read;
  return ts.isPropertyAssignment(parent) && parent.name.getText() === name ? parent : read;
}

function covers(outer: Edit, inner: Edit): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}
