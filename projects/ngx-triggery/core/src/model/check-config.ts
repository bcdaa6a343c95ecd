import { invalid } from '../util/errors';

type Expectation = readonly [field: string, holds: (value: unknown) => boolean, fix: string];

const isName = (value: unknown): boolean => typeof value === 'string' && value.trim() !== '';
const isNames = (value: unknown): value is string[] => Array.isArray(value) && value.every(isName);

function optional(field: string, type: string, fix: string): Expectation {
  return [field, (value) => value == null || typeof value === type, fix];
}

function oneOf(field: string, ...choices: string[]): Expectation {
  const holds = (value: unknown): boolean => value == null || choices.includes(value as string);
  return [field, holds, `Use one of '${choices.join("', '")}'.`];
}

function expectations(): Expectation[] {
  return [
    ['id', isName, "Give it a non-empty string, such as 'save-draft'."],
    [
      'events',
      (value) => isNames(value) && value.length > 0,
      "List at least one event name, such as ['draft:changed'].",
    ],
    ['handler', (value) => typeof value === 'function', 'Pass a function.'],
    ['required', (value) => value == null || isNames(value), 'Pass an array of condition names.'],
    optional('conditions', 'object', 'Pass an object of initial values.'),
    oneOf('schedule', 'microtask', 'sync'),
    oneOf('concurrency', 'take-latest', 'take-every', 'take-first', 'exhaust', 'queue', 'sync'),
    optional('concurrencyKey', 'function', 'Pass a function from the event to its key.'),
    optional('scope', 'string', "Pass a scope id, such as 'chat'."),
    optional('background', 'boolean', 'Pass true or false.'),
  ];
}

/** Throws for the first field of a trigger's config that is wrong. */
export function checkConfig(config: unknown): void {
  if (!config || typeof config !== 'object') {
    throw invalid('trigger config', config, 'Pass an object with id, events and handler.');
  }
  const fields = config as Record<string, unknown>;
  const owner = isName(fields['id']) ? `trigger "${fields['id'] as string}"` : 'a trigger';
  for (const [field, holds, fix] of expectations()) {
    if (!holds(fields[field])) throw invalid(`"${field}" of ${owner}`, fields[field], fix);
  }
}

/** Throws unless `trigger` is a definition or a handle. */
export function checkTrigger(trigger: unknown): void {
  const given = trigger as { definition?: unknown } | null | undefined;
  const definition = given?.definition ?? given;
  if (definition && Object.isFrozen(definition) && Object.hasOwn(definition, 'handler')) return;
  throw invalid(
    'trigger',
    trigger,
    'Pass what createTrigger() returned. If it is undefined, look for a circular import.',
  );
}
