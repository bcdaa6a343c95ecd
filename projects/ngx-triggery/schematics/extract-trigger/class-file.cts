import ts from 'typescript';
import { Editor } from '../source/editor.cjs';
import {
  addImport,
  type ImportBinding,
  isImportBinding,
  removeImports,
} from '../source/imports.cjs';
import { block, braces } from '../source/layout.cjs';
import { claimName, stringLiteral } from '../source/literals.cjs';
import { descendants, nameOf, variablesIn } from '../../tools/analysis/syntax.cjs';
import type { TriggerName } from '../workspace/trigger-name.cjs';
import type { Action } from './action.cjs';
import type { Effect } from './effect.cjs';
import type { Payload } from './payload.cjs';
import { connectorOf, eventNameOf } from './trigger-file.cjs';

/** Leaves the effect only firing its event, with the emitter and the actions just above it. */
export function rewriteClass(
  editor: Editor,
  { anchor, callback }: Effect,
  payload: Payload,
  actions: readonly Action[],
  name: TriggerName,
): void {
  const { indent, semicolon } = editor;
  const names = descendants(editor.file)
    .filter(ts.isIdentifier)
    .map(({ text }) => text);
  const fire = claimName(`fire${name.title}`, new Set(names));
  const isField = ts.isPropertyDeclaration(anchor);
  const emitter = emitterOf(editor, actions, name);
  editor.insertBefore(
    anchor,
    `${isField ? 'private readonly' : 'const'} ${fire} = ${emitter}${semicolon}`,
  );

  const fields = payload.fields.map(
    (field) => `${field.name}: ${field.read.getText().replaceAll('\r\n', '\n')}`,
  );
  const call = `${isField ? 'this.' : ''}${fire}(${braces(fields, ',', indent)})${semicolon}`;
  editor.replace(callback.body, block([call], indent));
}

export function exportDeclaration(editor: Editor, declaration: ts.Declaration): void {
  const statement = ts.findAncestor(declaration, (node) => node.parent === editor.file);
  if (!statement || ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export) return;
  editor.insert(statement.getStart(), 'export ');
}

/** Takes out those of the `moved` imports that this text no longer uses. */
export function withoutUnusedImports(text: string, moved: readonly ImportBinding[]): string {
  const file = ts.createSourceFile('class.ts', text, ts.ScriptTarget.Latest, true);
  const code = file.statements.filter((statement) => !ts.isImportDeclaration(statement));
  const used = new Set(code.flatMap(variablesIn).map((node) => node.text));
  const unused = moved.map(nameOf).filter((name) => name !== undefined && !used.has(name));
  const editor = new Editor(file);
  removeImports(
    editor,
    descendants(file)
      .filter(isImportBinding)
      .filter((binding) => unused.includes(nameOf(binding))),
  );
  return editor.result;
}

function emitterOf(editor: Editor, actions: readonly Action[], name: TriggerName): string {
  const module = `./${name.id}.trigger`;
  if (actions.length > 0) {
    const reactors = actions.map((action) => `${action.name}: ${action.reactor},`);
    return `${addImport(editor, connectorOf(name), module)}(${block(reactors, editor.indent)})`;
  }
  const injectEvent = addImport(editor, 'injectEvent', 'ngx-triggery');
  const event = stringLiteral(eventNameOf(name), editor.quote);
  return `${injectEvent}(${addImport(editor, name.variable, module)}, ${event})`;
}
