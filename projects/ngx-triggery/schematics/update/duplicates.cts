import type ts from 'typescript';
import { isSpec } from '../workspace/sources.cjs';
import { idOf } from './actions.cjs';
import type { Pass } from './pass.cjs';

/** A second definition of an id or an event name was a warning, and is now an error at run time. */
export function findDuplicates(pass: Pass): void {
  const { analysis, files } = pass;
  const firsts = new Map<string, string>();
  const meet = (node: ts.Node, kind: string, name: string | undefined, fix: string): void => {
    const file = files.relative(node.getSourceFile().fileName);
    // Each spec has runtimes of its own.
    if (name === undefined || isSpec(file)) return;
    const subject = `The ${kind} '${name}'`;
    const first = firsts.get(subject);
    if (!first) firsts.set(subject, file);
    else
      pass.note(
        node,
        `${subject} is also defined in ${first}. Can one app have both? That is now an error, so ${fix}.`,
      );
  };

  // Tasks may share an id.
  for (const definition of pass.definitions.filter(({ form }) => form !== 'task')) {
    meet(definition.call, 'trigger', idOf(pass, definition), 'give each its own id');
  }
  for (const call of analysis.calls) {
    const name = analysis.calleeOf(call) === 'defineEvent' && call.arguments[0];
    if (name)
      meet(call, 'event', analysis.values.text(name), 'share one definition, or rename one');
  }
}
