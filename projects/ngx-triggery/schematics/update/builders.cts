import ts from 'typescript';
import { methodCall, nameOf } from '../../tools/analysis/syntax.cjs';
import { indentAt, startsLine } from '../source/layout.cjs';
import type { Pass } from './pass.cjs';

/** The fields that the builder had other words for. */
const FIELDS = new Map([
  ['require', 'required'],
  ['handle', 'handler'],
]);

/** Turns each chain of `buildTrigger` into a config, in place, so that its comments stay. */
export function replaceBuilders(pass: Pass): void {
  for (const start of pass.analysis.calls) {
    if (pass.analysis.calleeOf(start) !== 'buildTrigger') continue;
    const steps = stepsAfter(start);
    const names = steps.map(({ expression }) => nameOf(expression));
    if (names.at(-1) !== 'handle' || new Set(names).size < names.length) {
      pass.note(
        start,
        'buildTrigger is gone, and this chain is split or repeats a step. Write it as createTrigger({ … }), and run the migration again.',
      );
      continue;
    }
    const editor = pass.editorOf(start);
    editor.replace(start.expression, pass.importFor(start, 'createTrigger'));
    editor.edit({ start: start.arguments.pos, end: start.end, text: '{' });
    for (const step of steps) writeField(pass, start, step);
  }
}

function stepsAfter(call: ts.CallExpression): ts.CallExpression[] {
  const next = call.parent.parent;
  if (!ts.isCallExpression(next) || methodCall(next)?.receiver !== call) return [];
  return nameOf(next.expression) === 'handle' ? [next] : [next, ...stepsAfter(next)];
}

function writeField(pass: Pass, start: ts.CallExpression, step: ts.CallExpression): void {
  const editor = pass.editorOf(step);
  const { text } = editor.file;
  const name = nameOf(step.expression) ?? '';
  const dot = step.expression.getChildAt(1).getStart();
  const [open, close] = bracketsOf(pass, step, name);
  const { pos, end, hasTrailingComma } = step.arguments;

  const space = /\s/.test(text.charAt(dot - 1)) ? '' : ' ';
  editor.edit({ start: dot, end: pos, text: `${space}${FIELDS.get(name) ?? name}: ${open}` });
  if (hasTrailingComma) editor.edit({ start: end - 1, end, text: '' });
  let ending = ',';
  if (name === 'handle') {
    const margin = indentAt(text, start.getStart());
    const runtime = start.arguments.map((argument) => `, ${argument.getText()}`).join('');
    ending = `${startsLine(text, dot) ? `,\n${margin}` : ' '}}${runtime})`;
  }
  const isBare = text.slice(end, step.end - 1).trim() === '';
  editor.edit({ start: isBare ? end : step.end - 1, end: step.end, text: close + ending });

  if (name === 'require') {
    pass.note(
      step.arguments[0] ?? step,
      'createTrigger types required conditions as optional, which buildTrigger did not. Write `!` where the compiler asks, as in conditions.user!.name.',
    );
  }
}

/** What goes around a step's arguments to make them the field's value. */
function bracketsOf(pass: Pass, step: ts.CallExpression, name: string): [string, string] {
  if (name === 'background' && step.arguments.length === 0) return ['true', ''];
  if (name !== 'events' && name !== 'require') return ['', ''];
  const { checker } = pass.analysis;
  const arrays = step.arguments.filter(
    (item) => !ts.isSpreadElement(item) && checker.getTypeAtLocation(item).getProperty('join'),
  );
  if (arrays.length === 1 && step.arguments.length === 1) return ['', ''];
  for (const array of arrays) pass.editorOf(array).insert(array.getStart(), '...');
  return ['[', ']'];
}
