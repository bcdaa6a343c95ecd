import ts from 'typescript';
import { addTo } from './collections.cjs';
import { expressionOf, NameIndex } from './name-index.cjs';
import type { Package } from './package.cjs';
import { exportsOf, resolveAlias, targetOf } from './symbols.cjs';
import { hasBody, isAssignment, methodCall, nameOf, resultsOf, unwrap } from './syntax.cjs';

/** An object's members, and what may hold more of them: a spread or a key that can't be followed. */
export interface Members {
  readonly known: ReadonlyMap<string, ts.Node>;
  readonly unknown: readonly ts.Node[];
}

const { AmpersandAmpersandToken, BarBarToken, PlusToken, QuestionQuestionToken } = ts.SyntaxKind;
const COUNTS = [ts.SyntaxKind.PlusPlusToken, ts.SyntaxKind.MinusMinusToken];
const TAKES_RIGHT = ['=', '??=', '||=', '&&='];
const ADDS_ITEMS = ['push', 'unshift'];
const KEEPS_ITEMS = ['concat', 'filter', 'slice', 'reverse', 'sort', 'toReversed', 'toSorted'];
const VISITS_ITEMS = ['forEach', 'map', 'flatMap'];

/**
 * Follows an expression back to its origins: the literals, functions and calls that it may stand
 * for. Where the trail ends, as at a parameter, the last node of the trail is the origin. So a
 * caller knows all the values exactly when it recognises each origin.
 */
