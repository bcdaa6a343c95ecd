import type { Rule } from '@angular-devkit/schematics';
import type ts from 'typescript';
import { Refusal } from '../refusal.cjs';
import { WorkspaceFiles } from '../workspace/files.cjs';
import { createProgram } from '../workspace/program.cjs';
import { isInside, selectProject } from '../workspace/project.cjs';
import { readSources } from '../workspace/sources.cjs';
import { Plan } from './plan.cjs';
import { App } from './read/app.cjs';
import type { Effect } from './read/effects.cjs';
import { allEntries } from './read/sites.cjs';
import { report } from './report.cjs';
import { filesAboutEffects, idsIn, locate } from './sources.cjs';
import { TypeCheck } from './type-check.cjs';
import { type Conversion, convert } from './write/conversion.cjs';

interface FromNgrxEffectsOptions {
  path: string;
  project?: string;
}

export function fromNgrxEffects(options: FromNgrxEffectsOptions): Rule {
  return async (tree, { logger }) => {
    const files = new WorkspaceFiles(tree);
    const sources = readSources(files);
    const place = locate(files, sources, options.path);
    const project = await selectProject(tree, options.project, place);

    const relevant = filesAboutEffects(sources);
    const globals = [...sources.keys()].filter(
      (file) => file.endsWith('.d.ts') && isInside(project.sourceRoot, file),
    );
    const compile = (drafts?: ReadonlyMap<string, string>): ts.Program =>
      createProgram(files, project, {
        entries: [...relevant, ...globals],
        withTypes: true,
        drafts,
      });
    const program = compile();
    const app = new App(
      program,
      relevant.flatMap((file) => program.getSourceFile(files.absolute(file)) ?? []),
    );

    const chosen = app.effects.filter(({ file }) => isInside(place, files.relative(file.fileName)));
    const plan = new Plan(app, chosen);
    leaveUneditable(files, app, plan);
    const { conversion, isChecked } = convertUntilItCompiles(app, plan, idsIn(sources), compile);

    for (const [file, text] of conversion.texts) files.overwrite(file.fileName, text);
    if (!isChecked) {
      logger.warn(
        'The result was not type-checked, because the types of ngx-triggery were not found.',
      );
    }
    report(logger, files, sources, plan, conversion);
  };
}

/** An effect moves only if its own file and all that list it can be edited. */
function leaveUneditable(files: WorkspaceFiles, app: App, plan: Plan): void {
  const entries = app.sites.flatMap(({ list }) => allEntries(list));
  for (const effect of [...plan.moving.keys()]) {
    const listing = entries.filter(({ effects }) => effects.includes(effect));
    try {
      for (const file of [effect.file, ...listing.map(({ item }) => item.getSourceFile())]) {
        files.assertEditable(app.program, file);
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      plan.leave(effect, error.reason.replace(/\.$/, ''));
    }
  }
}

function convertUntilItCompiles(
  app: App,
  plan: Plan,
  ids: ReadonlySet<string>,
  compile: (drafts: ReadonlyMap<string, string>) => ts.Program,
): { conversion: Conversion; isChecked: boolean } {
  const typeCheck = new TypeCheck(app, compile);
  const narrowing = new Set<Effect>();
  for (;;) {
    plan.settle();
    const conversion = convert(app, plan.moving.values(), ids, narrowing);
    const faults =
      plan.moving.size > 0 ? typeCheck.findFaults(conversion) : new Map<never, never>();
    if (!faults?.size) return { conversion, isChecked: !!faults };
    for (const [effect, message] of faults) {
      // A filter may have narrowed a type, which an `if` in the handler does and `when` doesn't.
      if (!narrowing.has(effect) && plan.canNarrow(effect)) narrowing.add(effect);
      else plan.leave(effect, `its trigger would not compile: ${message.replace(/\.$/, '')}`);
    }
  }
}
