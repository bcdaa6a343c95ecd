import path from 'node:path';
import type { Rule } from '@angular-devkit/schematics';
import ts from 'typescript';
import { lineOf, variablesIn } from '../../tools/analysis/syntax.cjs';
import { Refusal } from '../refusal.cjs';
import { WorkspaceFiles } from '../workspace/files.cjs';
import { compilerFor, errorsIn } from '../workspace/program.cjs';
import { filesMentioning, selectProject } from '../workspace/project.cjs';
import {
  assertNewFile,
  assertUnusedId,
  parseTriggerName,
  type TriggerName,
} from '../workspace/trigger-name.cjs';
import { concernsOnlyItsClass } from './advice.cjs';
import { writeDraft, type Draft } from './draft.cjs';
import { describeEffect, findEffectCalls, type Effect } from './effect.cjs';
import type { Search } from './owner.cjs';
import { planPayload } from './payload.cjs';
import { splitBody, wholeBody } from './split.cjs';
import { traceEffect, UnresolvedType } from './trace.cjs';

interface ExtractOptions {
  file: string;
  name: string;
  index: number;
  project?: string;
}

/** A constructor's parameter stays though its service has moved, as subclasses and tests pass it. */
const UNUSED_PROPERTY = 6138;

export function extractTrigger(options: ExtractOptions): Rule {
  return async (tree, { logger }) => {
    const files = new WorkspaceFiles(tree);
    const source = files.locate(options.file, (file) => files.exists(files.absolute(file)));
    if (!source) {
      throw new Refusal(
        `The workspace has no file ${options.file}. Give a path such as src/app/app.ts.`,
      );
    }
    const project = await selectProject(tree, options.project, source);
    const folder = path.posix.dirname(source);
    const name = parseTriggerName(options.name, folder);
    if (path.posix.dirname(name.file) !== folder) {
      throw new Refusal(`The trigger goes next to ${source}. Give --name without a folder.`);
    }
    assertNewFile(tree, name.file);
    assertUnusedId(tree, project, name);

    const compile = compilerFor(files, project, [source]);
    const program = compile();
    const file = program.getSourceFile(files.absolute(source));
    if (!file) throw new Refusal(`${source} is not a TypeScript file. Name the class's .ts file.`);
    const calls = findEffectCalls(program.getTypeChecker(), file);
    const call = selectEffect(calls, source, options.index);
    const subject = `the effect on line ${lineOf(call)} of ${source}`;

    const newErrors = (draft: Draft): string[] => {
      const drafts = new Map([
        [file.fileName, draft.classText],
        [files.absolute(name.file), draft.triggerText],
      ]);
      const known = messagesIn(program, [file.fileName]);
      return messagesIn(compile(drafts), [...drafts.keys()]).filter(
        (error) => !known.includes(error),
      );
    };
    let draft: Draft;
    let effect: Effect | undefined;
    try {
      files.assertEditable(program, file);
      const search: Search = (...words) => filesMentioning(tree, project, ...words);
      effect = describeEffect(program.getTypeChecker(), call, search);
      draft = chooseDraft(program, effect, name, newErrors);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const isLocal = effect && !(error instanceof UnresolvedType) && concernsOnlyItsClass(effect);
      const advice = isLocal
        ? '\nBut all its work stays in its class, so it is better left alone.'
        : '';
      const others =
        calls.length > 1 ? `\nTo move another effect, pass ${indexChoices(calls)}.` : '';
      throw new Refusal(
        `Can't move ${subject}, so nothing was changed.\n${error.reason}${advice}${others}`,
      );
    }

    files.overwrite(file.fileName, draft.classText);
    tree.create(name.file, draft.triggerText);
    logger.info(`${name.variable} takes over ${subject}.`);
    if (draft.advice)
      logger.warn(`This effect is better left alone, so think of undoing this: ${draft.advice}`);
    for (const action of draft.earlyActions) {
      logger.warn(
        `Should the action ${action} fail, the error is reported and the handler goes on, where the effect stopped.`,
      );
    }
  };
}

function selectEffect(
  calls: readonly ts.CallExpression[],
  source: string,
  index: number,
): ts.CallExpression {
  const call = calls[index];
  if (call) return call;
  if (calls.length === 0) throw new Refusal(`${source} has no effect() of @angular/core.`);
  throw new Refusal(`${source} has no effect with index ${index}. Pass ${indexChoices(calls)}.`);
}

function indexChoices(calls: readonly ts.CallExpression[]): string {
  const choices = calls.map((call, index) => `${index} (line ${lineOf(call)})`);
  return `--index with one of: ${choices.join(', ')}`;
}

/** Moves as much as it can. Failing that, the whole body becomes one action. */
function chooseDraft(
  program: ts.Program,
  effect: Effect,
  name: TriggerName,
  newErrors: (draft: Draft) => string[],
): Draft {
  const trace = traceEffect(program, effect);
  const payload = planPayload(
    effect,
    trace,
    new Set(variablesIn(effect.callback).map(({ text }) => text)),
  );
  let error: string | undefined;
  for (const parts of [splitBody(effect, payload, trace), wholeBody(effect)]) {
    if (!parts) continue;
    const draft = writeDraft(program, effect, payload, trace, parts, name);
    [error] = newErrors(draft);
    if (!error) return draft;
  }
  throw new Refusal(`The result would not compile: ${error}`);
}

function messagesIn(program: ts.Program, fileNames: readonly string[]): string[] {
  return fileNames
    .flatMap((name) => errorsIn(program, name))
    .filter(({ code }) => code !== UNUSED_PROPERTY)
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
}
