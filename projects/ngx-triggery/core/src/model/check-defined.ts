// Development only. It checks what `defineTrigger` takes beyond the schema form.
import { checkFields, commonExpectations, optional, type Expectation } from './check-config';
import { isEvent } from './event';
import { isTyped } from './typed';

const EVENTS =
  "List what defineEvent() returned, not a name: defineEvent('books:cleared'). If one is undefined, look for a circular import.";

const isEvents = (value: unknown): value is unknown[] =>
  Array.isArray(value) && value.every(isEvent);
const isPort = (port: unknown): boolean => typeof port === 'function' || isTyped(port);
const isAbortable = (port: unknown): boolean =>
  !!(port as { ɵabortable?: unknown } | null)?.ɵabortable;

export function checkDefinedConfig(config: unknown): void {
  const { concurrency, conditions, actions } = (config ?? {}) as Record<string, unknown>;
  const names = Object.keys(conditions ?? {});
  checkFields(config, [
    ...commonExpectations(),
    ['events', (value) => isEvents(value) && value.length > 0, EVENTS],
    ['cancelOn', (value) => value == null || isEvents(value), EVENTS],
    optional('conditions', 'object', 'Pass an object of getters.'),
    optional('actions', 'object', 'Pass an object of functions.'),
    optional('when', 'function', 'Pass a function that returns true or false.'),
    [
      'required',
      (value) => (value as string[] | undefined)?.every((name) => names.includes(name)) ?? true,
      'List only names that "conditions" has.',
    ],
    [
      'limit',
      (value) =>
        value == null || value === Infinity || (Number.isInteger(value) && (value as number) > 0),
      'Pass a whole number, 1 or more.',
    ],
    ['limit', (value) => value == null || concurrency === 'queue', "Add concurrency: 'queue'."],
    [
      'timeout',
      (value) => value == null || (typeof value === 'number' && value >= 0 && value < 2 ** 31),
      'Pass a number of ms from 0 to 2147483647.',
    ],
    ...names.map((name): Expectation => [
      `conditions.${name}`,
      isPort,
      'Pass a getter such as () => value, or typed<T>() for one that injectCondition() gives.',
    ]),
    ...Object.keys(actions ?? {}).flatMap(actionExpectations),
  ]);
}

function actionExpectations(name: string): Expectation[] {
  const field = `actions.${name}`;
  return [
    [
      field,
      () => !/^(debounce|throttle|defer|queue)$/.test(name),
      'That name makes timed calls. Choose another.',
    ],
    [
      field,
      (port) => isPort(port) || isAbortable(port),
      'Pass a function, abortable(fn), or typed<(payload: P) => R>() for one that injectAction() gives.',
    ],
    [
      field,
      (port) => typeof port !== 'function' || port.length < 2,
      'An action takes one argument. Put several values in an object, and for a signal use abortable().',
    ],
  ];
}
