import type { Rule, SchematicContext, Tree } from '@angular-devkit/schematics';
import { Refusal } from '../refusal.cjs';
import { addImport, relativeModule } from '../source/imports.cjs';
import { stringLiteral } from '../source/literals.cjs';
import { declarationsOf } from '../../tools/analysis/symbols.cjs';
import { aliasOf, exportFrom } from '../workspace/aliases.cjs';
import { WorkspaceFiles } from '../workspace/files.cjs';
import { type Project, selectProject, workspacePath } from '../workspace/project.cjs';
import { addRootProvider, insertProvider, manualStep } from '../workspace/root-providers.cjs';
import {
  assertNewFile,
  assertUnusedId,
  parseTriggerName,
  type TriggerName,
} from '../workspace/trigger-name.cjs';
import { planEvents } from './events.cjs';
import { specSource } from './spec-source.cjs';
import {
  RESERVED_ACTIONS,
  schemaSource,
  type TriggerOutline,
  triggerSource,
} from './trigger-source.cjs';

/** A list with commas. Another schematic, or a default in angular.json, may give an array. */
type Names = string | string[];

interface TriggerOptions {
  name: string;
  project?: string;
  path?: string;
  events?: Names;
  conditions?: Names;
  actions?: Names;
  scope?: string;
  concurrency?: string;
  schema?: boolean;
  skipTests?: boolean;
  skipProvide?: boolean;
}

export function trigger(options: TriggerOptions): Rule {
  return async (tree, context) => {
    const path = options.path ? new WorkspaceFiles(tree).fromOption(options.path) : undefined;
    const project = await selectProject(tree, options.project, path);
    const usualFolder = workspacePath(project.sourceRoot, project.isApplication ? 'app' : 'lib');
    const name = parseTriggerName(options.name, path ?? usualFolder);
    const outline = outlineOf(tree, project, name, options);

    const created = new Map([
      [name.file, (options.schema ? schemaSource : triggerSource)(outline)],
    ]);
    if (!options.skipTests) created.set(`${name.file.slice(0, -3)}.spec.ts`, specSource(outline));
    for (const file of created.keys()) assertNewFile(tree, file);
    assertUnusedId(tree, project, name);
    for (const [file, text] of created) tree.create(file, text);

    if (!options.skipProvide) provide(tree, context, project, name);
  };
}

function outlineOf(
  tree: Tree,
  project: Project,
  name: TriggerName,
  options: TriggerOptions,
): TriggerOutline {
  const events = namesIn(options.events, [`${name.id}:requested`]);
  const actions = namesIn(options.actions, ['run']);
  const reserved = actions.find((action) => RESERVED_ACTIONS.includes(action));
  if (reserved) {
    throw new Refusal(
      `An action can't be called "${reserved}", because actions.${reserved} times other actions. Choose another name.`,
    );
  }
  return {
    name,
    events: options.schema
      ? events.map((event) => ({ name: event }))
      : planEvents(tree, project, name, events),
    conditions: namesIn(options.conditions, []),
    actions,
    scope: options.scope,
    concurrency: options.concurrency,
  };
}

function namesIn(values: Names = [], fallback: string[]): string[] {
  const names = [values]
    .flat()
    .flatMap((value) => value.split(','))
    .map((name) => name.trim());
  const distinct = [...new Set(names)].filter((name) => name !== '');
  return distinct.length > 0 ? distinct : fallback;
}

function provide(tree: Tree, context: SchematicContext, project: Project, name: TriggerName): void {
  const files = new WorkspaceFiles(tree);
  const alias = aliasOf(files, project, name.file);
  try {
    if (alias?.barrel) exportFrom(files, project, alias.barrel, name.file);
    addRootProvider(tree, project, {
      name: 'provideTriggers',
      // The trigger is listed already when its file was deleted and is now made anew.
      isProvidedBy: (call, checker) =>
        call.arguments
          .flatMap((argument) => declarationsOf(checker, argument))
          .some((listed) => files.relative(listed.getSourceFile().fileName) === name.file),
      write(editor, site, existing) {
        const from =
          alias?.module ?? relativeModule(files.relative(editor.file.fileName), name.file);
        if (existing) {
          editor.append(existing, existing.arguments, addImport(editor, name.variable, from));
        } else {
          const callee = addImport(editor, 'provideTriggers', 'ngx-triggery');
          insertProvider(editor, site, `${callee}(${addImport(editor, name.variable, from)})`);
        }
      },
    });
  } catch (error) {
    const config = workspacePath(project.sourceRoot, 'app/app.config.ts');
    const from = alias?.module ?? relativeModule(config, name.file);
    const imports = [
      `import { provideTriggers } from 'ngx-triggery';`,
      `import { ${name.variable} } from ${stringLiteral(from)};`,
    ];
    context.logger.warn(manualStep(error, imports, `provideTriggers(${name.variable})`));
  }
}