export class Values {
  private readonly changes: NameIndex;
  /** The members of the classes that extend another, by name. */
  private readonly derived = new Map<string, ts.ClassElement[]>();
  private readonly following = new Set<ts.Node>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly library: Package,
    names: readonly ts.MemberName[],
  ) {
    for (const { parent, text } of names) {
      const isMember = ts.isClassElement(parent) && nameOf(parent) === text;
      if (isMember && ts.isClassLike(parent.parent) && parent.parent.heritageClauses)
        addTo(this.derived, text, parent);
    }
    const isAliased = ({ parent }: ts.Node): boolean => ts.isImportOrExportSpecifier(parent);
    this.changes = new NameIndex(
      checker,
      names.filter((name) => isAliased(name) || changeAt(name)),
    );
  }

  /** The origins of an expression, or of what a declaration holds. */
  of(node: ts.Node): ts.Node[] {
    if (this.following.has(node)) return [node];
    this.following.add(node);
    const origins = ts.isExpression(node) ? this.ofExpression(node) : this.ofDeclaration(node);
    this.following.delete(node);
    return origins ?? [node];
  }

  /** As `of`, but for a member of a class it adds what subclasses put in its place. */
  ofMemberAndOverrides(member: ts.Node): ts.Node[] {
    const namesakes = ts.isClassElement(member) && this.derived.get(nameOf(member) ?? '');
    const inherits = (type: ts.Type): boolean =>
      (type.getBaseTypes() ?? []).some(
        ({ symbol }) =>
          symbol !== undefined &&
          (symbol.valueDeclaration === member.parent ||
            inherits(this.checker.getDeclaredTypeOfSymbol(symbol))),
      );
    const overrides = (namesakes || []).filter(({ parent }) =>
      inherits(this.checker.getTypeAtLocation(parent)),
    );
    return this.ofAll([member, ...overrides]);
  }

  /** The origin, if there is just one. */
  only(node: ts.Node): ts.Node | undefined {
    const [origin, ...others] = this.of(node);
    return others.length === 0 ? origin : undefined;
  }

  /** The items of these arguments or elements as they are written, with spreads opened. */
  listed(list: readonly ts.Node[]): ts.Node[] {
    return list.flatMap((item) => (ts.isSpreadElement(item) ? this.items(item.expression) : item));
  }

  /** The items of an array as they are written. One that isn't known to be an array is its own item. */
  items(node: ts.Node, seen = new Set<ts.Node>()): ts.Node[] {
    if (seen.has(node)) return [];
    const inner = (list: ts.Node): ts.Node[] => this.items(list, new Set(seen).add(node));
    const open = (item: ts.Node): ts.Node[] =>
      ts.isSpreadElement(item) ? inner(item.expression) : [item];
    const origins = this.of(node);
    return origins.flatMap((origin) => {
      if (ts.isArrayLiteralExpression(origin)) return origin.elements.flatMap(open);
      const { receiver, name = '', args = [] } = methodCall(origin) ?? {};
      if (receiver && ADDS_ITEMS.includes(name)) return args.flatMap(open);
      if (receiver && name === 'flat') return inner(receiver).flatMap(inner);
      if (receiver && KEEPS_ITEMS.includes(name)) {
        return [receiver, ...(name === 'concat' ? args : [])].flatMap(inner);
      }
      if (args[0] && name === 'values' && receiver?.getText() === 'Object') {
        const { known, unknown } = this.members(args[0]);
        return [...known.values(), ...unknown];
      }
      return origins.length === 1 ? [node] : [origin];
    });
  }

  /** The members of an object or a module. Each is a declaration, which `of` takes. */
  members(node: ts.Node, seen = new Set<ts.Node>()): Members {
    const origin = this.only(node);
    const known = new Map<string, ts.Node>();
    const unknown: ts.Node[] = [];
    if (origin && ts.isSourceFile(origin))
      return { known: exportsOf(this.checker, origin), unknown };
    if (!origin || !ts.isObjectLiteralExpression(origin) || seen.has(origin)) {
      return { known, unknown: [node] };
    }
    for (const member of origin.properties) {
      if (ts.isSpreadAssignment(member)) {
        const spread = this.members(member.expression, new Set(seen).add(origin));
        for (const [name, value] of spread.known) known.set(name, value);
        unknown.push(...spread.unknown);
        continue;
      }
      const { name } = member;
      const key = ts.isComputedPropertyName(name) ? this.text(name.expression) : name.text;
      if (key === undefined) unknown.push(name);
      else known.set(key, member);
    }
    return { known, unknown };
  }

  /** The string that this always is, if it is put together from constants. */
  text(node: ts.Node, seen = new Set<ts.Node>()): string | undefined {
    const origin = this.only(node);
    if (!origin || seen.has(origin)) return undefined;
    if (ts.isStringLiteralLike(origin) || ts.isNumericLiteral(origin)) return origin.text;
    const part = (inner: ts.Node): string | undefined =>
      this.text(inner, new Set(seen).add(origin));
    let parts: (string | undefined)[] = [undefined];
    if (ts.isTemplateExpression(origin)) {
      const spans = origin.templateSpans.flatMap((span) => [
        part(span.expression),
        span.literal.text,
      ]);
      parts = [origin.head.text, ...spans];
    } else if (ts.isBinaryExpression(origin) && origin.operatorToken.kind === PlusToken) {
      parts = [part(origin.left), part(origin.right)];
    }
    return parts.includes(undefined) ? undefined : parts.join('');
  }

  private ofExpression(expression: ts.Expression): ts.Node[] | undefined {
    const node = unwrap(expression);
    if (node !== expression) return this.of(node);
    if (ts.isAwaitExpression(node)) return this.of(node.expression);
    if (ts.isConditionalExpression(node)) return this.ofAll([node.whenTrue, node.whenFalse]);
    if (ts.isBinaryExpression(node)) {
      const { kind } = node.operatorToken;
      if (kind === AmpersandAmpersandToken) return this.of(node.right);
      const isChoice = kind === BarBarToken || kind === QuestionQuestionToken;
      return isChoice ? this.ofAll([node.left, node.right]) : undefined;
    }
    if (ts.isCallExpression(node)) return this.ofCall(node);
    if (ts.isIdentifier(node)) return this.ofSymbol(targetOf(this.checker, node));
    if (ts.isPropertyAccessExpression(node)) {
      return this.ofMember(node.expression, node.name.text, targetOf(this.checker, node));
    }
    if (!ts.isElementAccessExpression(node)) return undefined;
    const key = this.text(node.argumentExpression);
    if (key === undefined) return undefined;
    const owner = this.checker.getTypeAtLocation(node.expression);
    return this.ofMember(node.expression, key, owner.getProperty(key));
  }

  private ofAll(nodes: readonly ts.Node[]): ts.Node[] {
    return [...new Set(nodes.flatMap((node) => this.of(node)))];
  }

  private ofCall(call: ts.CallExpression): ts.Node[] | undefined {
    const [first] = call.arguments;
    const { receiver, name } = methodCall(call) ?? {};
    if (first && name === 'freeze' && receiver?.getText() === 'Object') return this.of(first);
    if (receiver && name === 'bind' && call.arguments.length === 1) return this.of(receiver);
    if (this.library.exportName(call.expression)) return undefined;
    const callee = this.only(call.expression);
    return callee && hasBody(callee) ? this.ofAll(resultsOf(callee)) : undefined;
  }

  /** The object's own member if the object can be found, else what the member's type declares. */
  private ofMember(owner: ts.Node, key: string, symbol?: ts.Symbol): ts.Node[] | undefined {
    const isOfClass = symbol?.valueDeclaration && ts.isClassElement(symbol.valueDeclaration);
    const member = isOfClass ? undefined : this.members(owner).known.get(key);
    if (member) return this.of(member);
    // Two objects of one shape may share a type, and with it the members of the first.
    const holder = symbol?.valueDeclaration?.parent;
    if (holder && ts.isObjectLiteralExpression(holder)) return undefined;
    return this.ofSymbol(symbol && resolveAlias(this.checker, symbol));
  }

  private ofSymbol(symbol: ts.Symbol | undefined): ts.Node[] | undefined {
    const declaration = symbol?.declarations?.find(hasBody) ?? symbol?.valueDeclaration;
    const file = declaration?.getSourceFile();
    if (!declaration || !file || file.isDeclarationFile || this.library.owns(file)) return;
    return this.ofMemberAndOverrides(declaration);
  }

  private ofDeclaration(node: ts.Node): ts.Node[] | undefined {
    if (ts.isExportAssignment(node)) return this.of(node.expression);
    if (ts.isShorthandPropertyAssignment(node)) return this.of(node.name);
    if (ts.isPropertyAssignment(node)) return this.of(node.initializer);
    if (ts.isEnumMember(node)) return node.initializer && this.of(node.initializer);
    if (ts.isGetAccessor(node) && hasBody(node)) return this.ofAll(resultsOf(node));
    if (ts.isBindingElement(node)) return this.ofBinding(node);
    const list = listVisitedBy(node);
    if (list) return this.ofAll(this.items(list));
    if (!ts.isVariableDeclaration(node) && !ts.isPropertyDeclaration(node)) return undefined;
    const changes = this.changes.of(node).flatMap((name) => changeAt(name) ?? []);
    const origins = this.ofAll([...(node.initializer ? [node.initializer] : []), ...changes]);
    // A decorator such as @Input() lets Angular set the field.
    const isSetElsewhere = ts.isPropertyDeclaration(node) && ts.getDecorators(node) !== undefined;
    return isSetElsewhere || origins.length === 0 ? [...origins, node] : origins;
  }

  private ofBinding(element: ts.BindingElement): ts.Node[] | undefined {
    const pattern = element.parent;
    if (!ts.isObjectBindingPattern(pattern) || element.dotDotDotToken) return undefined;
    const key = (element.propertyName ?? element.name).getText();
    const symbol = this.checker.getTypeAtLocation(pattern).getProperty(key);
    return this.ofMember(pattern.parent, key, symbol);
  }
}

