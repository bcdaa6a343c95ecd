// Takes out of the class's file what only the moved code used. Each step reads the result of the last.
import ts from 'typescript';
import { descendants, hasModifier, nameOf, parseCode } from '../../tools/analysis/syntax.cjs';
import { Editor, removal } from '../source/editor.cjs';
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
    const hasComment = ts.getLeadingCommentRanges(text, field.pos) !== undefined;
    if (moved.has(name) && isPrivate && !isUsed && !hasComment) editor.edit(lineRemoval(field));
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
    const { file } = editorOf(classText);
    const statement = file.statements
      .filter(ts.isVariableStatement)
      .find(({ declarationList }) => declarationList.declarations.some((d) => nameOf(d) === name));
    if (!statement) continue;
    const edit = lineRemoval(statement);
    const start = ts.getLeadingCommentRanges(classText, statement.pos)?.at(-1)?.pos ?? edit.start;
    const comment = classText.slice(start, statement.getStart());
    const rest = classText.slice(0, start) + classText.slice(edit.end);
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

/** Deletes a statement or a member, and the empty line that would be left over at its place. */
function lineRemoval(node: ts.Node): ReturnType<typeof removal> {
  const edit = removal(node);
  const { text } = node.getSourceFile();
  const gap = /^\r?\n/.exec(text.slice(edit.end))?.[0] ?? '';
  const followsGap = /(\{|\n)\r?\n$/.test(text.slice(0, edit.start));
  return followsGap ? { ...edit, end: edit.end + gap.length } : edit;
}

function editorOf(text: string): Editor {
  return new Editor(parseCode(text));
}
