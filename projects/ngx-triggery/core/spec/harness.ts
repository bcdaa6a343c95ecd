import {
  defineEvent,
  defineTrigger,
  typed,
  type Abortable,
  type Concurrency,
  type EventDefinition,
  type Schedule,
  type TriggerContext,
  type Typed,
} from 'ngx-triggery/core';
import { createTestRuntime } from 'ngx-triggery/core/testing';
import { setImmediate } from 'node:timers';
import { Observable, Subject } from 'rxjs';

export const go = defineEvent('go', typed<unknown>());
export const next = defineEvent('next', typed<unknown>());

/** Nobody gives these conditions, and these actions do nothing, until a test says otherwise. */
const ports = {
  conditions: { user: typed<unknown>(), flag: typed<unknown>() },
  actions: { out: ignore, extra: ignore },
};

type Ports = typeof ports;
type AnyEvent = EventDefinition<unknown>;
type Action = (payload: unknown) => unknown;

export type Context = TriggerContext<AnyEvent, Ports['conditions'], Ports['actions']>;

export interface Config {
  id: string;
  events: AnyEvent[];
  cancelOn: AnyEvent[];
  conditions: Partial<Record<'user' | 'flag', () => unknown>>;
  required: ('user' | 'flag')[];
  actions: Partial<Record<'out' | 'extra', Action | Abortable<Action> | Typed<Action>>>;
  when: (context: Pick<Context, 'event' | 'conditions'>) => boolean;
  concurrency: Concurrency;
  concurrencyKey: (event: Context['event']) => string | number;
  limit: number;
  timeout: number;
  schedule: Schedule;
  scope: string;
  background: boolean;
  handler: (context: Context) => unknown;
}

export type Options = Parameters<typeof createTestRuntime>[0];
export type Runtime = ReturnType<typeof createTestRuntime>;

const runtimes = new Map<Runtime, { errorsTaken: number }>();
let warnings: string[] = [];

beforeEach(() => {
  jest.useFakeTimers();
  jest.spyOn(console, 'warn').mockImplementation((...parts) => warnings.push(parts.join(' ')));
});

// Every test also shows that nothing was reported or warned of beyond what it took and checked.
afterEach(() => {
  const unexpected = { errors: takeErrors(), warnings: takeWarnings() };
  runtimes.clear();
  jest.useRealTimers();
  expect(unexpected).toEqual({ errors: [], warnings: [] });
});

/** What this test's runtimes have reported since the last call. */
export function takeErrors() {
  return [...runtimes].flatMap(([runtime, state]) => {
    const fresh = runtime.errors.slice(state.errorsTaken);
    state.errorsTaken += fresh.length;
    return fresh;
  });
}

/** The dev warnings since the last call. */
export function takeWarnings() {
  const taken = warnings;
  warnings = [];
  return taken;
}

/** Matches a message of the library's own that has all these parts. */
export function message(...parts: string[]) {
  const lookaheads = parts.map((part) => `(?=.*${part})`).join('');
  return expect.stringMatching(new RegExp(`^\\[ngx-triggery\\]${lookaheads}`, 's'));
}

export function libraryError(...parts: string[]) {
  return expect.objectContaining({ message: message(...parts) });
}

export function newRuntime(options?: Options) {
  const runtime = createTestRuntime(options);
  runtimes.set(runtime, { errorsTaken: 0 });
  return runtime;
}

/** A trigger named `rule` that passes the payload of `go` to `out`, unless told otherwise. */
export function rule(config: Partial<Config> = {}) {
  return defineTrigger<AnyEvent, unknown, Ports['conditions'], Ports['actions'], 'user' | 'flag'>({
    id: 'rule',
    events: [go],
    handler: forward,
    ...config,
    conditions: { ...ports.conditions, ...config.conditions } as Ports['conditions'],
    actions: { ...ports.actions, ...config.actions } as Ports['actions'],
  });
}

/** A runtime with one rule, for which nothing is registered yet. */
export function bare(config: Partial<Config> = {}, options?: Options) {
  const runtime = newRuntime(options);
  const trigger = rule(config);
  return { runtime, trigger, handle: runtime.addTrigger(trigger) };
}

/** A runtime with one rule, whose `out` has an owner that collects payloads in `sent`. */
export function wired(config: Partial<Config> = {}, options?: Options) {
  const parts = bare(config, options);
  const sent: unknown[] = [];
  const owner = parts.runtime.registerAction(parts.trigger, 'out', into(sent), {
    scope: config.scope,
  });
  return { ...parts, sent, owner };
}

export function forward({ event, actions }: Context) {
  actions.out(event.payload);
}

/** Forwards the payload after 10 ms. */
export async function forwardLater(context: Context) {
  await sleep(10);
  forward(context);
}

/** Forwards the payload at once, and stays in flight for 10 ms. */
export async function forwardAndStay(context: Context) {
  forward(context);
  await sleep(10);
}

function ignore(payload: unknown): unknown {
  return void payload;
}

export function into<T>(list: T[]) {
  return (value: T) => void list.push(value);
}

export function throwing(error: unknown) {
  return (): never => {
    throw error;
  };
}

export function thrownBy(work: () => unknown) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}

export function sleep(ms: number) {
  return new Promise<void>((resolve) => setTimeout(resolve, ms));
}

/** Lets all microtasks run, however many or few, and moves no clock. */
export function drain() {
  return new Promise<void>((resolve) => setImmediate(resolve));
}

/** Moves the clock, and drains microtasks on both sides of it. */
export async function advance(ms: number) {
  await drain();
  jest.advanceTimersByTime(ms);
  await drain();
}

/** What a promise has resolved to once microtasks drain, or `'pending'`. It never hangs a test. */
export async function stateOf<T>(promise: PromiseLike<T>) {
  let state: T | 'pending' = 'pending';
  promise.then((value) => (state = value));
  await drain();
  return state as T | 'pending';
}

/** Each snapshot so far, oldest first, as `outcome` or `outcome:reason`. */
export function history(runtime: Pick<Runtime, 'getInspectorBuffer'>) {
  return runtime
    .getInspectorBuffer()
    .map(({ outcome, reason }) => (reason ? `${outcome}:${reason}` : outcome))
    .reverse();
}

/** Stands for an HTTP client: each subscription is a request that the test answers. */
export function fakeServer() {
  const requests = new Map<unknown, Subject<unknown>>();
  return {
    request: (name: unknown) =>
      new Observable<unknown>((subscriber) => {
        const response = new Subject<unknown>();
        requests.set(name, response);
        return response.subscribe(subscriber);
      }),
    open: () => [...requests].filter(([, response]) => response.observed).map(([name]) => name),
    async answer(name: unknown, value?: unknown) {
      requests.get(name)!.next(value);
      requests.get(name)!.complete();
      await drain();
    },
  };
}
