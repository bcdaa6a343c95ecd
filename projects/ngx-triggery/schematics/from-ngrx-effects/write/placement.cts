// Adds `provideTriggers(…)` to a providers array or an NgModule.
import ts from 'typescript';
import { groupBy } from '../../../tools/analysis/collections.cjs';
import { nameOf } from '../../../tools/analysis/syntax.cjs';
import { commentsAround, commentsIn } from '../../source/comments.cjs';
import { indentAt, list, startsLine } from '../../source/layout.cjs';
import type { Draft } from './draft.cjs';

function providerCall(draft: Draft, triggers: readonly string[], room: number): string {
  const open = `${draft.imports.add('provideTriggers', 'ngx-triggery')}(`;
  return list(open, triggers, ')', draft.editor.indent, room);
}

/** Adds the provider before `provideEffects(…)`, or after `importProvidersFrom(…)`. */
export function provideBeside(
  draft: Draft,
  call: ts.CallExpression,
  triggers: readonly string[],
  gone: readonly ts.Node[],
  isBefore: boolean,
): void {
  const { editor, file } = draft;
  const start = call.getStart();
  const margin = indentAt(file.text, start);
  const provider = providerCall(draft, triggers, draft.width - margin.length - 1);
  const imports = call.arguments.flatMap((it) =>
    ts.isArrayLiteralExpression(it) ? it.elements : it,
  );
  if (gone.includes(call) || (!isBefore && imports.every((it) => gone.includes(it)))) {
    return editor.replace(call, [...commentsIn(call).map(({ text }) => text), provider].join('\n'));
  }
  cutFromParents(draft, gone);
  if (isBefore) editor.insert(start, at(call, provider) + separator(call));
  else editor.insert(call.end, separator(call) + at(call, provider));
}

export function provideInModule(
  draft: Draft,
  metadata: ts.ObjectLiteralExpression,
  triggers: readonly string[],
  gone: readonly ts.Node[],
): void {
  const { editor, file } = draft;
  const [imports, providers] = ['imports', 'providers'].map((key) =>
    metadata.properties.filter(ts.isPropertyAssignment).find((it) => nameOf(it) === key),
  );
  if (!imports) return;
  const margin = indentAt(file.text, imports.getStart());
  const provider = providerCall(
    draft,
    triggers,
    draft.width - margin.length - editor.indent.length - 1,
  );
  const { elements } = imports.initializer as ts.ArrayLiteralExpression;
  const isEmptied = elements.every((it) => gone.includes(it)) && commentsIn(imports).length === 0;
  const property = list(
    'providers: [',
    [provider],
    ']',
    editor.indent,
    draft.width - margin.length - 1,
  );

  if (isEmptied && !providers) return editor.replace(imports, property);
  if (isEmptied) draft.editor.removeItems(metadata.properties, [imports]);
  else cutFromParents(draft, gone);

  const present = providers?.initializer;
  if (!present) {
    editor.insert(imports.end, separator(imports) + at(imports, property));
  } else if (!ts.isArrayLiteralExpression(present)) {
    editor.insert(present.getStart(), `[${at(present, provider)}, ...`);
    editor.insert(present.end, ']');
  } else if (present.elements[0]) {
    // First, because an initializer among the others may dispatch.
    const [first] = present.elements;
    const { start } = commentsAround(first);
    const line = file.text.slice(file.text.lastIndexOf('\n', start) + 1, present.end);
    const isTooLong = !line.includes('\n') && `${line}${provider}, ,`.length > draft.width;
    if (isTooLong && commentsIn(present).length === 0) {
      const items = [provider, ...present.elements.map((it) => it.getText())];
      editor.replace(present, list('[', items, ']', editor.indent, 0));
    } else {
      editor.insert(start, at(first, provider) + separator(first));
    }
  } else {
    editor.append(present, present.elements, at(present, provider));
  }
}

/** What goes between this item of a list and a new one. */
function separator(item: ts.Node): string {
  return startsLine(item.getSourceFile().text, item.getStart()) ? at(item, ',\n') : ', ';
}

/** The code, with the margin of this node's line. */
function at(node: ts.Node, code: string): string {
  return code.replaceAll('\n', `\n${indentAt(node.getSourceFile().text, node.getStart())}`);
}

function cutFromParents(draft: Draft, calls: readonly ts.Node[]): void {
  for (const [parent, items] of groupBy(calls, (call) => call.parent)) {
    if (ts.isCallExpression(parent)) draft.editor.removeItems(parent.arguments, items);
    else if (ts.isArrayLiteralExpression(parent)) draft.editor.removeItems(parent.elements, items);
  }
}
