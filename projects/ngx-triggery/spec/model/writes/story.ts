// A story of writes: some rules with lanes, retries and debounces, and what a user and a server do to them.
import fc from 'fast-check';

export const DEBOUNCE = 100;
export const PAUSE = 50;
export const TIMEOUT = 170;
export const KEYS = ['a', 'b', 'c'];

const often = fc.constantFrom(false, true, true);
const seldom = fc.constantFrom(false, false, false, true);

const rule = fc
  .record({
    isTask: fc.boolean(),
    policy: fc.constantFrom(
      'queue',
      'keep-latest',
      'queue',
      'keep-latest',
      'take-latest',
      'take-every',
    ),
    inLane: often,
    debounces: fc.boolean(),
    attempts: fc.constantFrom(1, 2, 3),
    timesOut: seldom,
    outlivesSession: seldom,
  })
  .map((drawn) => ({ ...drawn, inLane: drawn.inLane && !drawn.policy.startsWith('take') }));

/** Each is taken modulo the number of things that it picks from. */
const index = fc.nat(5);
const key = fc.constantFrom('a', ...KEYS);
const is = <const T>(...names: T[]) => fc.constantFrom(...names);

const call = fc.record({
  do: is('call'),
  rule: index,
  key,
  ends: is('when answered', 'when answered', 'when answered', 'at once', 'failing at once'),
});
const command = <const T>(...names: T[]) =>
  fc.record({ do: is(...names), rule: index, key: fc.option(key, { nil: undefined, freq: 2 }) });
const signOut = fc.record({ do: is('sign out') });

const insideRun = fc.oneof({ arbitrary: call, weight: 8 }, command('cancel'), signOut);

const step = fc.oneof(
  { arbitrary: call, weight: 12 },
  { arbitrary: fc.record({ do: is('answer', 'refuse'), request: index }), weight: 8 },
  { arbitrary: fc.record({ do: is('wait'), ms: is(0, 0, 30, PAUSE, DEBOUNCE, 200) }), weight: 8 },
  { arbitrary: command('retry', 'retry', 'flush', 'flush', 'cancel', 'reset', 'leave'), weight: 7 },
  {
    arbitrary: fc.record({ do: is('run'), steps: fc.array(insideRun, { maxLength: 4 }) }),
    weight: 2,
  },
  fc.oneof(signOut, fc.record({ do: is('hide') })),
);

export const story = fc.record({
  limit: is(Infinity, 1, 2),
  rules: fc.array(rule, { minLength: 1, maxLength: 3 }),
  steps: fc.array(step, { maxLength: 40, size: 'max' }),
});

type Drawn<A> = A extends fc.Arbitrary<infer T> ? T : never;
export type Story = Drawn<typeof story>;
export type RuleSpec = Drawn<typeof rule>;
export type Step = Drawn<typeof step>;
export type CallStep = Drawn<typeof call>;
