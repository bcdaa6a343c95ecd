import ts from 'typescript';
import {
  hasBody,
  hasModifier,
  nameOf,
  parseCode,
  quote,
  unwrap,
  valueOf,
  variablesIn,
  withWrappers,
} from '../../tools/analysis/syntax.cjs';
import { stringLiteral } from '../source/literals.cjs';
import { TypeWriter } from '../source/type-writer.cjs';
import { contextUseOf, handlerEdits } from './inline-handler.cjs';
import type { Pass } from './pass.cjs';
import { argumentEdits, type Option } from './task-call.cjs';

const FIELDS = ['on', 'do', 'id', 'concurrency'];

const TASK =
  'injectTask((payload: T, { signal, fire, meta }) => …, { events: [event], concurrency })';
const AS_TASK = `Write ${TASK}.`;
const AS_TRIGGER = 'make the rule with defineTrigger, and add it with injectTrigger';

/** Makes a task of each inline trigger. One that names no policy gets it, or a question, from a later step. */
export function replaceInlineTriggers(pass: Pass): void {
  const { calls, checker, program } = pass.analysis;
  const writers = new Map<ts.SourceFile, TypeWriter>();
  for (const call of calls) {
    if (pass.analysis.calleeOf(call) !== 'injectInlineTrigger') continue;
    const file = call.getSourceFile();
    const types = writers.get(file) ?? new TypeWriter(checker, program.getCompilerOptions(), file);
    writers.set(file, types);
    const obstacle = rewrite(pass, call, types);
    if (obstacle) pass.note(call, `injectInlineTrigger is gone, and ${obstacle}`);
  }
  for (const [file, types] of writers) importTypes(pass, file, types);
}

/** Makes the edits, or else says why not, and what to do. */
function rewrite(pass: Pass, call: ts.CallExpression, types: TypeWriter): string | undefined {
  const { checker } = pass.analysis;
  const [config, helperOptions] = call.arguments;
  const members = config && ts.isObjectLiteralExpression(config) ? [...config.properties] : [];
  const [on, work] = ['on', 'do'].map((field) => members.find((it) => nameOf(it) === field));
  if (!on || !work || !members.every((member) => FIELDS.includes(nameOf(member) ?? ''))) {
    return `this one's config is not written out in the call. ${AS_TASK}`;
  }
  const [event, handler] = [valueOf(on), valueOf(work)];
  const payloadType = payloadTypeOf(pass, event);
  if (!payloadType || call.typeArguments) {
    return `a task hears no event by its name. Define ${quote(event)} with defineEvent, and write ${TASK}.`;
  }
  if (!isDiscarded(pass, call)) {
    return `this one's handle is used. A task has cancel(), and its option \`when\` can switch it off. ${AS_TASK} For a handle, ${AS_TRIGGER}.`;
  }

  const use = hasBody(handler) ? contextUseOf(handler) : undefined;
  if (typeof use === 'string') return `${use}. ${AS_TASK} If that can't do it, ${AS_TRIGGER}.`;
  if (!use && !takesNothing(checker.getTypeAtLocation(handler))) {
    return `this one's handler, ${quote(handler)}, is written elsewhere and takes the context. ${AS_TASK}`;
  }
  const fire = use?.fireReads.find((read) => !firesDefinition(pass, read));
  if (fire) {
    return `a task fires only what defineEvent returned, which ${quote(fire.parent)} may not. ${AS_TASK}`;
  }
  if (use?.payload && !canName(pass, call, payloadType)) {
    return `the type of this one's payload has no name here. Export that type. ${AS_TASK}`;
  }

  const editor = pass.editorOf(call);
  const options: Option[] = [
    ...members
      .filter((member) => member !== work)
      .map((node) => (node === on ? { node: event, before: 'events: [', after: ']' } : { node })),
    ...optionsFrom(helperOptions),
  ];
  editor.replace(call.expression, pass.importFor(call, 'injectTask'));
  for (const edit of argumentEdits(editor, call, handler, options)) editor.edit(edit);
  if (!use || !hasBody(handler)) return undefined;
  const type = use.payload && types.write(payloadType);
  for (const edit of handlerEdits(handler, use, type)) editor.edit(edit);
  return undefined;
}

/** `{ injector, scope }` was an argument of its own. */
function optionsFrom(argument: ts.Expression | undefined): Option[] {
  if (!argument) return [];
  if (ts.isObjectLiteralExpression(argument)) return argument.properties.map((node) => ({ node }));
  return [{ node: argument, before: '...' }];
}

/** The payload's type, if this is what `defineEvent` returned. */
function payloadTypeOf(pass: Pass, event: ts.Node): ts.Type | undefined {
  const { checker } = pass.analysis;
  const type = checker.getTypeAtLocation(event);
  const isDefinition =
    type.getSymbol()?.name === 'EventDefinition' && pass.hasMember(event, 'name');
  const [payload] = isDefinition ? checker.getTypeArguments(type as ts.TypeReference) : [];
  // That of `defineEvent` is inside a `NoInfer`.
  const isWrapped = payload && payload.flags & ts.TypeFlags.Substitution;
  return isWrapped ? (payload as ts.SubstitutionType).baseType : payload;
}

function firesDefinition(pass: Pass, fire: ts.Node): boolean {
  const call = fire.parent;
  const event = ts.isCallExpression(call) && call.expression === fire && call.arguments[0];
  return !!event && payloadTypeOf(pass, event) !== undefined;
}

function takesNothing(type: ts.Type): boolean {
  const signatures = type.getCallSignatures();
  return signatures.length > 0 && signatures.every(({ parameters }) => parameters.length === 0);
}

/** Whether nothing reads what this call gives. A template may read any field that isn't private. */
function isDiscarded(pass: Pass, call: ts.Node): boolean {
  const { analysis } = pass;
  const { parent } = withWrappers(call);
  if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent)) return true;
  if (ts.isArrowFunction(parent)) {
    const outer = parent.parent;
    const name = ts.isCallExpression(outer) ? unwrap(outer.expression).getText() : '';
    return /\brunInInjectionContext$/.test(name) && isDiscarded(pass, outer);
  }
  if (!ts.isVariableDeclaration(parent) && !ts.isPropertyDeclaration(parent)) return false;
  const isHidden = ts.isPropertyDeclaration(parent)
    ? ts.isPrivateIdentifier(parent.name) || hasModifier(parent, ts.ModifierFlags.Private)
    : ts.isIdentifier(parent.name) && !ts.isSourceFile(parent.parent.parent.parent);
  return isHidden && !parent.type && analysis.uses.of(parent).length === 0;
}

/** The compiler spells a type that another file keeps to itself as if it were in reach. */
function canName({ analysis }: Pass, call: ts.CallExpression, type: ts.Type): boolean {
  const { checker, program } = analysis;
  const trial = new TypeWriter(checker, program.getCompilerOptions(), call.getSourceFile());
  return variablesIn(parseCode(`type _ = ${trial.write(type)}`))
    .filter(({ parent }) => ts.isTypeReferenceNode(parent))
    .every(
      ({ text }) =>
        trial.newImports.has(text) || checker.resolveName(text, call, ts.SymbolFlags.Type, false),
    );
}

function importTypes(pass: Pass, file: ts.SourceFile, { newImports }: TypeWriter): void {
  const end = file.statements.findLast(ts.isImportDeclaration)?.end ?? 0;
  for (const [name, from] of newImports) {
    const editor = pass.editorOf(file);
    const module = stringLiteral(from, editor.quote);
    editor.insertLineAfter(end, `import type { ${name} } from ${module}${editor.semicolon}`);
  }
}
