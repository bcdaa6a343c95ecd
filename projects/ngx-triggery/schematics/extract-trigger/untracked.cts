import ts from 'typescript';
import { descendants, parseCode, returnsIn, variablesIn } from '../../tools/analysis/syntax.cjs';
import { applyEdits } from '../source/editor.cjs';
import { indentAt, reindent, startsLine } from '../source/layout.cjs';

/** These statements without the calls of `untracked` that they can do without, as a run tracks nothing. */
export function withoutUntracked(statements: string): string {
  const file = parseCode(statements);
  // A function inside may be run where reads are tracked.
  for (const call of descendants(file, (node) => !ts.isFunctionLike(node))) {
    if (!ts.isCallExpression(call) || call.expression.getText() !== 'untracked') continue;
    const [node, text] = replacementOf(call) ?? [];
    if (!node || text === undefined) continue;
    return withoutUntracked(
      applyEdits(statements, [{ start: node.getStart(), end: node.end, text }]),
    );
  }
  return statements;
}

function replacementOf(call: ts.CallExpression): [ts.Node, string] | undefined {
  const [callback] = call.arguments;
  if (callback && (ts.isIdentifier(callback) || ts.isPropertyAccessExpression(callback))) {
    return [call, `${callback.getText()}()`];
  }
  if (!callback || !ts.isArrowFunction(callback) || callback.modifiers) return undefined;
  const { body } = callback;
  const { parent: statement } = call;
  const { text } = call.getSourceFile();
  const margin = indentAt(text, call.getStart());
  if (!ts.isBlock(body)) {
    const standsAlone = ts.isExpressionStatement(statement) || ts.isVariableDeclaration(statement);
    if (!standsAlone && !ts.isLeftHandSideExpression(body)) return undefined;
    return [call, reindent(body.getText(), indentAt(text, body.getStart()), margin)];
  }
  const [first] = body.statements;
  if (!first || !ts.isExpressionStatement(statement) || !canSpill(body, statement))
    return undefined;
  const inner = startsLine(text, first.getStart()) ? indentAt(text, first.getStart()) : margin;
  return [statement, reindent(text.slice(body.getStart() + 1, body.end - 1).trim(), inner, margin)];
}

/** Whether the statements of this block mean the same in the place of the statement around it. */
function canSpill(body: ts.Block, statement: ts.Statement): boolean {
  const { parent } = statement;
  if (!ts.isBlock(parent) && !ts.isSourceFile(parent)) return false;
  const isLast = ts.isSourceFile(parent) && parent.statements.at(-1) === statement;
  if (returnsIn(body).some(({ expression }) => expression || !isLast)) return false;
  const declared = body.statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations)
    .flatMap(({ name }) => variablesIn(name));
  const outside = variablesIn(parent).filter(({ pos }) => pos < body.pos || pos >= body.end);
  return !declared.some(({ text }) => outside.some((other) => other.text === text));
}
