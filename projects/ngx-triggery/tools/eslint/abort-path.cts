// Follows a handler whose run was aborted, from the catch that got the abort's error.
import ts from 'typescript';
import { bindingOf } from '../analysis/symbols.cjs';
import {
  contains,
  descendants,
  initializerOf,
  isAssignment,
  methodCall,
  unwrap,
  withWrappers,
} from '../analysis/syntax.cjs';
import { isGlobal, ownNodes } from '../analysis/trigger-code.cjs';
import type { Handler } from './handler.cjs';
import { exitsOf, isLoop, isNegation } from './loops.cjs';

/** How some code ends. `stops` is also the answer where the code may be minding the abort. */
type Ending = 'goes on' | 'jumps' | 'returns' | 'stops';

const { SyntaxKind } = ts;
const EQUALS = [SyntaxKind.EqualsEqualsEqualsToken, SyntaxKind.EqualsEqualsToken];
const DIFFERS = [SyntaxKind.ExclamationEqualsEqualsToken, SyntaxKind.ExclamationEqualsToken];

/** Whether this throws once the run is aborted. */
export function throwsOnAbort(handler: Handler, node: ts.Node): boolean {
  if (ts.isAwaitExpression(node)) return rejectsOnAbort(handler, node.expression);
  return ts.isCallExpression(node) && handler.reads(node.expression, 'signal.throwIfAborted');
}

/** Whether this is an action's call, or a call that is given the signal, as each wait is. */
export function rejectsOnAbort(handler: Handler, value: ts.Expression): boolean {
  const { values } = handler.analysis;
  const written = unwrap(value);
  const node = ts.isIdentifier(written) ? values.only(written) : written;
  if (!node || !ts.isCallExpression(node)) return false;
  const path = handler.pathOf(node.expression);
  if (path) return path[0] === 'actions';
  const { name, receiver, args = [] } = methodCall(node) ?? {};
  if (name === 'catch' || name === 'allSettled' || (name === 'then' && args[1])) return false;
  if (receiver && (name === 'then' || name === 'finally')) return rejectsOnAbort(handler, receiver);
  const isGathering = receiver?.getText() === 'Promise';
  return node.arguments
    .flatMap((argument) => descendants(argument))
    .some((part) =>
      isGathering
        ? ts.isCallExpression(part) && rejectsOnAbort(handler, part)
        : isRead(part) && handler.reads(part, 'signal'),
    );
}

export class AbortPath {
  private readonly acts: ts.Node[] = [];

  constructor(
    private readonly handler: Handler,
    /** The declaration of the variable that holds the abort's error. */
    private readonly error: ts.Node | undefined,
  ) {}

  /** The first thing that the run does to the outside, in the catch or after `whole`. */
  firstAct(body: ts.ConciseBody, whole: ts.Node | undefined): ts.Node | undefined {
    // What a catch does before it passes the error on is its cleaning up.
    const last = ts.isBlock(body) ? body.statements.at(-1) : undefined;
    if (last && ts.isThrowStatement(last)) return undefined;
    const ending = this.walk(body);
    const isCallback = ts.isFunctionLike(body.parent);
    const goesOn = ending === 'goes on' || ending === (isCallback ? 'returns' : 'jumps');
    if (whole && goesOn) this.walkAfter(whole, ending === 'jumps');
    return this.acts[0];
  }

  private walkAfter(node: ts.Node, isJumping: boolean): void {
    const { parent } = node;
    if (ts.isFunctionLike(parent) || ts.isReturnStatement(node)) return;
    if (isLoop(parent) && exitsOf(this.handler, parent).length === 0) return;
    let jumps = isJumping && !ts.isIterationStatement(parent, false) && !ts.isCaseBlock(parent);
    if (ts.isBlock(parent) && !isJumping) {
      const ending = this.walkAll(parent.statements.filter(({ pos }) => pos >= node.end));
      if (ending === 'stops' || ending === 'returns') return;
      jumps = ending === 'jumps';
    } else if (this.isAct(parent)) {
      this.acts.push(parent);
    }
    this.walkAfter(parent, jumps);
  }

