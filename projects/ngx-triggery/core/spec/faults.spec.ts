import { abortable, createRuntime } from 'ngx-triggery/core';
import {
  defer,
  finalize,
  map,
  NEVER,
  Observable,
  of,
  switchMap,
  take,
  throwError,
  timer,
} from 'rxjs';
import {
  advance,
  forward,
  go,
  into,
  rule,
  stateOf,
  type Config,
  type Context,
  type Options,
} from './harness';
import { escapesFrom } from './unhandled';

type Fault = () => any;
type Engine = ReturnType<typeof createRuntime>;

/** A place where the engine calls user code, and how to make it call `fault` there. */
interface Site {
  config?: Partial<Config>;
  options?: Options;
  prepare?(runtime: Engine): unknown;
  afterFire?(runtime: Engine): unknown;
}

const owner = (fault: Fault): Site => ({
  prepare: (runtime) => runtime.registerAction('rule', 'extra', fault),
});
const abortableOwner = (fault: Fault): Site => ({
  prepare: (runtime) => runtime.registerAction('rule', 'extra', abortable(fault)),
});
const calling = (call: (actions: Context['actions']) => unknown): Site => ({
  config: { handler: ({ actions }) => void call(actions) },
});
const direct = calling((actions) => actions.extra(1));
const getter = (fault: Fault, config: Partial<Config>): Site => ({
  config,
  prepare: (runtime) => runtime.registerCondition('rule', 'user', fault),
});
const hook = (name: string, fault: Fault): Site => ({
  options: { middleware: [{ name: 'faulty', [name]: fault }] },
});
const superseded: Site = { afterFire: (runtime) => runtime.fireSync(go) };

/** Here the engine looks at what the code returns, so it can fail later too. */
const asyncSites: Record<string, (fault: Fault) => Site> = {
  handler: (fault) => ({ config: { handler: fault } }),
  'sync-scheduled handler': (fault) => ({ config: { handler: fault, schedule: 'sync' } }),
  'queued handler': (fault) => ({ config: { handler: fault, concurrency: 'queue' } }),
  owner: (fault) => ({ ...direct, ...owner(fault) }),
  'abortable owner': (fault) => ({ ...direct, ...abortableOwner(fault) }),
  'awaited owner': (fault) => ({
    config: { handler: async ({ actions }) => void (await actions.extra(1)) },
    ...owner(fault),
  }),
  'declared action': (fault) => ({ config: { ...direct.config, actions: { extra: fault } } }),
  'debounced owner': (fault) => ({ ...calling((a) => a.debounce(1).extra(1)), ...owner(fault) }),
  'throttled owner': (fault) => ({ ...calling((a) => a.throttle(1).extra(1)), ...owner(fault) }),
  'deferred owner': (fault) => ({ ...calling((a) => a.defer(1).extra(1)), ...owner(fault) }),
};

/** Here an `async` function fits the type, so its rejection must be caught. */
const callbackSites: Record<string, (fault: Fault) => Site> = {
  onFire: (fault) => hook('onFire', fault),
  onBeforeMatch: (fault) => hook('onBeforeMatch', fault),
  onSkip: (fault) => ({ ...hook('onSkip', fault), config: { required: ['user'] } }),
  onActionStart: (fault) => ({ ...hook('onActionStart', fault), ...direct, ...owner(() => 1) }),
  onActionEnd: (fault) => ({ ...hook('onActionEnd', fault), ...direct, ...owner(() => 1) }),
  'required getter': (fault) => getter(fault, { required: ['user'] }),
  'events$ subscriber': (fault) => ({ prepare: (runtime) => runtime.events$.subscribe(fault) }),
  'runs$ subscriber': (fault) => ({ prepare: (runtime) => runtime.runs$.subscribe(fault) }),
  'piped events$ subscriber': (fault) => ({
    prepare: (runtime) => runtime.events$.pipe(take(1)).subscribe({ next: fault }),
  }),
  'actions$ subscriber': (fault) => ({
    ...direct,
    prepare: (runtime) => runtime.actions$('rule', 'extra').subscribe(fault),
  }),
  'subscriber told of completion': (fault) => ({
    prepare: (runtime) => runtime.events$.subscribe({ complete: fault }),
  }),
};

