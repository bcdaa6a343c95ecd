import fc from 'fast-check';
import type { Concurrency } from 'ngx-triggery/core';

/** The `timeout` of a rule that has one, and of a wait that has one. */
export const RUN_TIMEOUT = 100;
export const WAIT_TIMEOUT = 45;

export interface Rule {
  concurrency: Concurrency;
  limit: number;
  keyed: boolean;
  timeout: boolean;
}

/** What the handler does with a fire: return, await an action, or wait for an answer with its key. */
export type Plan = 'return' | 'action' | 'wait' | 'wait-with-timeout';

/** `from` is one of two scope instances, or `null` for outside both. */
export type Step =
  | { do: 'fire'; from: number; key: number; plan: Plan; wanted: boolean }
  | { do: 'answer'; from: number | null; key: number }
  | { do: 'stop'; from: number | null }
  | { do: 'cancel'; key: number | undefined }
  | { do: 'settle'; pick: number; fail: boolean }
  | { do: 'advance'; ms: number };

/** What can be seen of one fire's run. */
export interface Seen {
  started: boolean;
  /** `outcome` or `outcome:reason`, once it has ended. */
  ending?: string;
  /** What its wait gave. */
  heard?: 'answer' | 'nothing';
}

const { constant, constantFrom, record } = fc;
const key = fc.nat(1);
const anywhere = fc.option(fc.nat(1));
const weighted = <T>(...choices: [number, fc.Arbitrary<T>][]) =>
  fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));

const rule: fc.Arbitrary<Rule> = record({
  concurrency: constantFrom(
    'take-latest',
    'take-every',
    'exhaust',
    'queue',
    'queue',
    'keep-latest',
    'share',
  ),
  limit: constantFrom(1, 2, 3),
  keyed: fc.boolean(),
  timeout: fc.boolean(),
}).map((drawn) => (drawn.concurrency === 'queue' ? drawn : { ...drawn, limit: 1 }));

const plan = constantFrom<Plan[]>('return', 'action', 'action', 'wait', 'wait-with-timeout');
const step = weighted<Step>(
  [
    10,
    record({
      do: constant('fire'),
      from: constantFrom(0, 0, 1),
      key,
      plan,
      wanted: constantFrom(true, true, true, false),
    }),
  ],
  [4, record({ do: constant('settle'), pick: fc.nat(5), fail: constantFrom(false, false, true) })],
  [2, record({ do: constant('answer'), from: anywhere, key })],
  [3, record({ do: constant('advance'), ms: constantFrom(20, 60) })],
  [1, record({ do: constant('stop'), from: anywhere })],
  [1, record({ do: constant('cancel'), key: fc.option(key, { nil: undefined, freq: 2 }) })],
);

export const story = record({ rule, steps: fc.array(step, { maxLength: 30, size: 'max' }) });
