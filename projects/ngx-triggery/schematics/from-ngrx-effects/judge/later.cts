// Code that is written in an effect, but doesn't run in the turn in which the effect does.
import ts from 'typescript';
import {
  hasBody,
  methodCall,
  nameOf,
  resultsOf,
  valueOf,
} from '../../../tools/analysis/syntax.cjs';
import { calledName, splitPipe } from '../read/code.cjs';
import { POLICIES } from '../read/operators.cjs';

const SCHEDULERS = /(^|\.)(setTimeout|setInterval|requestAnimationFrame|addEventListener|then)$/;
const TIMERS = /^(timer|interval|fromEvent|delay|auditTime)$/;
const PER_VALUE = /^(map|tap|filter|(switch|merge|concat|exhaust)Map)$/;
const PASSING = /^(take|skip|distinct)|LatestFrom$/;

/** Whether this is an argument that only runs after a timer or an event. */
export function waitsForTimer(checker: ts.TypeChecker, node: ts.Node): boolean {
  const { parent } = node;
  if (!ts.isCallExpression(parent) || parent.expression === node) return false;
  const method = methodCall(parent);
  if (hasBody(node) && method?.name === 'subscribe') return isLate(checker, method.receiver);
  if (hasBody(node)) return SCHEDULERS.test(parent.expression.getText());
  const isPerValue = method?.name === 'pipe' && PER_VALUE.test(calledName(checker, node) ?? '');
  return isPerValue && isLate(checker, parent, node.pos);
}

/** The key of a function that is handed over in an object, as in `{ onClick() {} }`. */
export function callbackKey(checker: ts.TypeChecker, node: ts.Node): string | undefined {
  if (!ts.isObjectLiteralElement(node)) return undefined;
  if (!hasBody(valueOf(node))) return undefined;
  // RxJS may call an observer, and the options of its operators, at once.
  const isOfRxjs = /^(next|error|complete)$/.test(nameOf(node) ?? '');
  return isOfRxjs || calledName(checker, node.parent.parent) ? undefined : nameOf(node);
}

/** Whether each value has waited for a timer when it reaches this position of a pipe. */
function isLate(checker: ts.TypeChecker, stream: ts.Expression, position = Infinity): boolean {
  const { source, operators } = splitPipe(stream);
  let late = false;
  for (const step of [source, ...operators].filter(({ pos }) => pos < position)) {
    const name = calledName(checker, step) ?? '';
    const [callback] = POLICIES.has(name) && ts.isCallExpression(step) ? step.arguments : [];
    const inner = callback && hasBody(callback) ? resultsOf(callback) : [];
    late &&= PER_VALUE.test(name) || PASSING.test(name);
    late ||= TIMERS.test(name) || (inner.length > 0 && inner.every((it) => isLate(checker, it)));
  }
  return late;
}
