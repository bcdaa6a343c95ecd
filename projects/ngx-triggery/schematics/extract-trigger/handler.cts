import type ts from 'typescript';
import type { ImportBinding } from '../source/imports.cjs';
import { indentAt, reindent } from '../source/layout.cjs';
import { claimName } from '../source/literals.cjs';
import { contains, variablesIn } from '../../tools/analysis/syntax.cjs';
import type { Action } from './action.cjs';
import type { Effect } from './effect.cjs';
import { movedCode, movedStatements, rangeOf } from './moved-code.cjs';
import type { Payload } from './payload.cjs';
import { usesOf } from './uses.cjs';

/** The effect's body as a handler: its parameter, its statements, and the imports they need. */
export function writeHandler(
  effect: Effect,
  payload: Payload,
  actions: readonly Action[],
): { context: string; statements: string; imports: ImportBinding[] } {
  const { body } = effect.callback;
  const { text } = body.getSourceFile();
  const taken = new Set([
    ...variablesIn(body).map((node) => node.text),
    ...payload.fields.map((field) => field.name),
  ]);
  const [event, caller] = [claimName('event', taken), claimName('actions', taken)];
  const callOf = (action: Action): string => `${caller}.${action.name}?.(${action.argument});`;

  const whole = actions.find(({ part }) => part.code[0] === body);
  const calls = actions.map((action) => {
    const range = rangeOf(action.part.code);
    return { ...range, text: reindent(callOf(action), '', indentAt(text, range.start)) };
  });
  const code = whole
    ? callOf(whole)
    : calls.length > 0
      ? movedCode([body], payload, calls)
      : movedStatements([body], payload);

  const staysInClass = (node: ts.Node): boolean =>
    actions.some(
      ({ part, moved }) =>
        part.code.some((kept) => contains(kept, node)) && !(moved && contains(moved, node)),
    );
  const uses = usesOf(effect, payload, [body]);
  const fields = payload.fields
    .map(({ name }) => name)
    .filter((name) => uses.variables.some((use) => use.name === name));
  const context = [
    ...(fields.length > 0 ? [event === 'event' ? event : `event: ${event}`] : []),
    ...(actions.length > 0 ? [caller === 'actions' ? caller : `actions: ${caller}`] : []),
  ];
  const unpack = fields.length > 0 ? [`const { ${fields.join(', ')} } = ${event}.payload;`] : [];
  return {
    context: context.length > 0 ? `{ ${context.join(', ')} }` : '',
    statements: [...unpack, code].join('\n'),
    imports: uses.imports.filter(({ node }) => !staysInClass(node)).map(({ binding }) => binding),
  };
}
