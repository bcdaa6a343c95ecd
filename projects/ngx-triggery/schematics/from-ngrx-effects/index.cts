import type { Rule } from '@angular-devkit/schematics';
import { Refusal } from '../refusal.cjs';
import { WorkspaceFiles } from '../workspace/files.cjs';
import { type Compile, compilerFor } from '../workspace/program.cjs';
import { isInside, selectProject } from '../workspace/project.cjs';
import { readSources } from '../workspace/sources.cjs';
import { Plan } from './plan.cjs';
import { App } from './read/app.cjs';
import type { Effect } from './read/effects.cjs';
import { report } from './report.cjs';
import { filesAboutEffects, idsIn } from './sources.cjs';
import { findFaults } from './type-check.cjs';
import { type Conversion, convert } from './write/conversion.cjs';

interface FromNgrxEffectsOptions {
  path: string;
  project?: string;
}

export function fromNgrxEffects(options: FromNgrxEffectsOptions): Rule {
  return async (tree, { logger }) => {
    const files = new WorkspaceFiles(tree);
    const sources = readSources(files);
    const paths = [...sources.keys()];
    const place = files.locate(options.path, (it) => paths.some((file) => isInside(it, file)));
    if (place === undefined) {
      throw new Refusal(
        `The workspace has no TypeScript file at ${options.path}. Give a file or a folder, such as src/app.`,
      );
    }
    const project = await selectProject(tree, options.project, place);

    const relevant = filesAboutEffects(sources);
    const compile = compilerFor(files, project, relevant);
    const program = compile();
    const app = new App(
      program,
      relevant.flatMap((file) => program.getSourceFile(files.absolute(file)) ?? []),
    );

    const chosen = app.effects.filter(({ file }) => isInside(place, files.relative(file.fileName)));
    const plan = new Plan(app, chosen, files);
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

function convertUntilItCompiles(
  app: App,
  plan: Plan,
  ids: ReadonlySet<string>,
  compile: Compile,
): { conversion: Conversion; isChecked: boolean } {
  const narrowing = new Set<Effect>();
  for (;;) {
    plan.settle();
    const conversion = convert(app, plan.moving.values(), ids, narrowing);
    const faults =
      plan.moving.size > 0 ? findFaults(app, conversion, compile) : new Map<never, never>();
    if (!faults?.size) return { conversion, isChecked: !!faults };
    for (const [effect, message] of faults) {
      // A filter may have narrowed a type, which an `if` in the handler does and `when` doesn't.
      if (!narrowing.has(effect) && plan.canNarrow(effect)) narrowing.add(effect);
      else plan.leave(effect, `its trigger would not compile: ${message}`);
    }
  }
}
