import fc from 'fast-check';
import type { Concurrency, Schedule } from 'ngx-triggery/core';

/** The delay of every timed call. */
export const DELAY = 10;

export interface Rule {
  events: string[];
  schedule: Schedule;
  concurrency: Concurrency;
  keyed: boolean;
  gated: boolean;
  background: boolean;
}

/** How a handler or a reactor ends. A promise or an Observable waits for a `settle` command. */
export type Ending = 'return' | 'promise' | 'observable' | 'throw' | 'throw-undefined';

/** What the handlers do with one fire. */
export interface Plan {
  first: Step[];
  ending: Ending;
  /** Once the promise has resolved, or when the Observable emits. */
  later: Step[];
  onAbort: Step[];
  /** What `onError` does when it is given this handler's failure. */
  onError: Command[];
}

export interface CallStep {
  do: 'call';
  via: 'direct' | 'await' | 'queue' | 'defer' | 'debounce' | 'flush' | 'throttle' | 'trailing';
  /** What each reactor does with the call, and how it then ends. */
  inside: Command[];
  ending: Ending;
}

export type Step = CallStep | Command;

/** `trigger`, `scope` and `pick` are indexes into what exists by then, and wrap around. */
export type Command =
  | { do: 'fire'; event: string; sync: boolean; key: number; scope: number | null; plan: Plan }
  | { do: 'register'; trigger: number; scope: number | null; role: Role }
  | { do: 'unregister' | 'close'; pick: number }
  | { do: 'open'; id: string; scope: number | null }
  | { do: 'enable' | 'disable' | 'remove'; trigger: number }
  | { do: 'add'; trigger: number; rule: Rule }
  | { do: 'settle'; pick: number; fail: boolean }
  | { do: 'dispose' };

/** Reactors, then conditions by what their getter does. */
export type Role = 'owner' | 'abortable' | 'listener' | 'value' | 'null' | 'broken';

export interface Scenario {
  maxQueued: number;
  /** One scope id for each trigger, `''` for none. */
  scopes: string[];
  /** Commands follow each other in one tick, until a `drain` or an `advance`. */
  script: (Command | { do: 'drain' } | { do: 'advance'; ms: number })[];
  /** Whether all that is pending gets to finish before the runtime is disposed. */
  finish: boolean;
}

const { constant, constantFrom, record } = fc;
const weighted = <T>(...choices: [number, fc.Arbitrary<T>][]) =>
  fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const upTo = <T>(maxLength: number, item: fc.Arbitrary<T>) =>
  fc.array(item, { maxLength, size: 'max' });

const rarely = constantFrom(false, false, false, true);
const trigger = fc.nat(2);
const pick = fc.nat(7);
const scope = fc.option(pick, { freq: 2 });
const ending = constantFrom<Ending[]>(
  ...(['return', 'promise', 'observable'] as const).flatMap((kind) => [kind, kind, kind]),
  'throw',
  'throw-undefined',
);

const rule: fc.Arbitrary<Rule> = record({
  events: constantFrom(['x'], ['x', 'y'], ['y']),
  schedule: constantFrom('microtask', 'microtask', 'sync'),
  concurrency: constantFrom(
    ...(['take-latest', 'queue', 'take-every', 'take-first', 'exhaust', 'sync'] as const),
    ...(['take-latest', 'queue'] as const),
  ),
  keyed: rarely,
  gated: rarely,
  background: rarely,
});

const role = constantFrom<Role[]>(
  ...(['owner', 'owner', 'abortable', 'listener', 'value', 'value', 'null', 'broken'] as const),
);
const register = record({ do: constant('register'), trigger, scope, role });
const open = record({ do: constant('open'), id: constantFrom('p', 'p', 'q'), scope });

/** A command whose user code issues further commands, `depth` levels down. */
function command(depth: number): fc.Arbitrary<Command> {
  const inner = depth ? command(depth - 1) : undefined;
  const none = constant<Command[]>([]);
  const inside = inner ? weighted([2, none], [1, upTo(2, inner)]) : none;
  const via = constantFrom(
    ...([
      'direct',
      'await',
      'queue',
      'defer',
      'debounce',
      'flush',
      'throttle',
      'trailing',
    ] as const),
    ...(['direct', 'direct'] as const),
  );
  const call = record({ do: constant('call'), via, inside, ending });
  const step: fc.Arbitrary<Step> = inner ? weighted<Step>([2, call], [1, inner]) : call;
  const plan = record({
    first: upTo(2, step),
    ending,
    later: upTo(1, step),
    onAbort: upTo(1, step),
    onError: inside,
  });
  const event = constantFrom('x', 'x', 'y');

  return weighted<Command>(
    [40, record({ do: constant('fire'), event, sync: rarely, key: fc.nat(1), scope, plan })],
    [14, record({ do: constant('settle'), pick, fail: rarely })],
    [8, register],
    [5, record({ do: constant('unregister'), pick })],
    [4, open],
    [4, record({ do: constant('close'), pick })],
    [4, record({ do: constantFrom('enable', 'disable'), trigger })],
    [4, record({ do: constant('add'), trigger, rule })],
    [1, record({ do: constant('remove'), trigger })],
    [1, record({ do: constantFrom('dispose', 'enable', 'enable'), trigger })],
  );
}

/** A trigger's first owner leaves and another comes, which is seldom drawn in two steps. */
const handOver = trigger.map((trigger): Command[] => [
  { do: 'unregister', pick: trigger },
  { do: 'register', trigger, scope: null, role: 'owner' },
]);
const advance = record({ do: constant('advance'), ms: constantFrom(DELAY / 2, DELAY, DELAY * 3) });
const line = weighted<Scenario['script']>(
  [16, fc.tuple(command(2))],
  [4, constant([{ do: 'drain' }])],
  [2, fc.tuple(advance)],
  [1, handOver],
);

/** It starts with triggers, their owners and some scopes, so that most commands meet something. */
export const scenario: fc.Arbitrary<Scenario> = record({
  maxQueued: constantFrom(1000, 1000, 2),
  triggers: fc.array(fc.tuple(constantFrom('', '', 'p', 'p', 'q'), rule), {
    minLength: 1,
    maxLength: 3,
  }),
  setUp: upTo(6, weighted<Command>([1, open], [1, register])),
  lines: upTo(30, line),
  finish: fc.boolean(),
}).map(({ maxQueued, triggers, setUp, lines, finish }) => ({
  maxQueued,
  scopes: triggers.map(([id]) => id),
  script: [
    ...triggers.flatMap(([, rule], trigger): Command[] => [
      { do: 'add', trigger, rule },
      { do: 'register', trigger, scope: null, role: 'owner' },
    ]),
    ...setUp,
    ...lines.flat(),
  ],
  finish,
}));
