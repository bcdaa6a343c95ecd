import ts from 'typescript';
import type { Analysis } from '../analysis/analysis.cjs';
import {
  contains,
  descendants,
  type FunctionWithBody,
  hasBody,
  methodCall,
  withWrappers,
} from '../analysis/syntax.cjs';
import { defineRule, type Problem } from './rule.cjs';
import {
  actionsOf,
  handlersOf,
  httpMethodOf,
  isGlobal,
  ownNodes,
} from '../analysis/trigger-code.cjs';

const TIMERS = ['setTimeout', 'setInterval', 'queueMicrotask', 'requestAnimationFrame'];
const LATER_METHODS = ['then', 'catch', 'finally', 'addEventListener'];
const ARRAY_METHODS = ['map', 'flatMap', 'forEach', 'filter', 'find', 'some', 'every', 'reduce'];
const LATER_SOURCES = ['timer', 'interval', 'fromEvent', 'fromFetch'];
const DELAYS = ['delay', 'debounceTime', 'auditTime', 'sampleTime', 'bufferTime'];
/** The operators that call their callback for a value or an error, and not on subscription. */
const OPERATORS = [
  'map',
  'tap',
  'filter',
  'catchError',
  'switchMap',
  'mergeMap',
  'concatMap',
  'exhaustMap',
];

const FIX = 'Inject at the top or in a field, or move the work into an action.';

export const noInjectAfterAwait = defineRule(
  {
    description: 'Disallow inject() where a handler has left its injection context',
    messages: {
      afterAwait: `inject() throws after an await, as the injection context has ended. ${FIX}`,
      later: `inject() throws in a callback that runs later, as the injection context has ended. ${FIX}`,
    },
  },
  ({ analysis, definitions }) =>
    definitions
      .flatMap((found) => [...handlersOf(analysis, found), ...actionsOf(analysis, found)])
      .flatMap((code) =>
        descendants(code.body)
          .filter((node) => analysis.calleeOf(node, '@angular/core') === 'inject')
          .flatMap((node): Problem[] => {
            const messageId = whyTooLate(analysis, node, code);
            return messageId ? [{ node, messageId }] : [];
          }),
      ),
);

/** Walks out from the node to the handler, as long as it is known when each function is called. */
function whyTooLate(analysis: Analysis, node: ts.Node, code: FunctionWithBody): string | undefined {
  const owner = ts.findAncestor(node.parent, (o) => ts.isFunctionLike(o) || ts.isClassLike(o));
  if (!owner || !hasBody(owner)) return undefined;
  if (ownNodes(owner.body).some((other) => suspendsBefore(other, node))) return 'afterAwait';
  if (owner === code) return undefined;
  const call = withWrappers(owner).parent;
  if (!ts.isCallExpression(call)) return undefined;
  // Only its first attempt is made at once.
  if (analysis.calleeOf(call) === 'retrying') return 'later';
  if (runsLater(analysis, call)) return 'later';
  const runsNow = ARRAY_METHODS.includes(methodCall(call)?.name ?? '');
  return runsNow ? whyTooLate(analysis, call, code) : undefined;
}

function runsLater(analysis: Analysis, call: ts.CallExpression): boolean {
  const { name = '', receiver } = methodCall(call) ?? {};
  if (LATER_METHODS.includes(name) || isGlobal(analysis, call.expression, ...TIMERS)) return true;
  if (receiver && name === 'subscribe') return emitsLater(analysis, receiver);
  const pipe = methodCall(call.parent);
  if (pipe?.name !== 'pipe' || !OPERATORS.includes(analysis.calleeOf(call, 'rxjs') ?? '')) {
    return false;
  }
  return emitsLater(analysis, pipe.receiver, pipe.args.slice(0, pipe.args.indexOf(call)));
}

/** An Observable that emits as it is subscribed to is still in the context, so this needs proof. */
function emitsLater(
  analysis: Analysis,
  source: ts.Node,
  operators: readonly ts.Node[] = [],
): boolean {
  const names = operators.map((operator) => analysis.calleeOf(operator, 'rxjs') ?? '');
  const last = names.findLast((name) => !OPERATORS.includes(name));
  if (last !== undefined) return DELAYS.includes(last);
  const origin = analysis.values.only(source);
  if (!origin) return false;
  const call = methodCall(origin);
  if (call?.name === 'pipe') return emitsLater(analysis, call.receiver, call.args);
  const isTimed = LATER_SOURCES.includes(analysis.calleeOf(origin, 'rxjs') ?? '');
  return isTimed || httpMethodOf(analysis, origin) !== undefined;
}

/** Whether this is an `await` after which the function may get to the node. */
function suspendsBefore(pause: ts.Node, node: ts.Node): boolean {
  if (ts.isForOfStatement(pause) && pause.awaitModifier) {
    if (contains(pause.statement, node)) return true;
  } else if (!ts.isAwaitExpression(pause)) {
    return false;
  }
  for (let inner: ts.Node = pause; !ts.isFunctionLike(inner); inner = inner.parent) {
    if (!contains(inner, node)) {
      if (leaves(inner)) return isInRecovery(inner, node);
      const { parent } = inner;
      if (contains(parent, node) && inner.end <= node.pos && !isOneBranch(inner)) return true;
    } else if (inner !== pause && repeats(inner, pause) && repeats(inner, node)) {
      return true;
    }
  }
  return false;
}

/** Whether this certainly ends by going somewhere else than to the next statement. */
function leaves(node: ts.Node): boolean {
  const last =
    ts.isBlock(node) || ts.isCaseClause(node) || ts.isDefaultClause(node)
      ? node.statements.at(-1)
      : node;
  return last !== undefined && (ts.isReturnStatement(last) || ts.isThrowStatement(last));
}

/** Whether the node is in the `catch` or `finally` of a `try` around this code. */
function isInRecovery(code: ts.Node, node: ts.Node): boolean {
  const attempt = ts.findAncestor(code, (outer) => contains(outer, node));
  return attempt !== undefined && ts.isTryStatement(attempt) && code.end <= node.pos;
}

/** Whether the parts of its parent that come after this one run in its stead. */
function isOneBranch(branch: ts.Node): boolean {
  const { parent } = branch;
  if (ts.isIfStatement(parent)) return branch === parent.thenStatement;
  if (ts.isConditionalExpression(parent)) return branch === parent.whenTrue;
  return ts.isCaseBlock(parent);
}

/** Whether this is a loop that runs the node in each round, and doesn't always stop after one. */
function repeats(loop: ts.Node, node: ts.Node): boolean {
  if (!ts.isIterationStatement(loop, false) || !contains(loop.statement, node)) return false;
  return !ownNodes(loop.statement).some(ts.isBreakStatement) && !leaves(loop.statement);
}
