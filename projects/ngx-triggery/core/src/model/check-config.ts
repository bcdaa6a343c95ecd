import { invalid } from '../util/errors';

/** A field may be a path, such as `actions.save`. */
export type Expectation = readonly [field: string, holds: (value: unknown) => boolean, fix: string];

const isName = (value: unknown): boolean => typeof value === 'string' && value.trim() !== '';
const isNames = (value: unknown): value is string[] => Array.isArray(value) && value.every(isName);

export function optional(field: string, type: string, fix: string): Expectation {
  return [field, (value) => value == null || typeof value === type, fix];
}

function oneOf(field: string, ...choices: string[]): Expectation {
  const holds = (value: unknown): boolean => value == null || choices.includes(value as string);
  return [field, holds, `Use one of '${choices.join("', '")}'.`];
}

/** What both forms of trigger ask of a config. */
export function commonExpectations(): Expectation[] {
  const policies = ['take-latest', 'take-every', 'take-first', 'exhaust', 'queue', 'sync'];
  return [
    ['id', isName, "Give it a non-empty string, such as 'save-draft'."],
    ['handler', (value) => typeof value === 'function', 'Pass a function.'],
    ['required', (value) => value == null || isNames(value), 'Pass an array of condition names.'],
    oneOf('schedule', 'microtask', 'sync'),
    oneOf('concurrency', ...policies, 'keep-latest', 'share'),
    optional('concurrencyKey', 'function', 'Pass a function from the event to its key.'),
    optional('scope', 'string', "Pass a scope id, such as 'chat'."),
    optional('background', 'boolean', 'Pass true or false.'),
  ];
}

/** Throws for the first field of a config in the schema form that is wrong. */
export function checkConfig(config: unknown): void {
  const [id, ...others] = commonExpectations();
  checkFields(config, [
    id as Expectation,
    [
      'events',
      (value) => isNames(value) && value.length > 0,
      "List at least one event name, such as ['draft:changed'].",
    ],
    ...others,
    optional('conditions', 'object', 'Pass an object of initial values.'),
  ]);
}

export function checkFields(config: unknown, expectations: Expectation[]): void {
  if (!config || typeof config !== 'object') {
    throw invalid('trigger config', config, 'Pass an object with id, events and handler.');
  }
  const fields = config as Record<string, Record<string, unknown>>;
  const id: unknown = fields['id'];
  const owner = isName(id) ? `trigger "${id as string}"` : 'a trigger';
  for (const [field, holds, fix] of expectations) {
    const [, group, name] = /^(\w+)\.(.*)$/s.exec(field) ?? [];
    const value = group === undefined ? fields[field] : fields[group]?.[name as string];
    if (!holds(value)) throw invalid(`"${field}" of ${owner}`, value, fix);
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
    'Pass what defineTrigger() or createTrigger() returned. If it is undefined, look for a circular import.',
  );
}
