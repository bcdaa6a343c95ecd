// Lays a generated function out, much as Prettier would.
import ts from 'typescript';
import { block, list, reindent } from '../../source/layout.cjs';
import { parse } from './expressions.cjs';
import { copy, copyRange } from './text.cjs';

export interface Layout {
  readonly indent: string;
  /** The columns that a line of the config may take. */
  readonly room: number;
}

export interface FunctionParts {
  readonly name: string;
  readonly isAsync: boolean;
  readonly parameter: string;
  readonly lines: readonly string[];
  readonly result: string | undefined;
}

/** The function as a property: an arrow if it only returns, else a method. */
export function layOutFunction(parts: FunctionParts, { indent, room }: Layout): string {
  const { name, parameter, lines, result } = parts;
  const async = parts.isAsync ? 'async ' : '';
  if (result !== undefined && lines.length === 0) {
    const head = `${name}: ${async}(${parameter}) =>`;
    const body = result.startsWith('{') ? `(${result})` : result;
    const [first = '', second] = body.split('\n');
    const hugs = second === undefined || /^[[(]/.test(body);
    if (hugs && `${head} ${first},`.length <= room) return `${head} ${body}`;
    return `${head}\n${indent}${reindent(fit(body, indent, room - indent.length - 1), '', indent)}`;
  }
  const last = result === undefined ? [] : [returnStatement(result, indent, room - indent.length)];
  return `${async}${name}(${parameter}) ${block([...lines, ...last], indent)}`;
}

function returnStatement(result: string, indent: string, room: number): string {
  const code = fit(result, indent, room - 'return ;'.length);
  const node = parse(code);
  if (ts.isBinaryExpression(node) && code.includes('\n')) {
    return `return (\n${indent}${reindent(code, '', indent)}\n);`;
  }
  return `return ${code};`;
}

/** Breaks an expression whose first line is too long. */
function fit(code: string, indent: string, room: number): string {
  const [first = ''] = code.split('\n');
  if (first.length <= room) return code;
  const node = parse(code);
  const { text } = node.getSourceFile();
  // Code with comments is left alone, because its parts would be copied without them.
  if (/\/[/*]/.test(text)) return code;
  if (ts.isBinaryExpression(node)) return operandsOf(node).join('\n');
  if (ts.isArrayLiteralExpression(node)) return list('[', copyAll(node.elements), ']', indent, 0);
  if (!ts.isCallExpression(node)) return code;

  const links: string[] = [];
  let head: ts.Expression = node;
  while (ts.isCallExpression(head) && ts.isPropertyAccessExpression(head.expression)) {
    const dot = head.expression.getChildAt(1);
    links.unshift(copyRange(head, dot.getStart(), head.end));
    head = head.expression.expression;
  }
  if (links.length >= 2) {
    return [copy(head), ...links.map((link) => indent + reindent(link, '', indent))].join('\n');
  }
  const callee = copyRange(node, node.getStart(), node.arguments.pos);
  return list(callee, copyAll(node.arguments), ')', indent, 0);
}

/** The operands of `a && b && c`, each with the operator after it. */
function operandsOf({ left, operatorToken, right }: ts.BinaryExpression): string[] {
  const continues = ts.isBinaryExpression(left) && left.operatorToken.kind === operatorToken.kind;
  const before = continues ? operandsOf(left) : [copy(left)];
  return [...before.slice(0, -1), `${before.at(-1)} ${operatorToken.getText()}`, copy(right)];
}

function copyAll(nodes: readonly ts.Node[]): string[] {
  return nodes.map((node) => copy(node));
}
