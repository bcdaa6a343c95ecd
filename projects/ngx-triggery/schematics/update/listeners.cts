import ts from 'typescript';
import { descendants } from '../../tools/analysis/syntax.cjs';
import { actionsOf, findRegistrations, type Registration } from './actions.cjs';
import type { Pass } from './pass.cjs';
import { mayBeAsync } from './work.cjs';

const { TrueKeyword, FalseKeyword } = ts.SyntaxKind;

/** Turns `{ abortable: true }` into `abortable(fn)`. */
export function wrapAbortables(pass: Pass): void {
  const { checker, values } = pass.analysis;
  for (const { call, code, options, performs } of findRegistrations(pass)) {
    const option = options && values.members(options).known.get('abortable');
    if (!performs || !code || !option) continue;
    const value = values.only(option)?.kind;
    // `abortable` passes a signal, which a second parameter would take for something else.
    const takesMore = checker
      .getTypeAtLocation(code)
      .getCallSignatures()
      .some(({ parameters }) => parameters.length > 1);
    if (
      option.parent !== options ||
      takesMore ||
      (value !== TrueKeyword && value !== FalseKeyword)
    ) {
      pass.note(call, 'The option `abortable` is gone. Pass abortable((payload, signal) => …).');
      continue;
    }
    if (value === TrueKeyword) {
      const editor = pass.editorOf(call);
      editor.insert(code.getStart(), `${pass.importFor(call, 'abortable')}(`);
      editor.insert(code.end, ')');
    }
    removeOption(pass, call, option);
  }
}

/** Turns the listeners of actions into subscribers, where those get and do the same. */
export function replaceListeners(pass: Pass): void {
  const registrations = findRegistrations(pass);
  for (const found of registrations) {
    const { call, callee, definition, name, options } = found;
    const shared = options && pass.analysis.values.members(options).known.get('shared');
    if (found.performs) {
      if (shared?.parent === options && shared) removeOption(pass, call, shared);
      else if (shared) pass.note(shared, 'The option `shared` is gone. Delete it.');
      continue;
    }
    const isPerformed =
      definition &&
      actionsOf(pass, definition, registrations).some((it) => it.name === name && !it.isTyped);
    const isHelper = callee.startsWith('inject');
    const watcher = isHelper ? 'injectActionStream' : 'actions$';
    const performer = isHelper ? 'injectAction' : 'registerAction';
    if (callee === watcher) {
      if (isPerformed) continue;
      pass.note(
        call,
        `${watcher} now only watches, and no code was found that performs this action. Does any? If not, its calls fail or are skipped, so use ${performer} here.`,
      );
    } else if (isPerformed && canSubscribe(pass, found)) {
      subscribe(pass, found);
    } else {
      pass.note(
        call,
        `${isHelper ? 'The option `shared`' : callee} is gone. Does this function do the action's work? Then give it to ${performer}, with no \`shared\`. If it only watches, subscribe it to ${watcher}(trigger, name), which waits for no result and needs another function to perform the action.`,
      );
    }
  }
}

/** A subscriber has no token and no injection context, and what it returns is ignored. */
function canSubscribe(pass: Pass, { call, callee, code, options }: Registration): boolean {
  const { analysis } = pass;
  if (!code || !ts.isExpressionStatement(call.parent)) return false;
  const injects = analysis.values
    .of(code)
    .flatMap((origin) => descendants(origin))
    .some((node) => analysis.calleeOf(node, '@angular/core') === 'inject');
  if (injects || mayBeAsync(analysis, analysis.checker.getTypeAtLocation(code))) return false;
  if (callee === 'injectAction') return options !== undefined && isOnlyShared(options);
  const isOfRuntime =
    ts.isPropertyAccessExpression(call.expression) &&
    pass.hasMember(call.expression.expression, 'actions$');
  return isOfRuntime && !options;
}

function isOnlyShared(options: ts.Expression): boolean {
  const [option, ...others] = ts.isObjectLiteralExpression(options) ? options.properties : [];
  if (!option || !ts.isPropertyAssignment(option)) return false;
  return others.length === 0 && option.initializer.kind === TrueKeyword;
}

function subscribe(pass: Pass, { call, callee, code = call, options }: Registration): void {
  const editor = pass.editorOf(call);
  if (callee === 'injectAction') {
    editor.replace(call.expression, pass.importFor(call, 'injectActionStream'));
  } else {
    editor.replace((call.expression as ts.PropertyAccessExpression).name, 'actions$');
  }
  const end = editor.file.text[code.pos] === ' ' ? code.pos + 1 : code.pos;
  editor.edit({ start: code.pos - ','.length, end, text: ').subscribe(' });
  if (options) editor.removeItems(call.arguments, [options]);
}

/** Takes an option out of the object that a call is given, and the object too if that was all. */
function removeOption(pass: Pass, call: ts.CallExpression, option: ts.Node): void {
  const options = option.parent as ts.ObjectLiteralExpression;
  const editor = pass.editorOf(call);
  if (options.properties.length > 1) editor.removeItems(options.properties, [option]);
  else editor.removeItems(call.arguments, [options]);
}
