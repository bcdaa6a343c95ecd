// Lays out generated code. Its lines end in \n until they are written to a file.
import ts from 'typescript';
import { descendants, parseCode } from '../../tools/analysis/syntax.cjs';

const WIDEST_INLINE = 60;
const WIDEST_CALL = 96;

/** The white space at the start of the line that holds this position. */
export function indentAt(text: string, position: number): string {
  const line = text.slice(text.lastIndexOf('\n', position - 1) + 1, position);
  return line.slice(0, line.length - line.trimStart().length);
}

export function startsLine(text: string, position: number): boolean {
  return text.slice(text.lastIndexOf('\n', position - 1) + 1, position).trim() === '';
}

/** Swaps the margin of each line but the first. A line inside a string is data, and stays. */
export function reindent(code: string, from: string, to: string): string {
  const file = parseCode(code);
  const strings = descendants(file).filter(
    (node) => ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node),
  );
  let start = 0;
  const lines = code.split('\n').map((line, index) => {
    const isData = strings.some((node) => node.getStart() < start && start < node.end);
    start += line.length + 1;
    if (index === 0 || isData) return line;
    if (line.trim() === '') return '';
    return to + (line.startsWith(from) ? line.slice(from.length) : line);
  });
  return lines.join('\n');
}

/** The lines between braces, one level in. */
export function block(lines: readonly string[], indent: string): string {
  const inner = lines.map((line) => (line ? indent + reindent(line, '', indent) : ''));
  return ['{', ...inner, '}'].join('\n');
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

/** A call, with each argument on a line of its own if one line would be too long. */
export function callOf(
  callee: string,
  args: readonly string[],
  indent: string,
  isSpread = false,
): string {
  const inline = `${callee}(${args.join(', ')})`;
  const [firstLine = ''] = inline.split('\n');
  if (!isSpread && firstLine.length <= WIDEST_CALL) return inline;
  return list(`${callee}(`, args, ')', indent, 0);
}

/** An object or an object type, on one line if that is short. */
export function braces(members: readonly string[], separator: ',' | ';', indent: string): string {
  const inline = members.join(`${separator} `);
  if (inline.length <= WIDEST_INLINE && !inline.includes('\n')) return `{ ${inline} }`;
  return block(
    members.map((member) => member + separator),
    indent,
  );
}
