// An operator before the flattening one sees every action, at its dispatch. A handler runs later, or
// not at all, so only `when` can take such an operator's place, and only if it changes nothing.
import type ts from 'typescript';
import { descendants } from '../../../tools/analysis/syntax.cjs';
import { Refusal } from '../../refusal.cjs';
import { brief, calledName } from '../read/code.cjs';
import type { Step } from '../read/operators.cjs';
import type { Pipeline } from '../read/pipeline.cjs';
import { isFixedSelector, isPure, usesServices } from './purity.cjs';

/** How many of the first steps `when` has to go through: up to the last filter that it can hold. */
export function gateLength(checker: ts.TypeChecker, { steps }: Pipeline): number {
  const firstToAct = steps.findIndex((step) => acts(checker, step));
  return steps.slice(0, firstToAct < 0 ? undefined : firstToAct).findLastIndex(filters) + 1;
}

export function assertSameTiming(checker: ts.TypeChecker, pipeline: Pipeline): void {
  const { steps, flatten } = pipeline;
  const gate = gateLength(checker, pipeline);
  const queued = flatten?.policy === 'queue' ? descendants(flatten.operator) : [];
  if (queued.some((node) => calledName(checker, node) === 'finalize')) {
    throw new Refusal(
      'its `finalize` may now run after the next action has started, and would run before',
    );
  }
  for (const [index, step] of steps.entries()) {
    const operator = brief(step.operator);
    if (step.kind !== 'read' && step.callback.isAsync) {
      throw new Refusal(`${operator} is given an async function, which nothing waits for`);
    }
    if (step.kind === 'read' && steps.slice(gate, index).some(filters)) {
      throw new Refusal(`${operator} reads the store only for what passes a filter before it`);
    }
    if (!flatten || flatten.policy === 'take-every') continue;

    const isHarmless =
      flatten.policy === 'take-latest' &&
      step.kind === 'map' &&
      !usesServices(checker, step.callback.body);
    const readsLate =
      flatten.policy === 'queue' &&
      step.kind === 'read' &&
      step.reads.some((it) => it.selector && !isFixedSelector(checker, it.selector, step.callback));
    if ((acts(checker, step) && !isHarmless) || readsLate || (index >= gate && filters(step))) {
      throw new Refusal(`${operator} has to run for each action before ${brief(flatten.operator)}`);
    }
  }
}

function acts(checker: ts.TypeChecker, step: Step): boolean {
  return step.kind === 'tap' || (step.kind === 'map' && !isPure(checker, step.callback));
}

function filters(step: Step): boolean {
  if (step.kind === 'read') return step.reads.some((read) => read.filters.length > 0);
  return step.kind === 'filter';
}
