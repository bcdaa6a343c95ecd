import ts from 'typescript';
import { resultsOf, unwrap } from '../../../tools/analysis/syntax.cjs';
import { casesOf, isObservable, isUnknown } from '../../../tools/analysis/types.cjs';
import { Refusal } from '../../refusal.cjs';
import { brief, calledName, rxjsName, splitPipe } from './code.cjs';
import { asDependency, ngrxService } from './dependencies.cjs';
import { readOptions, streamOf, type Effect } from './effects.cjs';
import { needsOf, type Needs } from './members.cjs';
import { stepsOf, type Step } from './operators.cjs';

export type Flatten = Extract<Step, { kind: 'flatten' }>;

/** An effect in the shape that a trigger has: `ofType`, steps, and at most one flattening operator. */
export interface Pipeline {
  readonly effect: Effect;
  readonly dispatch: boolean;
  readonly ofType: ts.CallExpression;
  /** What happens to each action as it is dispatched. */
  readonly steps: readonly Step[];
  readonly flatten: Flatten | undefined;
  /** The operators after `flatten`. They keep no state, so they can join each run's own pipe. */
  readonly tail: readonly ts.Expression[];
  /** Whether what `flatten` is given has to be made an Observable, for `tail` or for the run. */
  readonly needsStream: boolean;
  /** All operators but `ofType`. */
  readonly operators: readonly ts.Expression[];
  readonly needs: Needs;
}

/** Reads an effect, and refuses one that has another shape. */
export function readPipeline(checker: ts.TypeChecker, effect: Effect): Pipeline {
  const { dispatch } = readOptions(effect);
  const { stream, setUp } = streamOf(effect);
  const pipe = stream && splitPipe(stream);
  const [ofType, ...operators] = pipe?.operators ?? [];
  if (!pipe || ngrxService(checker, pipe.source) !== 'Actions') {
    throw new Refusal('its source is not the stream of actions alone');
  }
  if (!ofType || !ts.isCallExpression(ofType) || calledName(checker, ofType) !== 'ofType') {
    throw new Refusal('it does not start with `ofType`');
  }
  assertOnlyInjects(checker, setUp);

  const steps: Step[] = [];
  const tail: ts.Expression[] = [];
  let flatten: Flatten | undefined;
  for (const operator of operators) {
    const inner = stepsOf(checker, operator);
    const [first] = inner;
    if (flatten) {
      for (const step of inner) assertFitsInRun(checker, step, flatten);
      tail.push(operator);
    } else if (first?.kind === 'flatten' && !first.callback.borrowed && inner.length === 1) {
      flatten = endsAtOnce(checker, first) ? { ...first, policy: 'take-every' } : first;
    } else if (inner.some(({ kind }) => kind === 'flatten')) {
      throw new Refusal(`${brief(operator)} has no counterpart in a trigger`);
    } else {
      steps.push(...inner);
    }
  }
  const needs = needsOf(checker, [ofType, ...operators]);
  const needsStream = tail.length > 0 || (!!flatten && !isFollowedAlike(checker, flatten));
  return { effect, dispatch, ofType, steps, flatten, tail, needsStream, operators, needs };
}

/** RxJS also reads iterables and streams, and only a run subscribes to what a promise gives. */
function isFollowedAlike(checker: ts.TypeChecker, { callback }: Flatten): boolean {
  const mayBeStream = (type: ts.Type): boolean => isObservable(type) || isUnknown(type);
  const isAlike = (type: ts.Type): boolean =>
    type.getProperty('then')
      ? !casesOf(checker.getAwaitedType(type) ?? type).some(mayBeStream)
      : isObservable(type) || checker.isArrayType(type) || checker.isTupleType(type);
  const given = callback.isReference ? callback.body : callback.body.parent;
  const signatures = checker.getTypeAtLocation(given).getCallSignatures();
  return signatures.flatMap((it) => casesOf(it.getReturnType())).every(isAlike);
}

/** Whether it only spreads out a list. That is done at once, so its policy never comes into play. */
function endsAtOnce(checker: ts.TypeChecker, { callback }: Flatten): boolean {
  const isList = (expression: ts.Expression): boolean => {
    const node = unwrap(expression);
    if (ts.isConditionalExpression(node)) return isList(node.whenTrue) && isList(node.whenFalse);
    const isOf = calledName(checker, node) === 'of';
    return isOf || ts.isArrayLiteralExpression(node) || rxjsName(checker, node) === 'EMPTY';
  };
  return !callback.isAsync && !callback.isReference && resultsOf(callback).every(isList);
}

function assertOnlyInjects(checker: ts.TypeChecker, setUp: readonly ts.Node[]): void {
  const other = setUp
    .flatMap((node): readonly ts.Node[] =>
      ts.isVariableStatement(node) ? node.declarationList.declarations : [node],
    )
    .find((node) => !asDependency(checker, node));
  if (other && ts.isParameter(other)) throw new Refusal('it takes arguments');
  if (other) throw new Refusal(`it sets up ${brief(other)} once, for all actions`);
}

/** A second flattening operator has a policy of its own, unless there is nothing to apply it to. */
function assertFitsInRun(checker: ts.TypeChecker, step: Step, first: Flatten): void {
  if (step.kind !== 'flatten') return;
  const bothMerge = first.policy === 'take-every' && step.policy === 'take-every';
  if (!bothMerge && !endsAtOnce(checker, step)) {
    throw new Refusal(
      `it flattens twice, with ${brief(first.operator)} and then ${brief(step.operator)}`,
    );
  }
}
