import ts from 'typescript';
import type { Analysis } from '../analysis/analysis.cjs';
import { type Definition, lacks, mayBeBackground } from '../analysis/definitions.cjs';
import { isReturned, ownNodes, pipeOf } from '../analysis/trigger-code.cjs';
import { type Handler, handlersIn } from './handler.cjs';
import { exitsOf, isLoop } from './loops.cjs';
import { defineRule, type Problem } from './rule.cjs';

/** The operators that are known to neither end a stream nor give it an early value. Any other may. */
const ENDLESS_OPERATORS = [
  ...['map', 'tap', 'filter', 'scan', 'distinctUntilChanged', 'withLatestFrom'],
  ...['switchMap', 'mergeMap', 'concatMap', 'exhaustMap', 'catchError', 'retry', 'finalize'],
];

/** A run that only waits in these holds nothing up. */
const FREE_WAITS = ['waitFor', 'waitUntil'];

export const endlessNeedsBackground = defineRule(
  {
    description: 'Require a trigger or task whose runs never end to be a background one',
    messages: {
      loop: 'This loop ends only when the run is aborted, so the application never becomes stable: whenStable() hangs, and a server waits 10 seconds. Add background: true.',
      stream:
        'This stream keeps the application from becoming stable until its first tick, and with zone.js for good. Add background: true.',
    },
  },
  ({ analysis, definitions }) =>
    handlersIn(analysis, definitions)
      .filter(({ definition }) => holdsStability(analysis, definition))
      .flatMap(problemsIn),
);

function problemsIn(handler: Handler): Problem[] {
  return ownNodes(handler.code.body).flatMap((node): Problem[] => {
    if (isLateStream(handler, node)) return [{ node, messageId: 'stream' }];
    if (!isEndlessLoop(handler, node)) return [];
    return [{ node: node.getFirstToken() ?? node, messageId: 'loop' }];
  });
}

function holdsStability(analysis: Analysis, definition: Definition): boolean {
  // A timeout ends any run.
  if (!lacks(definition, 'timeout')) return false;
  const isOfStore = analysis.calleeOf(definition.call) === 'defineStoreTrigger';
  return !isOfStore && !mayBeBackground(analysis, definition);
}

/** A stream lets go of stability at its first value, so `timer(0, period)` is fine. */
function isLateStream({ analysis, code }: Handler, node: ts.Node): boolean {
  if (!ts.isCallExpression(node)) return false;
  const name = analysis.calleeOf(node, 'rxjs');
  const period = name === 'timer' && node.arguments[1];
  // The second argument of `timer` may be a scheduler.
  const isPeriodic = period && !/scheduler/i.test(period.getText());
  if (name !== 'interval' && !isPeriodic) return false;
  if (node.arguments[0] && analysis.values.text(node.arguments[0]) === '0') return false;
  const { operators, whole } = pipeOf(node);
  const goesOn = (operator: ts.Node): boolean =>
    ENDLESS_OPERATORS.includes(analysis.calleeOf(operator, 'rxjs') ?? '');
  return operators.every(goesOn) && isReturned(analysis, code, whole);
}

function isEndlessLoop(handler: Handler, loop: ts.Node): boolean {
  if (!isLoop(loop) || exitsOf(handler, loop).length > 0) return false;
  const isFree = (node: ts.Node): boolean =>
    FREE_WAITS.includes(handler.analysis.calleeOf(node) ?? '');
  return !ownNodes(loop.statement).some(isFree);
}