const syncSites: Record<string, (fault: Fault) => Site> = {
  getter: (fault) => getter(fault, { handler: ({ conditions }) => void conditions.user }),
  'operator on events$': (fault) => ({
    prepare: (runtime) => runtime.events$.pipe(map(fault)).subscribe(),
  }),
  'callback on the result of an action': (fault) => ({
    ...calling((actions) =>
      actions
        .extra(1)
        .then(() => 1)
        .then(fault),
    ),
    ...owner(() => 1),
  }),
  'check test': (fault) => ({
    config: { conditions: { user: () => 1 }, handler: ({ check }) => void check.is('user', fault) },
  }),
  when: (fault) => ({ config: { when: () => fault() ?? true } }),
  concurrencyKey: (fault) => ({ config: { concurrencyKey: () => fault() ?? 1 } }),
  'then of a result': (fault) => ({
    config: { handler: () => ({ then: (done: Fault) => (fault(), done()) }) },
  }),
  'then getter of a result': (fault) => ({
    ...direct,
    ...owner(() => Object.defineProperty({}, 'then', { get: fault })),
  }),
  'subscribe of a result': (fault) => ({ config: { handler: () => defer(() => of(fault())) } }),
  'teardown of a handler': (fault) => ({
    config: { handler: () => new Observable(() => fault) },
    ...superseded,
  }),
  'teardown of an owner': (fault) => ({
    ...direct,
    ...owner(() => NEVER.pipe(finalize(fault))),
    ...superseded,
  }),
  'teardown of an Observable that ends at once': (fault) => ({
    config: { handler: () => new Observable((subscriber) => (subscriber.complete(), fault)) },
  }),
  'teardown after completion': (fault) => ({
    config: { handler: () => timer(1).pipe(finalize(fault)) },
  }),
};

const ways: Record<string, (error: unknown) => unknown> = {
  throws: (error) => {
    throw error;
  },
  rejects: (error) => Promise.reject(error),
  'errors at once': (error) => throwError(() => error),
  'errors later': (error) => timer(1).pipe(switchMap(() => throwError(() => error))),
};

const cases = [
  [asyncSites, Object.keys(ways)],
  [callbackSites, ['throws', 'rejects']],
  [syncSites, ['throws']],
] as const;

/** Provokes the fault once, beside a healthy trigger, and then fires again. */
async function provoke(siteOf: (fault: Fault) => Site, fail: () => unknown, onError: Fault) {
  let faults = 0;
  const site = siteOf(() => (faults++ ? undefined : fail()));
  const runtime = createRuntime({
    ...site.options,
    triggers: [rule({ concurrency: 'take-latest', ...site.config })],
    onError,
  });
  const healthy: unknown[] = [];
  runtime.registerAction(rule({ id: 'healthy', handler: forward }), 'out', into(healthy));
  site.prepare?.(runtime);

  const escaped = await escapesFrom(async () => {
    runtime.fire(go, 'first');
    await advance(0);
    site.afterFire?.(runtime);
    await advance(10);
    const seen = runtime.getTrigger('rule')!.inspect();
    runtime.fire(go, 'second');
    await advance(10);
    expect(runtime.getTrigger('rule')!.inspect()).not.toBe(seen);
    runtime.dispose();
    jest.runAllTicks();
    expect(await stateOf(runtime.whenIdle())).toBeUndefined();
  });
  expect(escaped).toEqual([]);
  expect(healthy.filter(Boolean)).toEqual(['first', 'second']);
}

describe.each(
  cases.flatMap(([sites, names]) =>
    Object.entries(sites).flatMap(([name, site]) => names.map((way) => [name, way, site] as const)),
  ),
)('when the %s %s', (name, way, site) => {
  it.each([new Error('broken'), undefined])(
    '%p is reported once, and all goes on',
    async (error) => {
      const reported: unknown[] = [];
      await provoke(site, () => ways[way]!(error), into(reported) as Fault);
      // RxJS can't describe an `undefined` from a teardown, and throws a TypeError in its place.
      if (name.startsWith('teardown') && !error) expect(reported).toHaveLength(1);
      else expect(reported).toStrictEqual([error]);
    },
  );
});

describe.each(['throws', 'rejects'])('when onError itself %s', (way) => {
  it.each([new Error('in onError'), undefined])('%p is logged, and all goes on', async (error) => {
    const log = jest.spyOn(console, 'error').mockImplementation();
    const onError = jest.fn(() => ways[way]!(error));
    await provoke(asyncSites['owner']!, () => Promise.reject('broken'), onError);
    expect(onError).toHaveBeenCalledTimes(1);
    expect(log.mock.calls.flat()).toContain(error);
  });
});

describe.each(['throws', 'rejects'])("when a middleware's onError %s", (way) => {
  it('its own error is reported beside that', async () => {
    const reported: unknown[] = [];
    const site = (fault: Fault): Site => ({
      ...hook('onError', fault),
      config: {
        handler: ({ event, actions }) => void (event.payload === 'first' && actions.extra(1)),
      },
      prepare: (runtime) => runtime.registerAction('rule', 'extra', () => Promise.reject('first')),
    });
    await provoke(site, () => ways[way]!('in the hook'), into(reported) as Fault);
    expect(reported).toHaveLength(2);
    expect(reported).toContain('in the hook');
  });
});

describe('the watch for escapes', () => {
  it('sees a real unhandled rejection', async () => {
    expect(await escapesFrom(async () => void Promise.reject('lost'))).toEqual(['lost']);
  });
});
