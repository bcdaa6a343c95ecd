import ts from 'typescript';
import type { Analysis } from '../../tools/analysis/analysis.cjs';
import { type Definition, mayBeBackground, membersOf } from '../../tools/analysis/definitions.cjs';
import { descendants, methodCall, nameOf, quote, unwrap } from '../../tools/analysis/syntax.cjs';
import { startsLine } from '../source/layout.cjs';
import { stringLiteral } from '../source/literals.cjs';
import { type Action, actionsOf, definitionOf, findRegistrations, idOf } from './actions.cjs';
import type { Pass } from './pass.cjs';
import { findUnknownWork, findWrite, mayBeAsync, mayGiveObservable } from './work.cjs';

const RENAMED = new Map([
  ['take-first', 'exhaust'],
  ['sync', 'take-every'],
]);

/** The reasons of a result or a snapshot that are gone, each with what is given in its place. */
const REASONS = new Map([
  ['concurrency-take-first', "It is now 'concurrency-exhaust'."],
  ['cascade-cycle', "Only an endless chain is stopped, with 'cascade-overflow'."],
  ['reactor-left', "A call that nobody performs now fails, and the run is 'errored'."],
]);

/** The fields that read best above `concurrency`. */
const LEADING = ['id', 'scope', 'events', 'cancelOn'];

export function renamePolicies(pass: Pass): void {
  const { checker, files, values } = pass.analysis;
  const policies = pass.definitions.flatMap(({ settings }) => settings.get('concurrency') ?? []);
  const origins = new Set(policies.flatMap((policy) => values.of(policy)));
  const isPolicy = (type: ts.Type): boolean => type.isStringLiteral() && type.value === 'exhaust';

  for (const literal of files.flatMap((file) => descendants(file).filter(ts.isStringLiteralLike))) {
    const { text, parent } = literal;
    const fix = REASONS.get(text);
    if (fix) pass.note(literal, `The reason '${text}' is gone. ${fix}`);
    const successor = RENAMED.get(text);
    if (!successor) continue;
    const expected = checker.getContextualType(literal);
    const isWritten =
      policies.includes(parent) || (expected?.isUnion() && expected.types.some(isPolicy));
    // A constant that holds 'sync' may be a schedule too.
    if (isWritten || (origins.has(literal) && text !== 'sync')) {
      pass.editorOf(literal).replace(literal, literal.getText().replace(text, successor));
    } else if (origins.has(literal)) {
      pass.note(literal, `The policy '${text}' is gone. Use '${successor}' for \`concurrency\`.`);
    }
  }
}

/** The default was `take-latest`, and an abort let an action's Observable go on. */
export function choosePolicies(pass: Pass): void {
  const registrations = findRegistrations(pass);
  const cancelled = cancelledByHand(pass);
  for (const definition of pass.definitions) {
    const actions = actionsOf(pass, definition, registrations);
    const stopped = actions.filter(
      ({ type, isAbortable }) => !isAbortable && mayGiveObservable(pass.analysis, type),
    );
    if (!definition.settings.has('concurrency')) choosePolicy(pass, definition, actions, stopped);

    const causes = abortCauses(pass, definition, cancelled);
    if (causes.length === 0 || stopped.length === 0) continue;
    pass.note(
      definition.call,
      `When ${titleOf(pass, definition)} is aborted (by ${causes.join(' or ')}), ${observablesOf(stopped)} is now unsubscribed, where it used to go on. May that work be cancelled? If it must finish, return lastValueFrom(…) of it from the action, or move it to a rule that nothing aborts.`,
    );
  }
}

