import ts from 'typescript';
import { actionTypeOf } from '../analysis/action-creators.cjs';
import { unwrap } from '../analysis/syntax.cjs';
import { isLibraryCall } from './library-calls.cjs';
import type { Recorder } from './recorder.cjs';

/** These take an action creator in order to listen. */
const LISTENERS = ['on', 'ofType'];

/**
 * Finds the sources of the NgRx actions that triggers hear. An action gets to the store by many
 * ways, such as `dispatch`, an effect or a store trigger's result, so each place that makes one counts.
 */
export function readStoreActions(recorder: Recorder): void {
  if (![...recorder.events.values()].some((event) => event.isStoreAction)) return;
  const { analysis } = recorder;
  const { checker } = analysis;
  const made = (name: string | undefined, node: ts.Node): void => {
    const event = name === undefined ? undefined : recorder.events.get(name);
    if (event?.isStoreAction) event.sources.push(recorder.siteOf(node));
  };

  for (const call of analysis.calls.filter((call) => !isLibraryCall(analysis, call))) {
    const callee =
      analysis.calleeOf(call, '@ngrx/store') ?? analysis.calleeOf(call, '@ngrx/effects');
    if (LISTENERS.includes(callee ?? '')) continue;
    // A creator that is passed on, as in `map(Api.loaded)`, is called by whoever gets it.
    for (const node of [call.expression, ...call.arguments].map(unwrap)) {
      if (!ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node)) continue;
      made(actionTypeOf(checker, checker.getTypeAtLocation(node)), node);
    }
  }
  for (const { parent, text } of analysis.names) {
    if (text !== 'type' || !ts.isPropertyAssignment(parent)) continue;
    const type = checker.getTypeAtLocation(parent.initializer);
    if (type.isStringLiteral()) made(type.value, parent);
  }
}
