import ts from 'typescript';

/** A change to a file's text. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** The tree of some code, which needn't be in a file. */
export function parseCode(code: string, fileName = 'code.ts'): ts.SourceFile {
  return ts.createSourceFile(fileName, code, ts.ScriptTarget.Latest, true);
}

/** The node and all below it, in source order. Where `enter` says no, the children are left out. */
export function descendants(
  root: ts.Node,
  enter: (node: ts.Node) => boolean = () => true,
): ts.Node[] {
  const found: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    found.push(node);
    if (enter(node)) node.forEachChild(visit);
  };
  visit(root);
  return found;
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return ts.findAncestor(inner, (node) => node === outer) !== undefined;
}

/** The expression without the parentheses and type operators around it. */
export function unwrap(node: ts.Expression): ts.Expression {
  const isWrapper =
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node);
  return isWrapper ? unwrap(node.expression) : node;
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  return (
    ts.isBinaryExpression(node) &&
    node.operatorToken.kind >= ts.SyntaxKind.FirstAssignment &&
    node.operatorToken.kind <= ts.SyntaxKind.LastAssignment
  );
}

export function isConst(node: ts.Declaration): boolean {
  return (ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const) !== 0;
}

/** Whether this is a top-level constant with a statement of its own. */
export function isPlainConstant(variable: ts.VariableDeclaration): boolean {
  const { parent } = variable;
  return (
    isConst(variable) &&
    ts.isVariableDeclarationList(parent) &&
    parent.declarations.length === 1 &&
    ts.isSourceFile(parent.parent.parent)
  );
}

/** The name of a member or declaration, if it is written out. */
export function nameOf(node: ts.Node): string | undefined {
  const { name } = node as { name?: ts.Node };
  return name && (ts.isMemberName(name) || ts.isStringLiteralLike(name)) ? name.text : undefined;
}

/** The `b` of `b` or of `a.b`. */
export function lastNameOf(node: ts.Node): ts.MemberName | undefined {
  if (ts.isPropertyAccessExpression(node)) return node.name;
  return ts.isIdentifier(node) ? node : undefined;
}

/** The value in a property or a spread. A method, or an element of a list, is its own. */
export function valueOf(member: ts.Node): ts.Node {
  if (ts.isSpreadElement(member) || ts.isSpreadAssignment(member)) return member.expression;
  if (ts.isShorthandPropertyAssignment(member)) return member.name;
  return ts.isPropertyAssignment(member) ? member.initializer : member;
}

/** The `return` statements of this code, without those of the functions inside it. */
export function returnsIn(code: ts.Node): ts.ReturnStatement[] {
  return descendants(code, (node) => !ts.isFunctionLike(node)).filter(ts.isReturnStatement);
}

/** The identifiers that stand for a variable or a type, as opposed to a member. */
export function variablesIn(code: ts.Node): ts.Identifier[] {
  return descendants(code).filter(isVariable);
}

export function isVariable(node: ts.Node): node is ts.Identifier {
  if (!ts.isIdentifier(node)) return false;
  const { parent } = node;
  if (ts.isQualifiedName(parent)) return parent.left === node;
  if (ts.isBindingElement(parent) || ts.isImportSpecifier(parent)) {
    return parent.propertyName !== node;
  }
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  const hasMemberName =
    ts.isPropertyAccessExpression(parent) ||
    ts.isObjectLiteralElement(parent) ||
    ts.isClassElement(parent) ||
    ts.isTypeElement(parent);
  return !hasMemberName || parent.name !== node;
}

export function lineOf(node: ts.Node): number {
  return node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line + 1;
}

export type FunctionWithBody = ts.FunctionLikeDeclaration & { readonly body: ts.ConciseBody };

export function hasBody(node: ts.Node): node is FunctionWithBody {
  return ts.isFunctionLike(node) && 'body' in node && node.body !== undefined;
}

/** The expressions that a function returns. */
export function resultsOf({ body }: { readonly body: ts.ConciseBody }): ts.Expression[] {
  return ts.isBlock(body) ? returnsIn(body).flatMap(({ expression }) => expression ?? []) : [body];
}

/** The parts of `receiver.name(…)`. */
export function methodCall(
  node: ts.Node,
): { receiver: ts.Expression; name: string; args: readonly ts.Expression[] } | undefined {
  if (!ts.isCallExpression(node)) return undefined;
  const callee = unwrap(node.expression);
  if (!ts.isPropertyAccessExpression(callee)) return undefined;
  return { receiver: callee.expression, name: callee.name.text, args: node.arguments };
}

/** The node with the parentheses and type operators around it: the reverse of `unwrap`. */
export function withWrappers(node: ts.Node): ts.Node {
  const { parent } = node;
  return ts.isExpression(parent) && unwrap(parent) !== parent ? withWrappers(parent) : node;
}

export function isNullish(node: ts.Node): boolean {
  return (
    node.kind === ts.SyntaxKind.NullKeyword || (ts.isIdentifier(node) && node.text === 'undefined')
  );
}

/** A short piece of the user's code, for a message. */
export function quote(node: ts.Node): string {
  const [first = '', ...rest] = node.getText().split('\n');
  return `\`${first.trim()}${rest.length > 0 ? '…' : ''}\``;
}

/** Whether it starts with `import type`. The field that says so changed in TypeScript 5.9. */
export function importsOnlyTypes({ importClause }: ts.ImportDeclaration): boolean {
  return importClause !== undefined && ts.isTypeOnlyImportDeclaration(importClause);
}

export function isInlineFunction(node: ts.Node): node is ts.ArrowFunction | ts.FunctionExpression {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

/** What a variable or a field is first given. */
export function initializerOf(node: ts.Node): ts.Expression | undefined {
  const hasValue = ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node);
  return hasValue && node.initializer ? unwrap(node.initializer) : undefined;
}

export function hasModifier(node: ts.Declaration, flag: ts.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(node) & flag) !== 0;
}

export function isThis(node: ts.Node): boolean {
  return node.kind === ts.SyntaxKind.ThisKeyword;
}

/** Whether this is `this.name`. */
export function isOwnMember(node: ts.Node): node is ts.PropertyAccessExpression {
  return ts.isPropertyAccessExpression(node) && isThis(node.expression);
}

/** What a class extends. */
export function baseOf({ heritageClauses }: ts.ClassLikeDeclaration): ts.Expression | undefined {
  const clause = heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
  return clause?.types[0]?.expression;
}
