import {
  abortable,
  createRuntime,
  defineEvent,
  sleep as sleepUnlessAborted,
  typed,
  waitFor,
  type RuntimeOptions,
} from 'ngx-triggery/core';
import {
  advance,
  forwardLater,
  go,
  into,
  message,
  rule,
  stateOf,
  takeWarnings,
  throwing,
  type Config,
} from './harness';
import { MODES, useMode } from './modes';

const answered = defineEvent('answered');

/** Not the test kit's runtime, which has the inspector in every mode. */
function setUp(options?: RuntimeOptions) {
  const errors: Error[] = [];
  return { errors, runtime: createRuntime({ onError: into<any>(errors), ...options }) };
}

/** The messages of what a run of this trigger reports. */
async function reportsOf(trigger: ReturnType<typeof rule>, fires = 1) {
  const { runtime, errors } = setUp({ triggers: [trigger], maxQueued: 0 });
  for (let count = 0; count < fires; count++) runtime.fireSync(go);
  await advance(10);
  runtime.dispose();
  return errors.map((error) => error.message);
}

describe.each(MODES)('in $mode', ({ checks, warns, ...mode }) => {
  useMode(mode);

  it.each<[string, () => unknown]>([
    ['argument of abortable.*Pass a function', () => abortable('find' as never)],
    ['event name', () => defineEvent(' ')],
    ['event name', () => defineEvent(7 as never)],
    ['"when"', () => rule({ when: true as never })],
    ['"scope"', () => rule({ scope: 7 as never })],
    ['Invalid trigger', () => createRuntime({ triggers: [{ ...rule() }] })],
    ['action "out"', () => createRuntime().registerAction(rule(), 'out', 'save' as never)],
    ['middleware', () => createRuntime({ middleware: [{} as never] })],
    ['"maxQueued"', () => createRuntime({ maxQueued: -1 })],
  ])(`bad input is ${checks ? 'refused' : 'not looked for'}: %s`, (problem, misuse) => {
    if (checks) expect(misuse).toThrow(new RegExp(problem));
    else expect(misuse).not.toThrow();
  });

  it.each<[string, (context: any) => unknown]>([
    ['event fired by', ({ fire }) => fire('answered')],
    ['event for waitFor', ({ signal }) => void waitFor([answered, 'no' as never], signal)],
  ])(
    `bad input in a run is ${checks ? 'reported' : 'not looked for'}: %s`,
    async (what, handler) => {
      expect(await reportsOf(rule({ handler }))).toEqual(checks ? [message(what)] : []);
    },
  );

  it.each<[string, string, () => Promise<string[]>]>([
    [
      'Nobody performs the action "out" of trigger "rule".',
      'injectAction',
      () => reportsOf(rule({ actions: { out: typed() } })),
    ],
    [
      'Invalid delay for actions.defer',
      'from 0',
      () => reportsOf(rule({ handler: ({ actions }) => void actions.defer(-1) })),
    ],
    [
      'queue-full: rule',
      'raise maxQueued',
      () => reportsOf(rule({ concurrency: 'queue', handler: forwardLater }), 2),
    ],
  ])(`"%s" comes ${checks ? 'with' : 'without'} its fix`, async (short, fix, reports) => {
    expect(await reports()).toEqual([checks ? message(fix) : `[ngx-triggery] ${short}`]);
  });

  it(`two triggers of one id are refused ${checks ? 'with' : 'without'} the fix`, () => {
    const { runtime } = setUp({ triggers: [rule()] });
    const fix = '. Give each its own id. To replace one on purpose, use runtime.addTrigger().';
    expect(() => runtime.registerAction(rule({ events: [answered] }), 'out', jest.fn())).toThrow(
      new Error(
        `[ngx-triggery] Two triggers have the id "rule": one for go and one for answered${checks ? fix : ''}`,
      ),
    );
  });

  it(`two events of one name are refused ${checks ? 'with' : 'without'} the fix`, () => {
    const { runtime } = setUp({ triggers: [rule()] });
    const fix = '. Import the one definition in both places, or give each its own name.';
    expect(() => runtime.addTrigger(rule({ id: 'twin', events: [defineEvent('go')] }))).toThrow(
      new Error(
        `[ngx-triggery] Two events are named "go": that of trigger "rule" and that of trigger "twin"${checks ? fix : ''}`,
      ),
    );
  });

  it('a run may tell of its progress, reach for no action, and call after its abort', async () => {
    const sent: unknown[] = [];
    const { runtime, errors } = setUp();
    runtime.addTrigger(
      rule({
        concurrency: 'take-latest',
        actions: { out: into(sent) },
        async handler(context) {
          context.progress(0.5);
          sent.push(Reflect.get(context.actions, 'absent'));
          await forwardLater(context);
        },
      }),
    );
    for (const payload of ['stale', 'fresh']) runtime.fireSync(go, payload);
    await advance(10);
    takeWarnings();
    expect([sent, errors]).toEqual([[undefined, undefined, 'fresh'], []]);
  });

  it('the events$ of a disposed runtime completes', () => {
    const { runtime } = setUp();
    const complete = jest.fn();
    runtime.dispose();
    runtime.events$.subscribe({ complete });
    expect(complete).toHaveBeenCalled();
  });

  it.each<[string, (inject: () => never) => Partial<Config>]>([
    ['The handler', (inject) => ({ handler: inject })],
    ['The action "out"', (inject) => ({ actions: { out: inject } })],
    ['The action "out"', (inject) => ({ actions: { out: abortable<never, unknown>(inject) } })],
  ])(`Angular's error for inject() ${checks ? 'is explained' : 'stays'}: %s`, async (who, make) => {
    const reports = await reportsOf(rule(make(throwing(new Error('NG0203')))));
    expect(reports).toEqual([checks ? message(who, 'has no Angular') : 'NG0203']);
  });

  it(`a second owner gives ${warns ? 'a' : 'no'} warning`, () => {
    const { runtime } = setUp({ triggers: [rule()] });
    runtime.registerAction('rule', 'out', jest.fn());
    runtime.registerAction('rule', 'out', jest.fn());
    expect(takeWarnings()).toEqual(warns ? [message('already has an owner')] : []);
  });

  it(`an unknown id gives ${checks ? 'a' : 'no'} warning`, () => {
    setUp().runtime.registerAction('typo', 'out', jest.fn());
    expect(takeWarnings()).toEqual(checks ? [message('"typo"')] : []);
  });

  it('a run that sleeps, waits and defers does the same', async () => {
    const sent: unknown[] = [];
    const { runtime, errors } = setUp();
    runtime.addTrigger(
      rule({
        actions: { out: into(sent) },
        async handler({ actions, signal }) {
          await sleepUnlessAborted(5, signal);
          await actions.out('awaited');
          actions.defer(5).out('deferred');
          actions.out((await waitFor(answered, signal)).name);
        },
      }),
    );
    const outcome = runtime.fire(go);
    await advance(5);
    runtime.fire(answered);
    await advance(5);
    expect(sent).toEqual(['awaited', 'answered', 'deferred']);
    expect([await stateOf(outcome), errors]).toEqual(['completed', []]);
  });
});
