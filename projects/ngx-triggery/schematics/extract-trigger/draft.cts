import type ts from 'typescript';
import { nameOf, variablesIn } from '../../tools/analysis/syntax.cjs';
import { Editor } from '../source/editor.cjs';
import { namesUsedIn, withoutUnusedImports } from '../source/imports.cjs';
import { camelCase, claimName } from '../source/literals.cjs';
import { RESERVED_ACTIONS } from '../trigger/trigger-source.cjs';
import type { TriggerName } from '../workspace/trigger-name.cjs';
import { planActions, type ActionContext } from './action.cjs';
import { adviceOn } from './advice.cjs';
import { exportDeclaration, hasRoomForActions, rewriteClass } from './class-file.cjs';
import type { Effect } from './effect.cjs';
import { writeHandler } from './handler.cjs';
import type { Payload } from './payload.cjs';
import { findPorts } from './ports.cjs';
import type { Part } from './split.cjs';
import { moveConstants, withoutUnusedServices } from './tidy.cjs';
import type { Trace } from './trace.cjs';
import { triggerCode, withImports } from './trigger-file.cjs';
import { TypeWriter } from '../source/type-writer.cjs';
import { usesOf } from './uses.cjs';

/** The new text of both files. */
export interface Draft {
  readonly classText: string;
  readonly triggerText: string;
  /** The actions after which the handler has more to do. */
  readonly earlyActions: readonly string[];
  /** Why the effect is better left alone, if it is. */
  readonly advice: string | undefined;
}

/** `parts` is the code that stays in the class. */
export function writeDraft(
  program: ts.Program,
  effect: Effect,
  payload: Payload,
  trace: Trace,
  parts: readonly Part[],
  name: TriggerName,
): Draft {
  const { checker, callback, owner } = effect;
  const source = callback.getSourceFile();
  const editor = new Editor(source);
  const types = new TypeWriter(checker, program.getCompilerOptions(), source);
  const variables = [
    ...variablesIn(callback).map(({ text }) => text),
    ...payload.fields.map((f) => f.name),
  ];
  const context = { effect, payload, types, indent: editor.indent, taken: new Set(variables) };

  // A callback is a variable of the handler, and an action a member of `actions`.
  const members: ActionContext = { ...context, taken: new Set(RESERVED_ACTIONS) };
  const calls = [
    ...planActions(findPorts(effect, payload, trace, parts), 'port', members),
    ...(owner.isSingleton && hasRoomForActions(effect)
      ? planActions(parts, 'reactor', members)
      : planActions(parts, 'callback', context)),
  ];
  const [field, ...otherFields] = payload.fields;
  const subject = field && otherFields.length === 0 ? field.name : camelCase(name.id);
  const fileNames = new Set(variablesIn(source).map(({ text }) => text));
  const file = {
    name,
    event: claimName(/^\d/.test(subject) ? 'changed' : `${subject}Changed`, fileNames),
    actions: [
      ...new Map(calls.map((action) => [`${action.home} ${action.name}`, action])).values(),
    ],
    handler: writeHandler(context, calls),
  };
  const code = triggerCode(context, file);

  rewriteClass(editor, context, file);
  for (const declaration of types.ownTypes.values()) exportDeclaration(editor, declaration);
  const used = namesUsedIn(code);
  const constants = usesOf(effect, payload, [callback.body])
    .constants.map((constant) => nameOf(constant) ?? '')
    .filter((constant) => used.has(constant));
  const moved = moveConstants(withoutUnusedServices(editor.result, effect), constants, name);
  return {
    classText: withoutUnusedImports(moved.classText, namesUsedIn(source.text)),
    triggerText: withImports(context, code, moved.statements).replaceAll('\n', editor.newline),
    earlyActions: [
      ...new Set(calls.filter((a) => a.home !== 'callback' && !a.part.isLast).map((a) => a.name)),
    ],
    advice: adviceOn(effect, payload, calls),
  };
}
