import { block, braces } from '../source/layout.cjs';
import { memberAccess, propertyKey, stringLiteral } from '../source/literals.cjs';
import type { TriggerName } from '../workspace/trigger-name.cjs';

export interface TriggerOutline {
  readonly name: TriggerName;
  readonly events: readonly string[];
  readonly conditions: readonly string[];
  readonly actions: readonly string[];
  readonly scope: string | undefined;
  readonly concurrency: string | undefined;
}

/** These members of `actions` make timed calls, so no action can have their names. */
export const RESERVED_ACTIONS: readonly string[] = ['debounce', 'throttle', 'defer', 'queue'];

export const INDENT = '  ';

export function triggerSource(outline: TriggerOutline): string {
  const { name, events, conditions, actions, scope, concurrency } = outline;
  const hasConditions = conditions.length > 0;
  const schema = [
    `events: ${typeMap(events, 'void')};`,
    ...(hasConditions ? [`conditions: ${typeMap(conditions, 'unknown')};`] : []),
    `actions: ${typeMap(actions, 'void')};`,
  ];
  const calls = actions.map((action) => `${memberAccess('actions', action)}?.();`);
  const config = [
    `id: ${stringLiteral(name.id)},`,
    `events: ${list(events)},`,
    ...(hasConditions ? [`required: ${list(conditions)},`] : []),
    ...(scope ? [`scope: ${stringLiteral(scope)},`] : []),
    ...(concurrency ? [`concurrency: ${stringLiteral(concurrency)},`] : []),
    `handler({ actions }) ${block(calls, INDENT)},`,
  ];
  // The core entry point loads without Angular, so the spec needs no set-up in any test runner.
  return [
    `import { createTrigger } from 'ngx-triggery/core';`,
    '',
    `export const ${name.variable} = createTrigger<${block(schema, INDENT)}>(${block(config, INDENT)});`,
    '',
  ].join('\n');
}

export function list(names: readonly string[]): string {
  return `[${names.map((name) => stringLiteral(name)).join(', ')}]`;
}

function typeMap(names: readonly string[], type: string): string {
  const members = names.map((name) => `${propertyKey(name)}: ${type}`);
  return braces(members, ';', INDENT);
}