  private walkAll(statements: readonly ts.Node[]): Ending {
    for (const statement of statements) {
      const ending = this.walk(statement);
      if (ending !== 'goes on') return ending;
    }
    return 'goes on';
  }

  private walk(node: ts.Node): Ending {
    if (ts.isBlock(node)) return this.walkAll(node.statements);
    if (ts.isIfStatement(node)) return this.walkIf(node);
    if (ts.isSwitchStatement(node)) return this.walkSwitch(node);
    if (ts.isTryStatement(node)) return this.walk(node.tryBlock);
    if (ts.isBreakOrContinueStatement(node)) return 'jumps';
    const nodes = ownNodes(node);
    const stops = nodes.some(
      (inner) =>
        ts.isThrowStatement(inner) || throwsOnAbort(this.handler, inner) || mentionsAbort(inner),
    );
    if (stops) return 'stops';
    this.acts.push(...nodes.filter((inner) => this.isAct(inner)));
    return ts.isReturnStatement(node) ? 'returns' : 'goes on';
  }

  private walkIf({ expression, thenStatement, elseStatement }: ts.IfStatement): Ending {
    const walkBranch = (holds: boolean): Ending => {
      const branch = holds ? thenStatement : elseStatement;
      return branch ? this.walk(branch) : 'goes on';
    };
    const holds = this.holds(expression);
    if (holds !== undefined) return walkBranch(holds);
    const isUnsure = ownNodes(expression).some(
      (node) => this.isError(node) || mentionsAbort(node) || throwsOnAbort(this.handler, node),
    );
    if (isUnsure) return 'stops';
    // What follows a branch that leaves may be meant for success alone, as after `if (!saved) return`.
    const endings = [true, false].map((outcome) =>
      this.testsLocal(expression) ? this.peek(() => walkBranch(outcome)) : walkBranch(outcome),
    );
    return endings.every((ending) => ending === 'goes on') ? 'goes on' : 'stops';
  }

  /** An abort has no `status`, so in `switch (error.status)` it takes the default. */
  private walkSwitch(node: ts.SwitchStatement): Ending {
    if (!this.isOfError(node.expression) || ownNodes(node).some(mentionsAbort)) return 'stops';
    const ending = this.walkAll(node.caseBlock.clauses.find(ts.isDefaultClause)?.statements ?? []);
    return ending === 'jumps' ? 'goes on' : ending;
  }

  /** Walks, and counts no act. */
  private peek(walk: () => Ending): Ending {
    const { length } = this.acts;
    const ending = walk();
    this.acts.length = length;
    return ending;
  }

  /** What a test gives for an abort, where that is known. */
  private holds(test: ts.Expression): boolean | undefined {
    const node = unwrap(test);
    if (isNegation(node)) {
      const inner = this.holds(node.operand);
      return inner === undefined ? undefined : !inner;
    }
    if (this.handler.reads(node, 'signal.aborted')) return true;
    if (!ts.isBinaryExpression(node)) return undefined;
    const { kind } = node.operatorToken;
    const left = unwrap(node.left);
    if (kind === SyntaxKind.AmpersandAmpersandToken || kind === SyntaxKind.BarBarToken) {
      const decisive = kind === SyntaxKind.BarBarToken;
      const sides = [this.holds(left), this.holds(node.right)];
      if (sides.includes(decisive)) return decisive;
      return sides.includes(undefined) ? undefined : !decisive;
    }
    if (kind === SyntaxKind.InstanceOfKeyword && this.isError(left)) {
      const type = node.right.getText();
      return type === 'DOMException' ? undefined : type === 'Error';
    }
    const value = this.handler.analysis.values.text(node.right);
    const isComparison = [...EQUALS, ...DIFFERS].includes(kind);
    if (!isComparison || !this.isOfError(left) || value === undefined) return undefined;
    return (value === 'AbortError') === EQUALS.includes(kind);
  }

  private isOfError(member: ts.Expression): boolean {
    const node = unwrap(member);
    return ts.isPropertyAccessExpression(node) && this.isError(unwrap(node.expression));
  }

