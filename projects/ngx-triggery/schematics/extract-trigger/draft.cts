import { Editor } from '../source/editor.cjs';
import { claimName } from '../source/literals.cjs';
import { nameOf, variablesIn } from '../../tools/analysis/syntax.cjs';
import type { TriggerName } from '../workspace/trigger-name.cjs';
import { planActions } from './action.cjs';
import { exportDeclaration, rewriteClass, withoutUnusedImports } from './class-file.cjs';
import type { Effect } from './effect.cjs';
import { writeHandler } from './handler.cjs';
import type { Payload } from './payload.cjs';
import type { Part } from './split.cjs';
import { triggerFileSource } from './trigger-file.cjs';
import { TypeWriter } from './type-writer.cjs';

/** The new text of both files. */
export interface Draft {
  readonly classText: string;
  readonly triggerText: string;
  /** The actions after which the handler has more to do. */
  readonly earlyActions: readonly string[];
}

export function writeDraft(
  effect: Effect,
  payload: Payload,
  parts: readonly Part[],
  name: TriggerName,
): Draft {
  const { checker, callback } = effect;
  const file = callback.getSourceFile();
  const editor = new Editor(file);
  const { indent } = editor;
  const types = new TypeWriter(checker, file);
  const fields = payload.fields.map(({ name, read }) => ({
    name,
    type: types.write(checker.getTypeAtLocation(read)),
  }));
  const calls = planActions(parts, { effect, payload, types, indent });
  const actions = [...new Map(calls.map((action) => [action.name, action])).values()];

  const handler = writeHandler(effect, payload, calls);
  const imports = [...handler.imports, ...types.imports];
  const taken = new Set([
    ...variablesIn(callback).map(({ text }) => text),
    ...imports.map((binding) => nameOf(binding) ?? ''),
    ...types.ownTypes.keys(),
  ]);
  const triggerText = triggerFileSource({
    name,
    indent,
    imports,
    fields,
    actions,
    context: handler.context,
    statements: handler.statements,
    ownTypes: [...types.ownTypes.keys()],
    classFile: file.fileName,
    claim: (wanted) => claimName(wanted, taken),
  });

  rewriteClass(editor, effect, payload, actions, name);
  for (const declaration of types.ownTypes.values()) exportDeclaration(editor, declaration);
  return {
    classText: withoutUnusedImports(editor.result, handler.imports),
    triggerText: triggerText.replaceAll('\n', editor.newline),
    earlyActions: [...new Set(calls.filter(({ part }) => !part.isLast).map(({ name }) => name))],
  };
}
