// Copies the user's code into generated code. Its lines end in \n and start at no margin.
import ts from 'typescript';
import type { Edit } from '../../../tools/analysis/syntax.cjs';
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
