// What is drawn at random. To add a command, give it a type and a weight here, and a case in `Player.take`.
import fc from 'fast-check';
import type { Concurrency, Schedule } from 'ngx-triggery';

/** In ms: a debounce or a sleep, a rule's `timeout`, and the longest wait for an owner who has left. */
export const DELAY = 10;
export const TIMEOUT = 1000;
export const PATIENCE = 10_000;

export type EventName = 'x' | 'y';
export type Port = 'draft' | 'save';

export interface Rule {
  /** The app provides it, or only routes do, or the app does and it has an instance in each panel. */
  home: 'app' | 'route' | 'panel';
  events: EventName[];
  concurrency: Concurrency;
  limit: number;
  keyed: boolean;
  timeout: boolean;
  background: boolean;
  schedule: Schedule;
  /** Whether `draft` is required, whether `save` has a function of its own, and whether it is abortable. */
  required: boolean;
  declared: boolean;
  abortable: boolean;
}

/** A component or an environment injector. A route is an injector that provides rules. */
export interface PlacePlan {
  kind: 'component' | 'panel component' | 'injector' | 'panel injector' | 'route';
  ports: Port[];
  /** Fired before it registers its ports, after that, and in `ngOnDestroy`. */
  beforePorts: FireCommand[];
  afterPorts: FireCommand[];
  onDestroy: FireCommand[];
}

/** How a handler or an action ends. A promise or an Observable waits for a `settle` command. */
export type Answer = 'return' | 'throw' | 'promise' | 'observable' | 'promised observable';

export interface CallStep {
  do: 'call';
  how: 'await' | 'catch' | 'unawaited' | 'debounce';
  /** What the action does, and how it then ends. */
  inside: Command[];
  answer: Answer;
}

/** A handler may also await a promise that no abort stops, a `sleep`, or a `waitFor`. */
export type Step = CallStep | { do: 'pause' | 'sleep' | 'waitFor' } | Command;

/** What each handler does with one fire. */
export interface RunPlan {
  steps: Step[];
  answer: Exclude<Answer, 'promise' | 'promised observable'>;
  /** Where it calls an action to clean up. */
  cleansUp: 'never' | 'finally' | 'listener';
  onAbort: Command[];
  /** What `onError` does when it is given a failure of this run's work. */
  onError: Command[];
}

/** `by` picks a living place. With `null` the runtime fires, or in a handler the context's `fire`. */
export interface FireCommand {
  do: 'fire';
  event: EventName;
  by: number | null;
  key: number;
  sync: boolean;
  plan: RunPlan;
}

/** `pick`, `parent` and `rule` are indexes into what exists by then, and wrap around. */
export type Command =
  | FireCommand
  | { do: 'create'; parent: number | null; plan: PlacePlan }
  | { do: 'destroy'; pick: number }
  | { do: 'settle'; pick: number; as: 'value' | 'error' | 'empty' }
  | { do: 'cancel'; rule: number; key: number | undefined }
  | { do: 'stop'; by: number | null }
  | { do: 'answer' }
  | { do: 'pagehide' };

export interface Story {
  rules: Rule[];
  /** Commands follow each other in one tick, until time passes. 0 ms lets the microtasks run. */
  script: (Command | { do: 'pass'; ms: number })[];
  /** Whether all work gets to finish before the app is destroyed. */
  finishes: boolean;
}

const { constant, constantFrom, record } = fc;
const weighted = <T>(...choices: [number, fc.Arbitrary<T>][]) =>
  fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const upTo = <T>(maxLength: number, item: fc.Arbitrary<T>) =>
  fc.array(item, { maxLength, size: 'max' });
/** Mostly none. An array shrinks to none too, which a choice between arrays would not. */
const seldom = <T>(item: fc.Arbitrary<T> | undefined): fc.Arbitrary<T[]> =>
  item ? fc.option(upTo(2, item), { freq: 2 }).map((items) => items ?? []) : constant([]);

const rarely = constantFrom(false, false, false, true);
const pick = fc.nat(7);
const key = constantFrom(0, 0, 1);
const by = fc.option(pick, { freq: 4 });

