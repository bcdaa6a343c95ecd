// Turns the chosen effects of a file into triggers, in that file, and clears up their class.
import { strings } from '@angular-devkit/schematics';
import ts from 'typescript';
import { nameOf } from '../../../tools/analysis/syntax.cjs';
import { commentsAround } from '../../source/comments.cjs';
import { reindent } from '../../source/layout.cjs';
import { claimName, stringLiteral } from '../../source/literals.cjs';
import { type Effect, statementOf } from '../read/effects.cjs';
import type { Movable } from '../read/members.cjs';
import type { Pipeline } from '../read/pipeline.cjs';
import { clearUp } from './clear-up.cjs';
import type { Draft } from './draft.cjs';
import { type MovedNames, writeMovedMember } from './moved-members.cjs';
import { writeTrigger } from './trigger.cjs';

/** What has taken the place of a class's effects, or of a functional effect. */
export interface Successor {
  /** The export that gives the triggers. */
  readonly name: string;
  readonly isList: boolean;
  /** Whether the class or the effect is gone. */
  readonly replacesAll: boolean;
}

export interface FileContext {
  readonly checker: ts.TypeChecker;
  readonly draft: Draft;
  /** The ids that are in use. */
  readonly ids: Set<string>;
  readonly homes: Map<Effect, readonly string[]>;
  readonly narrowing: ReadonlySet<Effect>;
}

export function convertFunctional(context: FileContext, pipeline: Pipeline): Successor {
  const { effect } = pipeline;
  const { draft } = context;
  const feature = /([^/]+?)([.-]effects?)?\.ts$/.exec(effect.file.fileName)?.[1] ?? '';
  const statement = statementOf(effect) as ts.VariableStatement;
  const code = triggerFor(context, pipeline, feature, new Map(), 0);
  const start = effect.declaration?.name.end ?? statement.getStart();
  draft.editor.edit({ start, end: statement.declarationList.end, text: ` = ${code}` });
  return { name: effect.name, isList: false, replacesAll: true };
}

export function convertClass(
  context: FileContext,
  owner: ts.ClassDeclaration,
  pipelines: readonly Pipeline[],
): Successor {
  const { checker, draft } = context;
  const { indent, semicolon } = draft.editor;
  const feature = (owner.name?.text ?? '').replace(/Effects?(Service)?$/, '') || 'app';
  const movables = owner.members.filter((member): member is Movable =>
    pipelines.some(({ needs }) => needs.movables.includes(member as Movable)),
  );
  const movedNames = new Map<ts.Node | undefined, string>(
    movables.map((member) => [member, claimName(nameOf(member) ?? 'helper', draft.imports.taken)]),
  );
  const isList = pipelines.length > 1;
  const triggers = pipelines.map((pipeline) => ({
    member: statementOf(pipeline.effect),
    code: triggerFor(context, pipeline, feature, movedNames, isList ? 1 : 0),
  }));
  // One list takes the place of the class, so that a trigger added to it later is provided too.
  const wanted = isList
    ? `${strings.camelize(dashed(feature))}Triggers`
    : soleName(pipelines, draft.imports.taken);
  const name = claimName(wanted, draft.imports.taken);
  const items = triggers.map(({ member, code }) =>
    isList
      ? indent + reindent(withComments(member, `${code},`), '', indent)
      : withComments(member, `export const ${name} = ${code}${semicolon}`),
  );
  const declaration = isList
    ? [`export const ${name} = [\n${items.join('\n\n')}\n]${semicolon}`]
    : items;
  const moved = (isWanted: (node: ts.Node) => boolean): string[] =>
    movables
      .filter(isWanted)
      .map((it) =>
        withComments(it, writeMovedMember(checker, it, movedNames, { indent, room: draft.width })),
      );
  const code = [
    ...moved(ts.isPropertyDeclaration),
    ...declaration,
    ...moved(ts.isMethodDeclaration),
  ].join('\n\n');

  const gone = [...triggers.map(({ member }) => member), ...movables];
  const replacesAll = clearUp(checker, draft.editor, owner, gone, movedNames, code);
  return { name, isList, replacesAll };
}

/** `depth` is how many levels in the call will stand. */
function triggerFor(
  { checker, draft, ids, homes, narrowing }: FileContext,
  pipeline: Pipeline,
  feature: string,
  movedNames: MovedNames,
  depth: number,
): string {
  const { indent, quote } = draft.editor;
  const words = [feature, pipeline.effect.name].map(dashed);
  const id = claimName(words.join('/'), ids);
  const room = draft.width - indent.length * (depth + 1);
  const moved = pipeline.needs.movables.flatMap((it) => movedNames.get(it) ?? []);
  homes.set(pipeline.effect, [id, ...moved]);
  return writeTrigger(
    { checker, pipeline, indent, room, movedNames, conditions: new Map(), use: draft.imports.add },
    { id: stringLiteral(id, quote), quote, narrows: narrowing.has(pipeline.effect) },
  );
}

/** An effect is often named like its action, and then its trigger needs a suffix. */
function soleName([only]: readonly Pipeline[], taken: ReadonlySet<string>): string {
  const name = only?.effect.name.replace(/(Effect)?\$?$/, '') || 'effect';
  return claimName(name, new Set(taken)) === name ? name : `${name}Trigger`;
}

/** `UUIDIndex` gives `uuid-index`, and `load$` gives `load`. */
function dashed(name: string): string {
  return strings.dasherize(name.replaceAll('$', '').replace(/([A-Z]+)([A-Z][a-z])/g, '$1-$2'));
}

function withComments(member: ts.Node, code: string): string {
  const { above, beside } = commentsAround(member);
  const lines = [...above.map(({ text }) => text), code].join('\n');
  return [lines, ...beside.map(({ text }) => text)].join(' ');
}
