// Who performs and who watches each action.
import ts from 'typescript';
import { type Definition, membersOf, schemaMembers } from '../../tools/analysis/definitions.cjs';
import { methodCall } from '../../tools/analysis/syntax.cjs';
import type { Pass } from './pass.cjs';

const HELPERS = ['injectAction', 'injectActionStream'];
const METHODS = ['registerAction', 'subscribeAction', 'actions$'];
const GIVE_HANDLES = ['injectTrigger', 'addTrigger', 'getTrigger'];

/** A call that names an action of a trigger. What can't be followed is `undefined`. */
export interface Registration {
  readonly call: ts.CallExpression;
  readonly callee: string;
  readonly definition: Definition | undefined;
  readonly name: string | undefined;
  readonly code: ts.Expression | undefined;
  readonly options: ts.Expression | undefined;
  readonly performs: boolean;
}

/** A function that may perform an action, or the `typed` marker that stands for one. */
export interface Action {
  readonly name: string;
  readonly code: ts.Node;
  /** The function's type. */
  readonly type: ts.Type;
  readonly isTyped: boolean;
  readonly isAbortable: boolean;
}

export function findRegistrations(pass: Pass): Registration[] {
  const { analysis } = pass;
  return analysis.calls.flatMap((call) => {
    const method = methodCall(call);
    const isMethod =
      method && METHODS.includes(method.name) && pass.hasMember(method.receiver, 'registerAction');
    const callee = isMethod ? method.name : (analysis.calleeOf(call) ?? '');
    const [trigger, name, code, options] = call.arguments;
    if (!trigger || !(isMethod || HELPERS.includes(callee))) return [];
    const shared = options && analysis.values.members(options).known.get('shared');
    const isListener = shared && analysis.values.only(shared)?.kind !== ts.SyntaxKind.FalseKeyword;
    return {
      call,
      callee,
      definition: definitionOf(pass, trigger),
      name: name && analysis.values.text(name),
      code,
      options,
      performs: ['injectAction', 'registerAction'].includes(callee) && !isListener,
    };
  });
}

/** The trigger that a definition, a handle or an id stands for, if it can be followed. */
export function definitionOf(pass: Pass, node: ts.Node): Definition | undefined {
  const { analysis, definitions } = pass;
  const origin = analysis.values.only(node);
  if (!origin) return undefined;
  const id = analysis.values.text(origin);
  if (id !== undefined) return definitions.find((found) => idOf(pass, found) === id);
  if (!ts.isCallExpression(origin)) return undefined;
  const callee = analysis.calleeOf(origin) ?? methodCall(origin)?.name ?? '';
  const [inner] = origin.arguments;
  if (inner && GIVE_HANDLES.includes(callee)) return definitionOf(pass, inner);
  return definitions.find(({ call }) => call === origin);
}

export function idOf({ analysis }: Pass, { settings }: Definition): string | undefined {
  const id = settings.get('id');
  return id && analysis.values.text(id);
}

/** All that may perform a trigger's actions: its own functions, and those that are registered. */
export function actionsOf(
  pass: Pass,
  definition: Definition,
  registrations: readonly Registration[],
): Action[] {
  const { analysis } = pass;
  const { known } = membersOf(analysis, definition, 'actions');
  const declared = [...known].map(([name, member]) => actionOf(pass, name, member));
  const names = [...known.keys(), ...schemaMembers(analysis, definition, 'actions').map(nameOf)];
  const mayBeOwn = (found: Registration): boolean =>
    found.definition
      ? found.definition === definition
      : names.some((name) => name === (found.name ?? name));
  const registered = registrations
    .filter((found) => found.performs && mayBeOwn(found))
    .flatMap(({ name = '…', code }) => (code ? actionOf(pass, name, code) : []))
    // What takes over an abortable action is abortable too.
    .map((action) => {
      const takesOver = declared.some((own) => own.name === action.name && own.isAbortable);
      return takesOver ? { ...action, isAbortable: true } : action;
    });
  return [...declared, ...registered];
}

function nameOf({ name }: ts.Symbol): string {
  return name;
}

function actionOf({ analysis }: Pass, name: string, member: ts.Node): Action {
  const { checker, values } = analysis;
  const written = ts.isPropertyAssignment(member) ? member.initializer : member;
  const origin = values.only(written);
  const wrapper = origin && ts.isCallExpression(origin) ? origin : undefined;
  const isTyped = analysis.calleeOf(wrapper) === 'typed';
  const isAbortable = analysis.calleeOf(wrapper) === 'abortable';
  const code = (isAbortable && wrapper?.arguments[0]) || written;
  const type = checker.getTypeAtLocation((isTyped && wrapper?.typeArguments?.[0]) || code);
  return { name, code, type, isTyped, isAbortable };
}