  private isError(node: ts.Node): boolean {
    return !!this.error && ts.isIdentifier(node) && this.declarationOf(node) === this.error;
  }

  /** Whether this reads a variable of the handler, which may tell whether the work succeeded. */
  private testsLocal(test: ts.Expression): boolean {
    return ownNodes(test).some((node) => {
      const declaration = ts.isIdentifier(node) ? this.declarationOf(node) : undefined;
      return declaration !== undefined && contains(this.handler.code.body, declaration);
    });
  }

  /** A call whose value isn't used, or an assignment. The engine itself holds back actions and fires. */
  private isAct(node: ts.Node): boolean {
    if (isAssignment(node)) return !this.isLocal(node.left);
    if (!ts.isCallExpression(node)) return false;
    const { parent } = withWrappers(node);
    const isForEffect =
      ts.isExpressionStatement(parent) ||
      ts.isAwaitExpression(parent) ||
      ts.isVoidExpression(parent) ||
      (ts.isReturnStatement(parent) && this.givesPromise(node)) ||
      (ts.isArrowFunction(parent) && methodCall(node) !== undefined);
    const { handler } = this;
    const root = rootOf(node);
    const isOfRun = (part: ts.Node): boolean => {
      const path = handler.pathOf(part);
      return path !== undefined && path[0] !== 'event' && path[0] !== 'conditions';
    };
    return (
      isForEffect &&
      ![ownPart(handler, node.expression), ...node.arguments].some(isOfRun) &&
      !isGlobal(handler.analysis, root, 'console', 'Promise', 'clearTimeout', 'clearInterval') &&
      !this.isLocal(node.expression)
    );
  }

  /** Its work has begun, unlike that of an Observable. Only types tell. */
  private givesPromise(call: ts.CallExpression): boolean {
    return this.handler.analysis.checker.getTypeAtLocation(call).getProperty('then') !== undefined;
  }

  /** Whether this is the handler's own variable, or part of a list or an object that it made. */
  private isLocal(target: ts.Expression): boolean {
    const root = rootOf(target);
    const declaration = ts.isIdentifier(root) ? this.declarationOf(root) : undefined;
    if (!declaration)
      return ts.isObjectLiteralExpression(root) || ts.isArrayLiteralExpression(root);
    if (!contains(this.handler.code, declaration)) return false;
    const value = initializerOf(declaration);
    const isMadeHere =
      value !== undefined &&
      (ts.isArrayLiteralExpression(value) ||
        ts.isObjectLiteralExpression(value) ||
        ts.isNewExpression(value));
    return isMadeHere || (root === target && !ts.isCallExpression(target.parent));
  }

  private declarationOf(name: ts.Identifier): ts.Declaration | undefined {
    return bindingOf(this.handler.analysis.checker, name);
  }
}

/** The `a` of `a.b().c[d]`. */
function rootOf(expression: ts.Expression): ts.Expression {
  const node = unwrap(expression);
  const isOuter =
    ts.isPropertyAccessExpression(node) ||
    ts.isElementAccessExpression(node) ||
    ts.isCallExpression(node);
  return isOuter ? rootOf(node.expression) : node;
}

/** The longest start of `a.b().c` that is a part of the context, if any is. */
function ownPart(handler: Handler, expression: ts.Expression): ts.Expression {
  const node = unwrap(expression);
  const isOuter = ts.isPropertyAccessExpression(node) || ts.isCallExpression(node);
  return isOuter && !handler.pathOf(node) ? ownPart(handler, node.expression) : node;
}

/** Whether this is a whole value, and not the `signal` of `signal.aborted` or of `{ signal: other }`. */
function isRead(node: ts.Node): boolean {
  const isName = ts.isIdentifier(node) || ts.isPropertyAccessExpression(node);
  return isName && !ts.isPropertyAccessExpression(node.parent);
}

/** As `stop.aborted`, `isAbort(error)` and `'AbortError'` do. */
function mentionsAbort(node: ts.Node): boolean {
  if (ts.isStringLiteralLike(node)) return node.text === 'AbortError';
  return ts.isIdentifier(node) && /abort|^(is|was)Cancel/i.test(node.text);
}
