import type { Tree } from '@angular-devkit/schematics';
import ts from 'typescript';
import { hasModifier, nameOf } from '../../tools/analysis/syntax.cjs';
import { Refusal } from '../refusal.cjs';
import { relativeModule } from '../source/imports.cjs';
import { camelCase, capitalize, claimName } from '../source/literals.cjs';
import { filesMentioning, isInside, type Project } from '../workspace/project.cjs';
import type { TriggerName } from '../workspace/trigger-name.cjs';
import type { OutlinedEvent } from './trigger-source.cjs';

/** What the trigger's file and its spec use for other things. */
const TAKEN = [
  ...['defineEvent', 'defineTrigger', 'typed', 'createTestRuntime', 'runtime', 'calls', 'outcome'],
  ...['describe', 'it', 'expect', 'beforeEach', 'afterEach'],
];

/** Names each event's definition. One that the project exports is reused, as a second would clash. */
export function planEvents(
  tree: Tree,
  project: Project,
  trigger: TriggerName,
  names: readonly string[],
): OutlinedEvent[] {
  const taken = new Set([...TAKEN, trigger.variable]);
  // A library must not import from the application that uses it.
  const isOfProject = isInside(project.sourceRoot, trigger.file);
  const sources = isOfProject ? filesMentioning(tree, project, 'defineEvent') : [];
  return names.map((name) => {
    for (const source of sources) {
      const definition = definitionOf(source, name);
      const exported = definition && nameOf(definition);
      if (!definition || exported === undefined) continue;
      if (!hasModifier(definition, ts.ModifierFlags.Export)) {
        throw new Refusal(
          `${source.fileName} defines the event "${name}", and a second definition would clash. Export ${exported} there.`,
        );
      }
      const module = relativeModule(trigger.file, source.fileName);
      return { name, variable: claimName(exported, taken), from: { module, exported } };
    }
    const wanted = camelCase(name);
    const isUsable = /^\p{ID_Start}/u.test(wanted);
    return { name, variable: claimName(isUsable ? wanted : `event${capitalize(wanted)}`, taken) };
  });
}

function definitionOf(source: ts.SourceFile, event: string): ts.VariableDeclaration | undefined {
  return source.statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations)
    .find(({ initializer: call }) => {
      if (!call || !ts.isCallExpression(call)) return false;
      const [name] = call.arguments;
      const isNamed = name !== undefined && ts.isStringLiteralLike(name) && name.text === event;
      return isNamed && /\bdefineEvent$/.test(call.expression.getText());
    });
}
