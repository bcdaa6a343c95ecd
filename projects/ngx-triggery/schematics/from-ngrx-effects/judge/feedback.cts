// The operators after `switchMap` finish with a value even if what they dispatch starts the effect
// anew. Inside a run they would be cancelled half-way.
import type ts from 'typescript';
import type { App } from '../read/app.cjs';
import { brief } from '../read/code.cjs';
import { stepsOf } from '../read/operators.cjs';
import type { Pipeline } from '../read/pipeline.cjs';
import type { ActionFlow } from './action-flow.cjs';

export function feedbackObjection(
  { checker }: App,
  flow: ActionFlow,
  { effect, flatten, tail }: Pipeline,
): string | undefined {
  if (flatten?.policy !== 'take-latest') return undefined;
  const heard = flow.heardBy(effect);
  const goesOnAfter = (operator: ts.Expression): boolean =>
    operator !== tail.at(-1) || stepsOf(checker, operator).some(({ kind }) => kind === 'flatten');
  const restarts = (operator: ts.Expression): boolean =>
    [...flow.causedBy(operator)].some((action) => heard.has(action));
  const operator = tail.filter(goesOnAfter).find(restarts);
  return (
    operator && `${brief(operator)} may start the effect anew, and a run would then be cancelled`
  );
}
