import { posix } from 'node:path';
import { block, braces } from '../source/layout.cjs';
import { copyImports, type ImportBinding } from '../source/imports.cjs';
import { capitalize, stringLiteral } from '../source/literals.cjs';
import type { TriggerName } from '../workspace/trigger-name.cjs';
import type { Action } from './action.cjs';

export interface TriggerFile {
  readonly name: TriggerName;
  readonly indent: string;
  readonly imports: readonly ImportBinding[];
  /** The types that it takes from the class's file, and that file's name. */
  readonly ownTypes: readonly string[];
  readonly classFile: string;
  readonly fields: readonly { name: string; type: string }[];
  readonly actions: readonly Action[];
  /** The handler's parameter and statements. */
  readonly context: string;
  readonly statements: string;
  /** Gives a name that no moved code uses, as close to the wanted one as can be. */
  readonly claim: (wanted: string) => string;
}

export function eventNameOf({ id }: TriggerName): string {
  return `${id}:changed`;
}

export function connectorOf({ title }: TriggerName): string {
  return `connect${title}`;
}

export function triggerFileSource(file: TriggerFile): string {
  const { name, indent, actions, claim } = file;
  const external = (from: string, ...names: string[]): { line: string; locals: string[] } => {
    const locals = names.map(claim);
    const items = names.map((item, i) => (item === locals[i] ? item : `${item} as ${locals[i]}`));
    return { line: `import { ${items.join(', ')} } from '${from}';`, locals };
  };
  const hasActions = actions.length > 0;
  const angular = hasActions ? external('@angular/core', 'DestroyRef', 'inject') : undefined;
  const library = external(
    'ngx-triggery',
    'createTrigger',
    ...(hasActions ? ['TriggerRuntime'] : []),
  );
  const [DestroyRef, inject] = angular?.locals ?? [];
  const [createTrigger, TriggerRuntime] = library.locals;
  const Payload = claim(`${capitalize(name.variable)}Payload`);
  const Actions = claim(`${capitalize(name.variable)}Actions`);
  const id = stringLiteral(name.id);
  const event = stringLiteral(eventNameOf(name));
  const classModule = stringLiteral(`./${posix.basename(file.classFile, '.ts')}`);

  const imports = [
    ...(angular ? [angular.line] : []),
    library.line,
    ...copyImports(file.imports),
    ...(file.ownTypes.length > 0
      ? [`import type { ${file.ownTypes.join(', ')} } from ${classModule};`]
      : []),
  ];
  const members = (list: TriggerFile['fields']): string =>
    block(
      list.map((member) => `${member.name}: ${member.type};`),
      indent,
    );
  const schema = [
    `events: ${braces([`${event}: ${Payload}`], ';', indent)};`,
    ...(hasActions ? [`actions: ${Actions};`] : []),
  ];
  const config = [
    `id: ${id},`,
    `events: [${event}],`,
    ...(hasActions ? [`scope: ${id},`] : []),
    `schedule: 'sync',`,
    `handler(${file.context}) ${block([file.statements], indent)},`,
  ];
  const connection = [
    `const scope = ${inject}(${TriggerRuntime}).createScope(${id});`,
    ...actions.map(
      (action) =>
        `scope.registerAction(${name.variable}, '${action.name}', reactors.${action.name});`,
    ),
    `${inject}(${DestroyRef}).onDestroy(() => scope.dispose());`,
    `return (payload) => void scope.fireSync(${event}, payload);`,
  ];
  const connector = [
    '/** Gives the calling instance a scope of its own, so that its event reaches only its actions. */',
    `export function ${connectorOf(name)}(reactors: {`,
    `${indent}[Name in keyof ${Actions}]: (payload: ${Actions}[Name]) => void;`,
    `}): (payload: ${Payload}) => void ${block(connection, indent)}`,
  ];
  const sections = [
    imports.join('\n'),
    `export interface ${Payload} ${members(file.fields)}`,
    ...(hasActions ? [`export interface ${Actions} ${members(actions)}`] : []),
    `export const ${name.variable} = ${createTrigger}<${block(schema, indent)}>(${block(config, indent)});`,
    ...(hasActions ? [connector.join('\n')] : []),
  ];
  return `${sections.join('\n\n')}\n`;
}
