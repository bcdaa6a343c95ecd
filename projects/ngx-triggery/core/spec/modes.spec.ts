import {
  abortable,
  createRuntime,
  defineEvent,
  defineTrigger,
  sleep,
  typed,
  waitFor,
  type RuntimeOptions,
} from 'ngx-triggery/core';
import {
  advance,
  forwardLater,
  into,
  message,
  rule,
  stateOf,
  takeWarnings,
  throwing,
} from './harness';
import { MODES, useMode } from './modes';

const go = defineEvent('go');
const answered = defineEvent('answered');

/** Not the test kit's runtime, which has the inspector in every mode. */
function setUp(options?: RuntimeOptions) {
  const errors: Error[] = [];
  return { errors, runtime: createRuntime({ onError: into<any>(errors), ...options }) };
}

function defined(config: object) {
  return defineTrigger({ id: 'job', events: [go], handler() {}, ...config });
}

/** The messages of what a run of this trigger reports. */
async function reportsOf(trigger: ReturnType<typeof defined | typeof rule>, fires = 1) {
  const { runtime, errors } = setUp({ triggers: [trigger], maxQueued: 0 });
  for (let count = 0; count < fires; count++) runtime.fireSync('go');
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
    ['"when"', () => defined({ when: true })],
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
      expect(await reportsOf(defined({ handler }))).toEqual(checks ? [message(what)] : []);
    },
  );

  it.each<[string, string, () => Promise<string[]>]>([
    [
      'Nobody performs the action "save" of trigger "job".',
      'injectAction',
      () =>
        reportsOf(
          defined({ actions: { save: typed() }, handler: ({ actions }: any) => actions.save() }),
        ),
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

  it(`a cycle is reported ${checks ? 'with' : 'without'} advice`, () => {
    const { runtime, errors } = setUp();
    runtime.addTrigger(rule({ handler: () => void runtime.fireSync('go') }));
    runtime.fireSync('go');
    const short = '[ngx-triggery] cascade-cycle: go → [rule] → go → [rule]';
    expect(errors).toMatchObject([{ message: checks ? message('repeat on purpose') : short }]);
  });

  it.each<[string, (inject: () => never) => object]>([
    ['The handler', (inject) => ({ handler: inject })],
    [
      'The action "save"',
      (inject) => ({ actions: { save: inject }, handler: ({ actions }: any) => actions.save() }),
    ],
    [
      'The action "find"',
      (inject) => ({
        actions: { find: abortable(inject) },
        handler: ({ actions }: any) => actions.find(),
      }),
    ],
  ])(`Angular's error for inject() ${checks ? 'is explained' : 'stays'}: %s`, async (who, make) => {
    const reports = await reportsOf(defined(make(throwing(new Error('NG0203')))));
    expect(reports).toEqual([checks ? message(who, 'has no Angular') : 'NG0203']);
  });

  it.each<[string, (runtime: ReturnType<typeof createRuntime>) => unknown]>([
    ['was replaced', (runtime) => [rule(), rule()].map((trigger) => runtime.addTrigger(trigger))],
    [
      'already has an owner',
      (runtime) =>
        [rule()].map((one) => [1, 2].map(() => runtime.registerAction(one, 'out', jest.fn()))),
    ],
    [
      'call was dropped',
      (runtime) => {
        runtime.registerAction(rule({ handler: forwardLater }), 'out', jest.fn());
        runtime.fireSync('go');
        runtime.fireSync('go');
      },
    ],
    [
      '"go" has two definitions',
      (runtime) => {
        runtime.addTrigger(defined({}));
        runtime.fireSync(defineEvent('go'));
      },
    ],
    [
      '"answered" has two definitions',
      (runtime) => {
        runtime.addTrigger(defined({ handler: ({ signal }: any) => waitFor(answered, signal) }));
        runtime.fireSync(go);
        runtime.fireSync(defineEvent('answered'));
      },
    ],
  ])(`there is ${warns ? 'a' : 'no'} warning: %s`, async (warning, act) => {
    act(setUp().runtime);
    await advance(10);
    expect(takeWarnings()).toEqual(warns ? [message(warning)] : []);
  });

  it(`an unknown id gives ${checks ? 'a' : 'no'} warning`, () => {
    setUp().runtime.registerAction('typo', 'out', jest.fn());
    expect(takeWarnings()).toEqual(checks ? [message('"typo"')] : []);
  });

  it('a run that sleeps, waits, queues and defers does the same', async () => {
    const sent: unknown[] = [];
    const { runtime, errors } = setUp();
    runtime.addTrigger(
      defined({
        actions: { log: into(sent) },
        async handler({ actions, signal }: any) {
          await sleep(5, signal);
          await actions.queue.log('queued');
          actions.defer(5).log('deferred');
          actions.log((await waitFor(answered, signal)).name);
        },
      }),
    );
    const outcome = runtime.fire(go);
    await advance(5);
    runtime.fire(answered);
    await advance(5);
    expect(sent).toEqual(['queued', 'answered', 'deferred']);
    expect([await stateOf(outcome), errors]).toEqual(['completed', []]);
  });
});