/** What this use of a variable or a field puts into it, if anything. */
function changeAt(name: ts.Node): ts.Node | undefined {
  const target = expressionOf(name);
  const { parent } = target;
  if (isAssignment(parent) && parent.left === target) {
    return TAKES_RIGHT.includes(parent.operatorToken.getText()) ? parent.right : parent;
  }
  const isUnary = ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent);
  if (isUnary && COUNTS.includes(parent.operator)) return parent;
  const isMember = ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent);
  if (!isMember || parent.expression !== target) return undefined;
  const outer = parent.parent;
  if (isAssignment(outer) && outer.left === parent) return outer;
  const call = methodCall(outer);
  return call?.receiver === target && ADDS_ITEMS.includes(call.name) ? outer : undefined;
}

/** The `list` of `for (const item of list)` or `list.forEach((item) => …)`, given the `item`. */
function listVisitedBy(item: ts.Node): ts.Expression | undefined {
  const outer = item.parent?.parent;
  if (ts.isVariableDeclaration(item) && ts.isForOfStatement(outer)) return outer.expression;
  if (!ts.isParameter(item) || item.parent.parameters[0] !== item) return undefined;
  const call = methodCall(outer);
  return call && VISITS_ITEMS.includes(call.name) ? call.receiver : undefined;
}
