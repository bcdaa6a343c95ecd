// How a handler's code names the parts of its context.
import ts from 'typescript';
import type { Analysis } from '../analysis/analysis.cjs';
import type { Definition } from '../analysis/definitions.cjs';
import { bindingOf } from '../analysis/symbols.cjs';
import {
  type Edit,
  type FunctionWithBody,
  initializerOf,
  isConst,
  unwrap,
  variablesIn,
} from '../analysis/syntax.cjs';
import { contextIndexOf, handlersOf } from '../analysis/trigger-code.cjs';
import { insert } from './rule.cjs';

export function handlersIn(analysis: Analysis, definitions: readonly Definition[]): Handler[] {
  return definitions.flatMap((definition) =>
    handlersOf(analysis, definition).map((code) => new Handler(analysis, definition, code)),
  );
}

export class Handler {
  private readonly contextIndex: number;

  constructor(
    readonly analysis: Analysis,
    readonly definition: Definition,
    readonly code: FunctionWithBody,
  ) {
    this.contextIndex = contextIndexOf(definition);
  }

  /** Where in the context a value is from, as `['signal', 'aborted']`, through destructuring and constants. */
  pathOf(value: ts.Node, seen = new Set<ts.Node>()): string[] | undefined {
    const node = ts.isExpression(value) ? unwrap(value) : value;
    if (node === this.code.parameters[this.contextIndex]) return [];
    if (seen.has(node)) return undefined;
    const below = (outer: ts.Node | undefined, ...keys: string[]): string[] | undefined =>
      outer && this.pathOf(outer, seen.add(node))?.concat(keys);
    if (ts.isIdentifier(node)) return below(bindingOf(this.analysis.checker, node));
    if (ts.isPropertyAccessExpression(node)) return below(node.expression, node.name.text);
    if (ts.isElementAccessExpression(node)) {
      const key = this.analysis.values.text(node.argumentExpression);
      return key === undefined ? undefined : below(node.expression, key);
    }
    if (ts.isBindingElement(node)) {
      const key = node.dotDotDotToken ? [] : [(node.propertyName ?? node.name).getText()];
      return below(node.parent.parent, ...key);
    }
    return ts.isVariableDeclaration(node) && isConst(node) ? below(initializerOf(node)) : undefined;
  }

  /** Whether this is that part of the context, such as `signal.aborted`. */
  reads(node: ts.Node, path: string): boolean {
    return this.pathOf(node)?.join('.') === path;
  }

  /** How the handler can name its signal, and the edits that make it so. */
  signal(): { code: string; edits: Edit[] } | undefined {
    const context = this.code.parameters[this.contextIndex]?.name;
    if (context && ts.isIdentifier(context)) return { code: `${context.text}.signal`, edits: [] };
    if (context && !ts.isObjectBindingPattern(context)) return undefined;
    const elements = context?.elements ?? [];
    const bound = elements.find((e) => (e.propertyName ?? e.name).getText() === 'signal')?.name;
    if (bound) return ts.isIdentifier(bound) ? { code: bound.text, edits: [] } : undefined;
    if (variablesIn(this.code).some(({ text }) => text === 'signal')) return undefined;
    const last = elements.at(-1);
    if (last?.dotDotDotToken || (context && !last)) return undefined;
    const edit = last ? insert(last.end, ', signal') : this.addContext();
    return edit && { code: 'signal', edits: [edit] };
  }

  private addContext(): Edit | undefined {
    const { parameters } = this.code;
    const [payload] = parameters;
    if (!payload) return insert(parameters.pos, this.contextIndex ? '_, { signal }' : '{ signal }');
    const hasParentheses = this.code
      .getChildren()
      .some(({ kind }) => kind === ts.SyntaxKind.OpenParenToken);
    const mayBeFollowed = hasParentheses && !payload.dotDotDotToken && !payload.questionToken;
    return mayBeFollowed ? insert(payload.end, ', { signal }') : undefined;
  }
}
