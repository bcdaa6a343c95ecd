// Turns the chosen effects of a file into triggers, in that file, and clears up their class.
import { strings } from '@angular-devkit/schematics';
import ts from 'typescript';
import { nameOf } from '../../../tools/analysis/syntax.cjs';
import { reindent } from '../../source/layout.cjs';
import { claimName, stringLiteral } from '../../source/literals.cjs';
import { type Effect, statementOf } from '../read/effects.cjs';
import type { Movable } from '../read/members.cjs';
import type { Pipeline } from '../read/pipeline.cjs';
import { clearUp } from './clear-up.cjs';
import type { Draft } from './draft.cjs';
import { type MovedNames, writeMovedMember } from './moved-members.cjs';
import { commentsAround } from './text.cjs';
import { writeTrigger } from './trigger.cjs';

/** What has taken the place of a class's effects, or of a functional effect. */
export interface Successor {
  /** The export that gives the triggers. */
  readonly name: string;
  readonly isList: boolean;
  /** Whether the class or the effect is gone. */
  readonly replacesAll: boolean;
  /** Where each effect's code is now: its trigger's id, then the names of what moved with it. */
  readonly homes: ReadonlyMap<Effect, readonly string[]>;
}

export interface FileContext {
  readonly checker: ts.TypeChecker;
  readonly draft: Draft;
  /** The ids that are in use. */
  readonly ids: Set<string>;
  readonly narrowing: ReadonlySet<Effect>;
}

export function convertFunctional(context: FileContext, pipeline: Pipeline): Successor {
  const { effect } = pipeline;
  const { draft } = context;
  const feature = /([^/]+?)([.-]effects?)?\.ts$/.exec(effect.file.fileName)?.[1] ?? '';
  const statement = statementOf(effect) as ts.VariableStatement;
  const { id, code } = triggerFor(context, pipeline, feature, new Map(), 0);
  const start = effect.declaration?.name.end ?? statement.getStart();
  draft.editor.edit({ start, end: statement.declarationList.end, text: ` = ${code}` });
  const homes = new Map([[effect, [id]]]);
  return { name: effect.name, isList: false, replacesAll: true, homes };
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
    movables.map((member) => [member, claimName(nameOf(member) ?? 'helper', draft.taken)]),
  );
  const isList = pipelines.length > 1;
  const triggers = pipelines.map((pipeline) => ({
    pipeline,
    member: statementOf(pipeline.effect),
    ...triggerFor(context, pipeline, feature, movedNames, isList ? 1 : 0),
  }));
  // One list takes the place of the class, so that a trigger added to it later is provided too.
  const wanted = isList
    ? `${strings.camelize(dashed(feature))}Triggers`
    : soleName(pipelines, draft.taken);
  const name = claimName(wanted, draft.taken);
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

  const gone = [...pipelines.map(({ effect }) => statementOf(effect)), ...movables];
  const replacesAll = clearUp(checker, draft, owner, gone, movedNames, code);
  const homes = new Map(
    triggers.map(({ id, pipeline: { effect, needs } }) => [
      effect,
      [id, ...needs.movables.flatMap((it) => movedNames.get(it) ?? [])],
    ]),
  );
  return { name, isList, replacesAll, homes };
}

/** `depth` is how many levels in the call will stand. */
function triggerFor(
  { checker, draft, ids, narrowing }: FileContext,
  pipeline: Pipeline,
  feature: string,
  movedNames: MovedNames,
  depth: number,
): { id: string; code: string } {
  const { indent, quote } = draft.editor;
  const words = [feature, pipeline.effect.name].map(dashed);
  const id = claimName(words.join('/'), ids);
  const room = draft.width - indent.length * (depth + 1);
  const code = writeTrigger(
    { checker, pipeline, indent, room, movedNames, conditions: new Map(), use: draft.use },
    { id: stringLiteral(id, quote), quote, narrows: narrowing.has(pipeline.effect) },
  );
  return { id, code };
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
