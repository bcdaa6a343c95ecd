import ts from 'typescript';
import type { Analysis } from '../analysis/analysis.cjs';
import { type Definition, lacks, mayBeBackground } from '../analysis/definitions.cjs';
import { declarationsOf } from '../analysis/symbols.cjs';
import { contains, type FunctionWithBody, unwrap } from '../analysis/syntax.cjs';
import { defineRule, type Problem } from './rule.cjs';
import {
  contextIndexOf,
  handlersOf,
  isReturned,
  ownNodes,
  pipeOf,
} from '../analysis/trigger-code.cjs';

/** The operators that are known to end no stream. Any other may. */
const ENDLESS_OPERATORS = [
  ...['map', 'tap', 'filter', 'scan', 'startWith', 'distinctUntilChanged', 'withLatestFrom'],
  ...['switchMap', 'mergeMap', 'concatMap', 'exhaustMap', 'catchError', 'retry', 'finalize'],
];

/** A run that only waits in these holds nothing up. */
const FREE_WAITS = ['waitFor', 'waitUntil'];

type AbortTest = (expression: ts.Expression) => boolean;

export const endlessNeedsBackground = defineRule(
  {
    description: 'Require a trigger or task whose runs never end to be a background one',
    messages: {
      loop: 'This loop ends only when the run is aborted, so the application never becomes stable: whenStable() hangs, and a server waits 10 seconds. Add background: true.',
      stream:
        'This stream ends only when the run is aborted. It keeps the application from becoming stable until its first value, and with zone.js for good. Add background: true.',
    },
  },
  ({ analysis, definitions }) =>
    definitions
      .filter((definition) => holdsStability(analysis, definition))
      .flatMap((definition) => problemsIn(analysis, definition)),
);

function problemsIn(analysis: Analysis, definition: Definition): Problem[] {
  return handlersOf(analysis, definition).flatMap((handler) => {
    const context = handler.parameters[contextIndexOf(definition)];
    const isAbort: AbortTest = (test) => isAborted(analysis, context, test);
    return ownNodes(handler.body).flatMap((node): Problem[] => {
      if (isEndlessStream(analysis, handler, node)) return [{ node, messageId: 'stream' }];
      if (!isEndlessLoop(analysis, node, isAbort)) return [];
      return [{ node: node.getFirstToken() ?? node, messageId: 'loop' }];
    });
  });
}

function holdsStability(analysis: Analysis, definition: Definition): boolean {
  // A timeout ends any run.
  if (!lacks(definition, 'timeout')) return false;
  const isOfStore = analysis.calleeOf(definition.call) === 'defineStoreTrigger';
  return !isOfStore && !mayBeBackground(analysis, definition);
}

function isEndlessStream(analysis: Analysis, handler: FunctionWithBody, node: ts.Node): boolean {
  if (!ts.isCallExpression(node)) return false;
  const name = analysis.calleeOf(node, 'rxjs');
  const period = name === 'timer' && node.arguments[1];
  // The second argument of `timer` may be a scheduler.
  const isPeriodic = period && !/scheduler/i.test(period.getText());
  if (name !== 'interval' && !isPeriodic) return false;
  const { operators, whole } = pipeOf(node);
  const goesOn = (operator: ts.Node): boolean =>
    ENDLESS_OPERATORS.includes(analysis.calleeOf(operator, 'rxjs') ?? '');
  return operators.every(goesOn) && isReturned(analysis, handler, whole);
}

function isEndlessLoop(analysis: Analysis, loop: ts.Node, isAbort: AbortTest): boolean {
  let test: ts.Expression | undefined;
  if (ts.isWhileStatement(loop) || ts.isDoStatement(loop)) test = loop.expression;
  else if (ts.isForStatement(loop)) test = loop.condition;
  else return false;
  if (test && !holdsUntilAbort(isAbort, unwrap(test))) return false;
  const body = ownNodes(loop.statement);
  if (body.some((node) => FREE_WAITS.includes(analysis.calleeOf(node) ?? ''))) return false;
  return !body.some((node) => leaves(loop, node) && !isOnAbort(isAbort, loop, node));
}

function holdsUntilAbort(isAbort: AbortTest, test: ts.Expression): boolean {
  if (test.kind === ts.SyntaxKind.TrueKeyword) return true;
  const isNegation =
    ts.isPrefixUnaryExpression(test) && test.operator === ts.SyntaxKind.ExclamationToken;
  return isNegation && isAbort(test.operand);
}

function leaves(loop: ts.Node, node: ts.Node): boolean {
  if (ts.isReturnStatement(node) || ts.isThrowStatement(node)) return true;
  if (!ts.isBreakOrContinueStatement(node)) return false;
  if (node.label) return true;
  const isTarget = (outer: ts.Node): boolean =>
    ts.isIterationStatement(outer, false) || ts.isSwitchStatement(outer);
  return ts.isBreakStatement(node) && ts.findAncestor(node, isTarget) === loop;
}

/** Whether this is under an `if (signal.aborted)` of the loop. */
function isOnAbort(isAbort: AbortTest, loop: ts.Node, node: ts.Node): boolean {
  const guard = ts.findAncestor(node, ts.isIfStatement);
  if (!guard || !contains(loop, guard)) return false;
  return isAbort(guard.expression) && contains(guard.thenStatement, node);
}

/** Whether this reads the run's own signal. Another one may well abort in good time. */
function isAborted(
  { checker }: Analysis,
  context: ts.Node | undefined,
  expression: ts.Expression,
): boolean {
  const node = unwrap(expression);
  if (!ts.isPropertyAccessExpression(node) || node.name.text !== 'aborted') return false;
  const signal = node.expression;
  const root = ts.isPropertyAccessExpression(signal) ? signal.expression : signal;
  const [declaration] = declarationsOf(checker, root);
  const holder =
    declaration && ts.isBindingElement(declaration) ? declaration.parent.parent : declaration;
  return holder !== undefined && holder === context;
}