const rule = record<Rule>({
  home: constantFrom('app', 'route', 'panel'),
  events: constantFrom<EventName[][]>(['x'], ['x', 'y'], ['x', 'y'], ['y']),
  concurrency: constantFrom(
    ...(['queue', 'queue', 'queue', 'keep-latest'] as const),
    ...(['take-every', 'take-latest', 'exhaust', 'share'] as const),
  ),
  limit: constantFrom(1, 1, 2),
  keyed: fc.boolean(),
  timeout: rarely,
  background: fc.nat(7).map((drawn) => drawn === 7),
  schedule: rarely.map((isSync) => (isSync ? 'sync' : 'microtask')),
  required: rarely,
  declared: rarely.map((isTyped) => !isTyped),
  abortable: rarely,
}).map((drawn) => ({
  ...drawn,
  limit: drawn.concurrency === 'queue' ? drawn.limit : 1,
  // A run learns its panel from a condition, which a background run loses when the panel leaves.
  background: drawn.background && drawn.home !== 'panel',
}));

function fire(inner: fc.Arbitrary<Command> | undefined) {
  const call = record<CallStep>({
    do: constant('call'),
    how: constantFrom('await', 'await', 'catch', 'unawaited', 'unawaited', 'debounce', 'debounce'),
    inside: seldom(inner),
    answer: constantFrom(
      ...(['return', 'return', 'promise', 'observable', 'observable'] as const),
      ...(['promised observable', 'throw'] as const),
    ),
  });
  const wait = record({ do: constantFrom('pause', 'sleep', 'waitFor') });
  const step = weighted<Step>([6, call], [2, wait], [1, inner ?? call]);
  return record<FireCommand>({
    do: constant('fire'),
    event: constantFrom('x', 'x', 'x', 'y'),
    by,
    key,
    sync: rarely,
    plan: record<RunPlan>({
      steps: upTo(3, step),
      answer: constantFrom('return', 'return', 'return', 'return', 'observable', 'throw'),
      cleansUp: constantFrom('never', 'never', 'finally', 'listener'),
      onAbort: seldom(inner),
      onError: seldom(inner),
    }),
  });
}

const create = record({
  do: constant('create'),
  parent: fc.option(pick, { freq: 3 }),
  plan: record<PlacePlan>({
    kind: constantFrom(
      ...(['component', 'component', 'panel component', 'panel component'] as const),
      ...(['route', 'route', 'injector', 'panel injector'] as const),
    ),
    ports: constantFrom<Port[][]>([], ['draft', 'save'], ['draft', 'save'], ['draft'], ['save']),
    beforePorts: seldom(fire(undefined)).map((fires) => fires.slice(1)),
    afterPorts: seldom(fire(undefined)).map((fires) => fires.slice(1)),
    onDestroy: seldom(fire(undefined)),
  }),
});

/** A command whose handlers, actions and listeners give further commands, `depth` levels down. */
function command(depth: number): fc.Arbitrary<Command> {
  const as = constantFrom('value', 'value', 'value', 'error', 'empty');
  const someKey = fc.option(key, { nil: undefined, freq: 2 });
  return weighted<Command>(
    [16, fire(depth ? command(depth - 1) : undefined)],
    [4, create],
    [5, record({ do: constant('destroy'), pick })],
    [5, record({ do: constant('settle'), pick, as })],
    [1, record({ do: constant('cancel'), rule: pick, key: someKey })],
    [1, record({ do: constant('stop'), by })],
    [1, constant({ do: 'answer' })],
    [1, constant({ do: 'pagehide' })],
  );
}

const pass = record({
  do: constant('pass'),
  ms: constantFrom(0, 0, 0, 0, DELAY / 2, DELAY, TIMEOUT, PATIENCE),
});

/** It starts with a few places, so that most commands meet something. */
export const story: fc.Arbitrary<Story> = record({
  rules: fc.array(rule, { minLength: 1, maxLength: 2 }),
  setUp: upTo(4, create),
  lines: upTo(24, weighted<Story['script'][number]>([5, command(1)], [2, pass])),
  finishes: rarely.map((isCutShort) => !isCutShort),
}).map(({ rules, setUp, lines, finishes }) => ({ rules, script: [...setUp, ...lines], finishes }));
