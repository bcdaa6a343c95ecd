import ts from 'typescript';
import type { Analysis } from '../analysis/analysis.cjs';

/** The members of a runtime, a scope instance or a handler's context that connect. */
const METHODS = new Set([
  'fire',
  'fireSync',
  'addTrigger',
  'registerCondition',
  'registerAction',
  'mockCondition',
  'mockAction',
]);

/** The function or the connecting method of the library that this calls. */
export function libraryCallee(analysis: Analysis, call: ts.CallExpression): string | undefined {
  return analysis.calleeOf(call) ?? analysis.library.memberName(call.expression, METHODS);
}

export function isLibraryCall(analysis: Analysis, node: ts.Node): boolean {
  return ts.isCallExpression(node) && libraryCallee(analysis, node) !== undefined;
}
