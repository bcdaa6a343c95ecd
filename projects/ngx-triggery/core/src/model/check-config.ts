// Development only. Production refuses the same configs in `definition.ts`, in fewer words.
import { invalid, isDelay } from '../util/errors';
import { isEvent } from './event';
import { isTyped } from './typed';

type Holds = (value: unknown) => boolean;
/** A field may be a path, such as `actions.save`. */
type Expectation = readonly [field: string, holds: Holds, fix: string];
type Config = Record<string, Record<string, unknown> | undefined>;

const isName: Holds = (value) => typeof value === 'string' && value.trim() !== '';
const isPort: Holds = (port) => typeof port === 'function' || isTyped(port);
const isListOf = (holds: Holds, value: unknown): value is unknown[] =>
  Array.isArray(value) && value.every(holds);

function optional(field: string, type: string, fix: string): Expectation {
  return [field, (value) => value == null || typeof value === type, fix];
}

function oneOf(field: string, ...choices: string[]): Expectation {
  const holds: Holds = (value) => value == null || choices.includes(value as string);
  return [field, holds, `Use one of '${choices.join("', '")}'.`];
}

/**
 * Throws for the first field of a config that is wrong.
 *
 * @param hasSchema Whether its events may be names, and its ports undeclared.
 */
export function checkConfig(config: unknown, hasSchema: boolean): void {
  if (!config || typeof config !== 'object') {
    throw invalid('trigger config', config, 'Pass an object with id, events and handler.');
  }
  const fields = config as Config;
  const id: unknown = fields['id'];
  const owner = isName(id) ? `trigger "${id as string}"` : 'a trigger';
  for (const [field, holds, fix] of expectationsOf(fields, hasSchema)) {
    const [, group, name] = /^(\w+)\.(.*)$/s.exec(field) ?? [];
    const value = group === undefined ? fields[field] : fields[group]?.[name as string];
    if (!holds(value)) throw invalid(`"${field}" of ${owner}`, value, fix);
  }
}

function expectationsOf(config: Config, hasSchema: boolean): Expectation[] {
  const { lane, retry } = config;
  const conditions = Object.keys(config['conditions'] ?? {});
  const policy: unknown = config['concurrency'] ?? (config['background'] ? '' : 'queue');
  const isHeard: Holds = (event) => isEvent(event) || (hasSchema && isName(event));
  const listEvents = hasSchema
    ? "List at least one event name, such as ['draft:changed']."
    : "List what defineEvent() returned, not a name: defineEvent('books:cleared'). If one is undefined, look for a circular import.";
  const isKnown: Holds = (name) => hasSchema || conditions.includes(name as string);
  const isLimit: Holds = (n) => n === Infinity || (Number.isInteger(n) && (n as number) > 0);
  return [
    ['id', isName, "Give it a non-empty string, such as 'save-draft'."],
    ['events', (value) => isListOf(isHeard, value) && value.length > 0, listEvents],
    ['cancelOn', (value) => isListOf(isHeard, value ?? []), listEvents],
    ['handler', (value) => typeof value === 'function', 'Pass a function.'],
    ['required', (value) => isListOf(isName, value ?? []), 'Pass an array of condition names.'],
    oneOf('schedule', 'microtask', 'sync'),
    oneOf('concurrency', 'queue', 'keep-latest', 'take-latest', 'take-every', 'exhaust', 'share'),
    optional('concurrencyKey', 'function', 'Pass a function from the event to its key.'),
    optional('scope', 'string', "Pass a scope id, such as 'chat'."),
    optional('background', 'boolean', 'Pass true or false.'),
    optional('transfer', 'boolean', 'Pass true or false.'),
    optional('outlivesSession', 'boolean', 'Pass true or false.'),
    optional('conditions', 'object', 'Pass an object of getters.'),
    optional('actions', 'object', 'Pass an object of functions.'),
    optional('when', 'function', 'Pass a function that returns true or false.'),
    [
      'required',
      (value) => isListOf(isKnown, value ?? []),
      'List only names that "conditions" has.',
    ],
    ['limit', (value) => isLimit(value ?? 1), 'Pass a whole number, 1 or more.'],
    ['limit', (value) => value == null || policy === 'queue', "Add concurrency: 'queue'."],
    ['limit', (value) => value == null || !lane, 'With a lane, give it to defineLane({ limit }).'],
    ['debounce', (value) => isDelay(value ?? 0), 'Pass a number of ms from 0 to 2147483647.'],
    ['retry', () => !retry || !!retry['ɵdrive'], 'Pass backOff() or untilReachable().'],
    ['lane', () => !lane || !!lane['ɵturnsIn'], 'Pass what defineLane() returned.'],
    [
      'concurrency',
      () => !lane || policy === 'queue' || policy === 'keep-latest',
      "A lane keeps writes in order, so use 'queue' or 'keep-latest'.",
    ],
    [
      'transfer',
      (value) => !value || !config['scope'],
      "The instances of a scope can't be told apart after hydration. Use a concurrencyKey in place of the scope.",
    ],
    ['timeout', (value) => isDelay(value ?? 0), 'Pass a number of ms from 0 to 2147483647.'],
    ...conditions.map((name): Expectation => [
      `conditions.${name}`,
      isPort,
      'Pass a getter such as () => value, or typed<T>() for one that injectCondition() gives.',
    ]),
    ...Object.keys(config['actions'] ?? {}).flatMap(actionExpectations),
  ];
}

function actionExpectations(name: string): Expectation[] {
  const field = `actions.${name}`;
  return [
    [
      field,
      () => !/^(debounce|throttle|defer)$/.test(name),
      'That name makes timed calls. Choose another.',
    ],
    [
      field,
      isPort,
      'Pass a function, abortable(fn), or typed<(payload: P) => R>() for one that injectAction() gives.',
    ],
    [
      field,
      (port) => typeof port !== 'function' || port.length < 2,
      'An action takes one argument. Put several values in an object, and for a signal use abortable().',
    ],
  ];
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
