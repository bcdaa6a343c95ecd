import ts from 'typescript';
import { contains, descendants, variablesIn, type Edit } from '../../tools/analysis/syntax.cjs';
import { namesUsedIn } from '../source/imports.cjs';
import { block, indentAt, reindent } from '../source/layout.cjs';
import { claimName } from '../source/literals.cjs';
import type { Action, ActionContext } from './action.cjs';
import { movedStatements, rangeOf } from './moved-code.cjs';
import { plainName } from './names.cjs';
import type { Service } from './owner.cjs';
import { withoutUntracked } from './untracked.cjs';

/** The effect's body as the `handler` member of a trigger. */
export function writeHandler(context: ActionContext, actions: readonly Action[]): string {
  const { effect, payload, indent } = context;
  const { body } = effect.callback;
  const { text } = body.getSourceFile();
  const callbacks = actions.filter(({ home }) => home === 'callback').map(({ name }) => name);
  const members = [...new Set([...payload.fields.map(({ name }) => name), ...callbacks])];
  const taken = new Set([...variablesIn(body).map((node) => node.text), ...members]);
  const [event, caller] = [claimName('event', taken), claimName('actions', taken)];
  const callOf = ({ home, name, argument }: Action): string =>
    `${home === 'callback' ? '' : `${caller}.`}${name}(${argument})`;

  const calls = actions.map((action): Edit => {
    const range = rangeOf(action.part.code);
    const call = callOf(action) + (action.part.code.every(ts.isExpression) ? '' : ';');
    return { ...range, text: reindent(call, '', indentAt(text, range.start)) };
  });
  const services = injectServices(context, actions, taken);
  const whole = actions.find(({ part }) => part.code[0] === body);
  const code = whole
    ? `${callOf(whole)};`
    : withoutUntracked(movedStatements([body], payload, [...calls, ...services.edits]));

  const used = namesUsedIn(code);
  const needed = members.filter((name) => used.has(name));
  const unpacked = members.length > 1 ? `{ ${needed.join(', ')} }` : needed.join('');
  const statements = [
    ...(needed.length > 0 ? [`const ${unpacked} = ${event}.payload;`] : []),
    ...services.statements,
    ...(code ? [code] : []),
  ];
  const parts = [
    ...(needed.length > 0 ? [event === 'event' ? event : `event: ${event}`] : []),
    ...(used.has(caller) ? [caller === 'actions' ? caller : `actions: ${caller}`] : []),
  ];
  return `handler(${parts.length > 0 ? `{ ${parts.join(', ')} }` : ''}) ${block(statements, indent)}`;
}

/** Gives the handler the services that it uses itself. They come first, as a callback can't inject. */
function injectServices(
  { effect, payload }: ActionContext,
  actions: readonly Action[],
  taken: Set<string>,
): { statements: string[]; edits: Edit[] } {
  const gone = [...actions.flatMap(({ part }) => part.code), ...payload.replaced.keys()];
  const names = new Map<Service, string>();
  const edits = descendants(effect.callback).flatMap((node) => {
    const service = effect.owner.services.get(node);
    if (!service || gone.some((code) => contains(code, node))) return [];
    const wanted = plainName(node as ts.Expression) || 'service';
    const name = names.get(service) ?? claimName(wanted, taken);
    names.set(service, name);
    return [{ ...rangeOf([node]), text: name }];
  });
  const statements = [...names].map(([{ token }, name]) => `const ${name} = inject(${token});`);
  return { statements, edits };
}
