import { block, braces } from '../source/layout.cjs';
import { literalKey, memberAccess, propertyKey, stringLiteral } from '../source/literals.cjs';
import type { TriggerName } from '../workspace/trigger-name.cjs';

export interface OutlinedEvent {
  readonly name: string;
  /** What the trigger's file calls its definition. The schema form has none. */
  readonly variable?: string;
  /** The import that gives the definition, where the project has one already. */
  readonly from?: { readonly module: string; readonly exported: string };
}

export interface TriggerOutline {
  readonly name: TriggerName;
  readonly events: readonly OutlinedEvent[];
  readonly conditions: readonly string[];
  readonly actions: readonly string[];
  readonly scope: string | undefined;
  readonly concurrency: string | undefined;
}

/** These members of `actions` make timed calls, so no action can have their names. */
export const RESERVED_ACTIONS: readonly string[] = ['debounce', 'throttle', 'defer'];

export const INDENT = '  ';

// The core entry point loads without Angular, so the spec needs no set-up in any test runner.
const CORE = `'ngx-triggery/core'`;

export function triggerSource(outline: TriggerOutline): string {
  const { name, events, conditions, actions } = outline;
  const ports = (names: readonly string[], type: string): string =>
    braces(
      names.map((port) => `${literalKey(port)}: typed<${type}>()`),
      ',',
      INDENT,
    );
  const calls = actions.map((action) => `${memberAccess('actions', action)}();`);
  const config = [
    `id: ${stringLiteral(name.id)},`,
    `events: [${events.map(({ variable }) => variable).join(', ')}],`,
    ...(conditions.length > 0 ? [`conditions: ${ports(conditions, 'unknown')},`] : []),
    ...settingsOf(outline),
    `actions: ${ports(actions, '() => void')},`,
    `handler({ actions }) ${block(calls, INDENT)},`,
  ];
  const definitions = events
    .filter(({ from }) => !from)
    .map((event) => `export const ${event.variable} = defineEvent(${stringLiteral(event.name)});`);
  const imports = events.flatMap(({ variable, from }) => {
    if (!from) return [];
    const item = from.exported === variable ? variable : `${from.exported} as ${variable}`;
    return [`import { ${item} } from ${stringLiteral(from.module)};`];
  });
  return [
    `import { ${definitions.length > 0 ? 'defineEvent, ' : ''}defineTrigger, typed } from ${CORE};`,
    ...imports,
    '',
    ...(definitions.length > 0 ? [...definitions, ''] : []),
    `export const ${name.variable} = defineTrigger(${block(config, INDENT)});`,
    '',
  ].join('\n');
}

export function schemaSource(outline: TriggerOutline): string {
  const { name, conditions, actions } = outline;
  const events = outline.events.map((event) => event.name);
  const schema = [
    `events: ${typeMap(events, 'void')};`,
    ...(conditions.length > 0 ? [`conditions: ${typeMap(conditions, 'unknown')};`] : []),
    `actions: ${typeMap(actions, 'void')};`,
  ];
  const calls = actions.map((action) => `${memberAccess('actions', action)}?.();`);
  const config = [
    `id: ${stringLiteral(name.id)},`,
    `events: ${list(events)},`,
    ...settingsOf(outline),
    `handler({ actions }) ${block(calls, INDENT)},`,
  ];
  return [
    `import { createTrigger } from ${CORE};`,
    '',
    `export const ${name.variable} = createTrigger<${block(schema, INDENT)}>(${block(config, INDENT)});`,
    '',
  ].join('\n');
}

function settingsOf({ conditions, scope, concurrency }: TriggerOutline): string[] {
  return [
    ...(conditions.length > 0 ? [`required: ${list(conditions)},`] : []),
    ...(scope ? [`scope: ${stringLiteral(scope)},`] : []),
    ...(concurrency ? [`concurrency: ${stringLiteral(concurrency)},`] : []),
  ];
}

export function list(names: readonly string[]): string {
  return `[${names.map((name) => stringLiteral(name)).join(', ')}]`;
}

function typeMap(names: readonly string[], type: string): string {
  const members = names.map((name) => `${propertyKey(name)}: ${type}`);
  return braces(members, ';', INDENT);
}
