import { isInlineFunction } from '../../../tools/analysis/syntax.cjs';
import type { StoreRead } from '../read/operators.cjs';
import { copy, copyRange, type Replacer } from './text.cjs';

/** The argument of `fromStore`. A selector that is written in place had its state's type from the store. */
export function writeSelector({ selector, stateType }: StoreRead, replace?: Replacer): string {
  if (!selector) return `(state: ${stateType}) => state`;
  const [state] = isInlineFunction(selector) ? selector.parameters : [];
  if (!state || state.type) return copy(selector, replace);
  const typed = `${state.getText()}: ${stateType}`;
  const isBare = state.getStart() === selector.getStart();
  const before = copyRange(selector, selector.getStart(), state.getStart());
  return (
    before + (isBare ? `(${typed})` : typed) + copyRange(selector, state.end, selector.end, replace)
  );
}
