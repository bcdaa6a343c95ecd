// Combines and inspects pieces of generated code.
import ts from 'typescript';
import { parseCode, variablesIn } from '../../../tools/analysis/syntax.cjs';

export function negate(test: string): string {
  const node = parse(test);
  if (ts.isPrefixUnaryExpression(node) && test.startsWith('!')) return test.slice(1);
  const operator = ts.isBinaryExpression(node) ? node.operatorToken.getText() : '';
  if (ts.isBinaryExpression(node) && /^[=!]==?$/.test(operator)) {
    // The parsed text has an opening parenthesis before the test.
    const at = node.operatorToken.getStart() - 1;
    return `${test.slice(0, at)}${operator.startsWith('!') ? '=' : '!'}${test.slice(at + 1)}`;
  }
  return ts.isLeftHandSideExpression(node) ? `!${test}` : `!(${test})`;
}

export function joinTests(tests: readonly string[]): string {
  const operands = tests.map((test) =>
    tests.length > 1 && bindsLoosely(test) ? `(${test})` : test,
  );
  return operands.join(' && ');
}

/** The variables that these statements use and that no function or block of theirs declares. */
export function freeNames(code: string): Set<string> {
  const file = parseCode(code);
  const variables = variablesIn(file);
  const declarations = variables.filter((node) => {
    const { parent } = node;
    const declares =
      ts.isParameter(parent) || ts.isVariableDeclaration(parent) || ts.isBindingElement(parent);
    return declares && parent.name === node;
  });
  const isDeclared = (use: ts.Identifier): boolean =>
    declarations.some((declaration) => {
      const scope = ts.findAncestor(declaration, (it) => ts.isFunctionLike(it) || ts.isBlock(it));
      return declaration.text === use.text && scope && scope.pos <= use.pos && use.end <= scope.end;
    });
  return new Set(variables.filter((use) => !isDeclared(use)).map(({ text }) => text));
}

function bindsLoosely(test: string): boolean {
  const node = parse(test);
  const operator = ts.isBinaryExpression(node) && ts.tokenToString(node.operatorToken.kind);
  return ts.isConditionalExpression(node) || operator === '||' || operator === '??';
}

export function parse(code: string): ts.Expression {
  const [statement] = parseCode(`(${code}\n)`).statements;
  const { expression } = statement as ts.ExpressionStatement;
  return (expression as ts.ParenthesizedExpression).expression;
}
