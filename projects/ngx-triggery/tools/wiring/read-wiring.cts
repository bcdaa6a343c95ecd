import ts from 'typescript';
import { Analysis } from '../analysis/analysis.cjs';
import { findDefinitions } from '../analysis/definitions.cjs';
import { expressionOf } from '../analysis/name-index.cjs';
import { Reach } from './reach.cjs';
import { readCall } from './read-calls.cjs';
import { readEvent, readLane, readTrigger } from './read-definitions.cjs';
import { readDispatches } from './read-dispatches.cjs';
import { readStoreActions } from './read-store-actions.cjs';
import { readTaskCalls } from './read-task-calls.cjs';
import { readTemplates } from './read-templates.cjs';
import { Recorder } from './recorder.cjs';
import type { Wiring } from './wiring.cjs';

const ALL_EVENTS = new Set(['events$']);

/** Reads the triggers and events of these files, and all that connects them. It runs none of the code. */
export async function readWiring(
  program: ts.Program,
  files: readonly ts.SourceFile[],
): Promise<Wiring> {
  const analysis = new Analysis(program, files);
  const recorder = new Recorder(analysis, new Reach(analysis));

  for (const call of analysis.calls) readLane(recorder, call);
  for (const definition of findDefinitions(analysis)) readTrigger(recorder, definition);
  for (const call of analysis.calls) {
    if (analysis.calleeOf(call) === 'defineEvent') readEvent(recorder, call);
    readCall(recorder, call);
  }
  readStoreActions(recorder);
  readTaskCalls(recorder);
  await readTemplates(recorder);
  readDispatches(recorder);

  return {
    checker: analysis.checker,
    triggers: [...recorder.triggers.values()],
    events: [...recorder.events.values()],
    lanes: [...recorder.lanes.values()],
    doubts: recorder.doubts,
    hearsAll: analysis.names
      .filter(({ text }) => ALL_EVENTS.has(text))
      .map(expressionOf)
      .some((node) => ts.isExpression(node) && analysis.library.memberName(node, ALL_EVENTS)),
  };
}
