// Takes out of the class's file what only the moved code used. Each step reads the result of the last.
import ts from 'typescript';
import { descendants, hasModifier, nameOf, parseCode } from '../../tools/analysis/syntax.cjs';
import { commentsAround } from '../source/comments.cjs';
import { Editor } from '../source/editor.cjs';
import { namesUsedIn } from '../source/imports.cjs';
import type { TriggerName } from '../workspace/trigger-name.cjs';
import type { Effect } from './effect.cjs';

export function withoutUnusedServices(text: string, { owner }: Effect): string {
  const editor = editorOf(text);
  const nodes = descendants(editor.file);
  const moved = new Set([...owner.services.values()].map(({ member }) => nameOf(member)));
  for (const field of nodes.filter(ts.isPropertyDeclaration)) {
    const name = nameOf(field);
    const isPrivate =
      ts.isPrivateIdentifier(field.name) || hasModifier(field, ts.ModifierFlags.Private);
    const isUsed = nodes.some(
      (node) => node !== field.name && ts.isMemberName(node) && node.text === name,
    );
    const hasComment = commentsAround(field).above.length > 0;
    if (moved.has(name) && isPrivate && !isUsed && !hasComment) editor.removeLines(field);
  }
  return editor.result;
}

/** Takes constants out of the class's file. If it still needs one, it imports that from the trigger's. */
export function moveConstants(
  text: string,
  names: readonly string[],
  { id }: TriggerName,
): { classText: string; statements: string[] } {
  const statements: string[] = [];
  let classText = text;
  for (const name of new Set(names)) {
    const before = editorOf(classText);
    const statement = before.file.statements
      .filter(ts.isVariableStatement)
      .find(({ declarationList }) => declarationList.declarations.some((d) => nameOf(d) === name));
    if (!statement) continue;
    const start = commentsAround(statement).above.at(-1)?.position ?? statement.getStart();
    const comment = classText.slice(start, statement.getStart());
    before.removeLines(statement, { start, end: statement.end });
    const rest = before.result;
    const editor = editorOf(rest);
    const isStillUsed = namesUsedIn(rest).has(name);
    const list = descendants(editor.file)
      .filter(ts.isNamedImports)
      .find(
        ({ parent }) => parent.parent.moduleSpecifier.getText().slice(1, -1) === `./${id}.trigger`,
      );
    if (isStillUsed && list) editor.append(list, list.elements, name);
    statements.push(
      `${comment}${isStillUsed ? 'export ' : ''}${statement.getText()}`.replaceAll('\r\n', '\n'),
    );
    classText = editor.result;
  }
  return { classText, statements };
}

function editorOf(text: string): Editor {
  return new Editor(parseCode(text));
}
