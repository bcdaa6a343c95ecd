import { posix } from 'node:path';
import { groupBy } from '../../tools/analysis/collections.cjs';
import { nameOf, parseCode } from '../../tools/analysis/syntax.cjs';
import { Editor } from '../source/editor.cjs';
import { addImport, copyImports, namesUsedIn } from '../source/imports.cjs';
import { block, braces, callOf } from '../source/layout.cjs';
import { capitalize, claimName, stringLiteral } from '../source/literals.cjs';
import type { TriggerName } from '../workspace/trigger-name.cjs';
import type { Action, ActionContext } from './action.cjs';
import { usesOf } from './uses.cjs';

export interface TriggerFile {
  readonly name: TriggerName;
  /** The variable of the event's definition. */
  readonly event: string;
  readonly actions: readonly Action[];
  readonly handler: string;
}

/** The file's definitions. `withImports` completes them. */
export function triggerCode(context: ActionContext, file: TriggerFile): string {
  const { effect, payload, types, indent, taken } = context;
  const { name, event, actions, handler } = file;
  const members = [
    ...payload.fields.map(({ name, read }) => ({
      name,
      type: types.write(effect.checker.getTypeAtLocation(read)),
    })),
    ...actions.filter(({ home }) => home === 'callback'),
  ];
  const [only] = members;
  const lines = members.map((member) => `${member.name}: ${member.type}`);
  const type = only && members.length === 1 ? only.type : braces(lines, ';', indent);
  const alias = members.length > 1 && type.includes('\n') && claimName(capitalize(event), taken);
  const definition = [stringLiteral(`${name.id}:changed`), `typed<${alias || type}>()`];

  const ports = actions
    .filter(({ home }) => home !== 'callback')
    .map(({ name, home, code, type }) => `${name}: ${home === 'port' ? code : `typed<${type}>()`}`);
  const config = [
    `id: ${stringLiteral(name.id)},`,
    `events: [${event}],`,
    `schedule: 'sync',`,
    ...(ports.length > 0 ? [`actions: ${braces(ports, ',', indent)},`] : []),
    `${handler},`,
  ];
  return [
    ...(alias ? [`interface ${alias} ${type}`] : []),
    callOf(`export const ${event} = defineEvent`, definition, indent) + ';',
    `export const ${name.variable} = defineTrigger(${block(config, indent)});\n`,
  ].join('\n\n');
}

/** Puts the imports and constants that the code needs above it. */
export function withImports(
  { effect, payload, types }: ActionContext,
  code: string,
  constants: readonly string[],
): string {
  const used = namesUsedIn(code);
  const bindings = [
    ...usesOf(effect, payload, [effect.callback.body]).imports.map(({ binding }) => binding),
    ...[...effect.owner.services.values()].map(({ binding }) => binding),
    ...types.imports,
  ].filter((binding) => used.has(nameOf(binding) ?? ''));
  const copied = copyImports(bindings);
  const isOfAngular = (line: string): boolean => line.includes('@angular/');
  const ownTypes = [...types.ownTypes.keys()].filter((type) => used.has(type));
  const classModule = `./${posix.basename(effect.call.getSourceFile().fileName, '.ts')}`;
  const newTypes = [...types.newImports].filter(([type]) => used.has(type));
  const imported = [...newTypes, ...ownTypes.map((type) => [type, classModule] as const)];
  const injects = used.has('inject');
  const hasCore = copied.some((line) => /^import \{.*@angular\/core\W+$/.test(line));

  const imports = [
    ...(injects && !hasCore ? [`import { inject } from '@angular/core';`] : []),
    ...copied.filter(isOfAngular),
    `import { defineEvent, defineTrigger, typed } from 'ngx-triggery';`,
    ...copied.filter((line) => !isOfAngular(line)),
    ...[...groupBy(imported, ([, module]) => module)].map(([module, pairs]) => {
      const names = pairs.map(([type]) => type).join(', ');
      return `import type { ${names} } from ${stringLiteral(module)};`;
    }),
  ];
  const text = [imports.join('\n'), constants.join('\n'), code].filter(Boolean).join('\n\n');
  const editor = new Editor(parseCode(text));
  if (injects) addImport(editor, 'inject', '@angular/core');
  return editor.result;
}