function choosePolicy(
  pass: Pass,
  definition: Definition,
  actions: readonly Action[],
  stopped: readonly Action[],
): void {
  const { analysis } = pass;
  const { call, form, settings } = definition;
  const handler = settings.get('handler');
  const hidden = [
    ...definition.unknown.filter((node) => mayHoldPolicy(analysis, node)),
    ...membersOf(analysis, definition, 'actions').unknown,
  ];
  const types = [
    ...(handler ? [analysis.checker.getTypeAtLocation(handler)] : []),
    ...actions.map(({ type }) => type),
  ];
  // A run that is over at once meets no other, so its policy makes no difference. A task must still name one.
  const isOverAtOnce = hidden.length === 0 && !types.some((type) => mayBeAsync(analysis, type));
  if (isOverAtOnce && form !== 'task') return;

  const doubt = isOverAtOnce ? undefined : (hidden[0] ?? findDoubt(pass, handler, actions));
  const risk = stopped.length > 0 ? observablesOf(stopped) : doubt && quote(doubt);
  const config = unwrap(definition.config);
  if (!risk && ts.isObjectLiteralExpression(config)) return writeTakeLatest(pass, config);
  pass.note(
    call,
    `Which concurrency does ${titleOf(pass, definition)} need? Under 'take-latest', the old default, a newer fire aborts the run, and with it ${risk ?? 'its work'}. If that only reads, write concurrency: 'take-latest'. If it writes, choose 'queue', 'keep-latest' or 'exhaust'.`,
  );
}

/** Not so the `HelperOptions` that are spread into a task's. */
function mayHoldPolicy({ checker }: Analysis, node: ts.Node): boolean {
  return checker.getTypeAtLocation(node).getNonNullableType().getSymbol()?.name !== 'HelperOptions';
}

/** Code that writes, or async work of which that can't be ruled out. */
function findDoubt(
  { analysis }: Pass,
  handler: ts.Node | undefined,
  actions: readonly Action[],
): ts.Node | undefined {
  const codeOf = (some: readonly Action[]): ts.Node[] => [
    ...(handler ? [handler] : []),
    ...some.map(({ code }) => code),
  ];
  const waitedFor = actions.filter(({ type }) => mayBeAsync(analysis, type));
  const isGiven = ({ name }: Action): boolean =>
    actions.some((it) => it.name === name && !it.isTyped);
  return [
    ...codeOf(actions).map((code) => findWrite(analysis, code)),
    ...codeOf(waitedFor).map((code) => findUnknownWork(analysis, code)),
    ...waitedFor.filter((action) => !isGiven(action)).map(({ code }) => code.parent),
  ].find(Boolean);
}

function writeTakeLatest(pass: Pass, config: ts.ObjectLiteralExpression): void {
  const editor = pass.editorOf(config);
  const code = `concurrency: ${stringLiteral('take-latest', editor.quote)}`;
  const next = config.properties.find((member) => !LEADING.includes(nameOf(member) ?? ''));
  if (!next) editor.append(config, config.properties, code);
  else if (startsLine(editor.file.text, next.getStart())) editor.insertBefore(next, `${code},`);
  else editor.insert(next.getStart(), `${code}, `);
}

/** What may abort a run in flight. A policy that is still to be chosen has its own question. */
function abortCauses(
  { analysis }: Pass,
  definition: Definition,
  cancelled: ReadonlySet<Definition | undefined>,
): string[] {
  const { settings } = definition;
  const policy = settings.get('concurrency');
  const maySupersede = policy && (analysis.values.text(policy) ?? 'take-latest') === 'take-latest';
  return [
    ...(maySupersede ? ['a newer fire'] : []),
    ...['cancelOn', 'timeout'].filter((field) => settings.has(field)),
    ...(mayBeBackground(analysis, definition) ? ['the end of its scope or injector'] : []),
    ...(cancelled.has(definition) || cancelled.has(undefined) ? ['its handle'] : []),
    ...definition.unknown.map(quote),
  ];
}

/** The triggers whose handles are told to end their runs. `undefined` may be any of them. */
function cancelledByHand(pass: Pass): Set<Definition | undefined> {
  const handles = pass.analysis.calls
    .flatMap((call) => methodCall(call) ?? [])
    .filter(({ name }) => name === 'cancel' || name === 'dispose')
    .filter(({ receiver }) => pass.hasMember(receiver, 'isEnabled'));
  return new Set(handles.map(({ receiver }) => definitionOf(pass, receiver)));
}

function observablesOf(actions: readonly Action[]): string {
  const names = new Set(actions.map(({ name }) => `'${name}'`));
  return `the Observable of its action ${[...names].join(' or ')}`;
}

function titleOf(pass: Pass, definition: Definition): string {
  const id = idOf(pass, definition);
  const noun = definition.form === 'task' ? 'task' : 'rule';
  return id === undefined ? `this ${noun}` : `the ${noun} '${id}'`;
}
