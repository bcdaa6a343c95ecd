import ts from 'typescript';
import { declarationsOf } from '../../tools/analysis/symbols.cjs';
import { baseOf, descendants, hasModifier, isConst, isThis } from '../../tools/analysis/syntax.cjs';
import type { Editor } from '../source/editor.cjs';
import { addImport, addImports } from '../source/imports.cjs';
import { block, braces, callOf, indentAt, reindent } from '../source/layout.cjs';
import { claimName, stringLiteral } from '../source/literals.cjs';
import type { ActionContext } from './action.cjs';
import type { Effect } from './effect.cjs';
import { pathOf } from './signals.cjs';
import type { TriggerFile } from './trigger-file.cjs';

/** Puts a source of the event in the effect's place, and gives the actions that stay in the class. */
export function rewriteClass(editor: Editor, context: ActionContext, file: TriggerFile): void {
  const { effect, payload, indent } = context;
  const { anchor, call, callback, owner } = effect;
  const { semicolon, quote } = editor;
  const members = [
    ...payload.fields.map(({ name, read }) => `${name}: ${codeOf(read)}`),
    ...file.actions.filter(({ home }) => home === 'callback').map((a) => `${a.name}: ${a.code}`),
  ];
  const sole = members.length === 1 ? payload.fields[0] : undefined;
  const value = sole ? codeOf(sole.read) : braces(members, ',', indent);

  const reactors = file.actions.filter(({ home }) => home === 'reactor');
  const helpers = [
    ...(reactors.length > 0 ? ['injectAction'] : []),
    owner.holdsEffect ? 'injectEvent' : 'injectEventFrom',
  ];
  const [source = '', injectAction = ''] = addImports(editor, helpers, 'ngx-triggery').reverse();
  const own = [file.event, file.name.variable];
  const [event = '', trigger = ''] = addImports(editor, own, `./${file.name.id}.trigger`);
  const statements = reactors.map(
    ({ name, code }) =>
      callOf(injectAction, [trigger, stringLiteral(name, quote), code], indent) + semicolon,
  );
  addStatements(editor, effect, statements);

  if (owner.holdsEffect) {
    const names = descendants(editor.file).filter(ts.isIdentifier);
    const fire = claimName(`fire${file.name.title}`, new Set(names.map(({ text }) => text)));
    const isField = ts.isPropertyDeclaration(anchor);
    const emitter = `${source}(${trigger}, ${event})${semicolon}`;
    editor.insertBefore(anchor, `${isField ? 'private readonly' : 'const'} ${fire} = ${emitter}`);
    editor.replace(callback.body, `${isField ? 'this.' : ''}${fire}(${value})`);
    return;
  }
  const signal =
    sole && existsAlready(effect, sole.signal)
      ? codeOf(sole.signal)
      : `${addImport(editor, 'computed', '@angular/core')}(() => ${sole ? value : `(${value})`})`;
  // Prettier too gives each argument a line when the last one is a call of several lines.
  const args = [trigger, event, signal];
  editor.replace(call, callOf(source, args, indent, signal.includes('\n')));
}

/** Whether `injectAction` has a constructor to go in, or can be given one. */
export function hasRoomForActions({ owner: { declaration } }: Effect): boolean {
  return !baseOf(declaration) || constructorOf(declaration) !== undefined;
}

export function exportDeclaration(editor: Editor, declaration: ts.Declaration): void {
  const statement = ts.findAncestor(declaration, (node) => node.parent === editor.file);
  if (!statement || hasModifier(declaration, ts.ModifierFlags.Export)) return;
  editor.insert(statement.getStart(), 'export ');
}

function addStatements(editor: Editor, { anchor, owner }: Effect, statements: string[]): void {
  if (statements.length === 0) return;
  const code = statements.join('\n');
  if (!ts.isPropertyDeclaration(anchor)) return editor.insertBefore(anchor, code);
  const { text } = editor.file;
  const body = constructorOf(owner.declaration);
  const last = body?.statements.at(-1);
  const lineAfter = (node: ts.Node, line: string, gap = ''): void => {
    const margin = indentAt(text, node.getStart());
    editor.insertLineAfter(node.end, gap + margin + reindent(line, '', margin));
  };
  if (last) lineAfter(last, code);
  else if (body) editor.replace(body, block([code], editor.indent));
  else {
    const lastField = owner.declaration.members.findLast(ts.isPropertyDeclaration) ?? anchor;
    lineAfter(lastField, `constructor() ${block([code], editor.indent)}`, '\n');
  }
}

function constructorOf({ members }: ts.ClassLikeDeclaration): ts.Block | undefined {
  return members.filter(ts.isConstructorDeclaration).find(({ body }) => body)?.body;
}

/** The effect looked for its signal only when it ran. This says that it is there when the effect is made. */
function existsAlready(effect: Effect, signal: ts.Expression): boolean {
  const { checker, anchor, owner } = effect;
  const steps = (pathOf(effect, signal) ?? []).filter((step) => !isThis(step));
  return steps.every((step) => {
    const [declaration] = ts.isCallExpression(step) ? [] : declarationsOf(checker, step);
    // A member of a signal store has a type and no declaration.
    if (!declaration) return !ts.isCallExpression(step);
    const isEarlier =
      declaration.getSourceFile() !== anchor.getSourceFile() || declaration.pos < anchor.pos;
    if (ts.isVariableDeclaration(declaration)) return isConst(declaration) && isEarlier;
    if (ts.isParameter(declaration)) return !ts.isPropertyDeclaration(anchor);
    if (!ts.isPropertyDeclaration(declaration)) return !ts.isAccessor(declaration);
    if (declaration.getSourceFile().isDeclarationFile) return true;
    const isLaterField =
      declaration.parent === owner.declaration && ts.isPropertyDeclaration(anchor) && !isEarlier;
    return declaration.initializer !== undefined && !ts.getDecorators(declaration) && !isLaterField;
  });
}

function codeOf(node: ts.Node): string {
  return node.getText().replaceAll('\r\n', '\n');
}
