import { inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import fc from 'fast-check';
import { TriggerRuntime } from 'ngx-triggery';
import {
  abortable,
  backOff,
  createInspector,
  defineEvent,
  defineTrigger,
  retrying,
  sleep,
  typed,
  waitFor,
  type Runtime,
} from 'ngx-triggery/core';
import { runToTest } from 'ngx-triggery/devtools';
import { createTestRuntime, provideTriggerTesting } from 'ngx-triggery/testing';
import { EMPTY } from 'rxjs';
import { runPasted } from './pasted';
import { never, rule } from './rules';

const go = defineEvent('go', typed<unknown>());
const answered = defineEvent('answered', typed<string>());
const done = defineEvent('done', typed<number>());

const job = (config: object) =>
  defineTrigger({ id: 'my-job', events: [go], handler() {}, ...config } as any);
const after = (ms: number, value?: unknown) =>
  new Promise((resolve) => setTimeout(() => resolve(value), ms));
const pass = (ms: number) => jest.advanceTimersByTimeAsync(ms);
const fail = (error: unknown) => () => {
  throw error;
};

function inTestBed(): Runtime {
  TestBed.resetTestingModule();
  TestBed.configureTestingModule({ providers: [provideTriggerTesting({ onError() {} })] });
  return TestBed.inject(TriggerRuntime);
}

type Play = (runtime: Runtime) => unknown;

/** The test of the run `runId`, after a second in which `play` has had its way. */
async function record(runtime: Runtime, trigger: any, play?: Play, runId = 'run-1') {
  jest.useFakeTimers({ doNotFake: ['queueMicrotask', 'nextTick'] });
  try {
    runtime.addTrigger(trigger);
    await (play ? play(runtime) : void runtime.fire(trigger.events[0], 'dune'));
    await pass(1000);
    const run = runtime.getInspectorBuffer().find((snapshot) => snapshot.runId === runId);
    return runToTest(runtime, run);
  } finally {
    jest.useRealTimers();
  }
}

const twice: Play = async (runtime) => {
  void runtime.fire(go, 1);
  await pass(50);
  void runtime.fire(go, 2);
};

const withSpinner = (before: boolean, afterwards: boolean) => ({
  actions: { spin() {}, find: never },
  async handler({ actions }: any) {
    actions.spin(before);
    try {
      await actions.find();
    } finally {
      actions.spin(afterwards);
    }
  },
});

/** Each rule is made twice: as it was, and changed. */
const cases: Record<string, { make: (changed: boolean) => object; play?: Play; runId?: string }> = {
  'conditions and a result that is passed on': {
    make: (changed) => ({
      conditions: { language: () => 'en', user: typed() },
      actions: { find: (query: object) => after(30, [query]), show() {} },
      async handler({ event, conditions: { language, user }, actions }: any) {
        const found = await actions.find({ text: event.payload, language, user });
        actions.show(changed ? [] : found);
      },
    }),
  },
  'a call that the rule gains': {
    make: (changed) => ({
      actions: { show() {} },
      handler: ({ actions }: any) => void (changed && actions.show()),
    }),
  },
  'a sleep': {
    make: (changed) => ({
      actions: { show() {} },
      handler: ({ actions, signal }: any) => sleep(changed ? 20 : 200, signal).then(actions.show),
    }),
  },
  'failures, then a success': {
    make: (changed) => {
      let tries = 0;
      return {
        actions: { send: async () => (++tries < 3 ? Promise.reject(new Error('busy')) : 'sent') },
        handler: ({ actions, signal }: any) =>
          retrying(() => actions.send(), signal, { times: changed ? 2 : 3 }),
      };
    },
  },
  'attempts of a retry, which all fail': {
    make: (changed) => ({
      retry: backOff({ times: changed ? 2 : 3, delay: 50 }),
      conditions: { user: () => 'ada' },
      actions: { send: () => after(10).then(fail(new Error('down'))) },
      handler: ({ conditions, actions }: any) => actions.send(conditions.user),
    }),
  },
  'an attempt that timed out, and one that succeeded': {
    make(changed) {
      let tries = 0;
      return {
        retry: backOff({ times: changed ? 1 : 2, delay: 50 }),
        timeout: 100,
        actions: { send: () => (++tries < 2 ? never() : 'sent') },
        handler: ({ actions }: any) => actions.send(),
      };
    },
  },
  'a run that was cancelled between two attempts': {
    make: (changed) => ({
      retry: backOff({ delay: 200 }),
      cancelOn: [done],
      conditions: { user: () => 'ada' },
      required: ['user'],
      actions: { send: fail(new Error('down')) },
      handler: ({ conditions, actions }: any) => actions.send(changed || conditions.user),
    }),
    async play(runtime) {
      void runtime.fire(go, 1);
      await pass(300);
      void runtime.fire(done, 0);
    },
  },
  'secrets that are passed on': {
    make: (changed) => ({
      actions: { logIn: async () => ({ token: 'abc-123' }), store() {}, load() {} },
      async handler({ event, actions }: any) {
        const { token } = await actions.logIn(changed ? {} : event.payload);
        actions.store(token);
        actions.load({ authorization: `Bearer ${token}` });
      },
    }),
    play: (runtime) => void runtime.fire(go, { email: 'ada@example.com', password: 'hunter2' }),
  },
  'a failure that escapes': {
    make: (changed) => ({
      actions: { save: fail(Object.assign(new RangeError('full'), { code: 507 })) },
      handler: ({ actions }: any) =>
        actions.save().catch((error: any) => (changed || error.code !== 507 ? 0 : fail(error)())),
    }),
  },
  'a condition that throws': {
    make: (changed) => ({
      conditions: { user: fail(new Error('no session')) },
      handler: ({ conditions }: any) => changed || conditions.user,
    }),
  },
  'an action that nobody performs': {
    make: (changed) => ({
      actions: { save: typed() },
      handler: ({ actions }: any) => changed || actions.save(),
    }),
  },
  'a skip by when': { make: (changed) => ({ when: () => changed }) },
  'a missing required condition': {
    make: (changed) => ({ conditions: { user: typed() }, required: changed ? [] : ['user'] }),
  },
  'a debounced call that a later run replaced': {
    make: (changed) => ({
      actions: { save() {}, show() {} },
      handler({ event, actions }: any) {
        actions.debounce(changed ? 100 : 300).save(event.payload);
        actions.show();
      },
    }),
    play: twice,
  },
  'timed and slow calls together': {
    make: (changed) => ({
      actions: { save() {}, slow: () => after(100) },
      handler({ actions }: any) {
        for (const n of [1, 2]) actions.debounce(changed ? 50 : 150).save(n);
        for (const n of [3, 4]) actions.throttle(300).save(n);
        actions.defer(100).slow(5);
        actions.slow(6);
      },
    }),
  },
  'a debounced call that its own direct call replaced, after an await': {
    make: (changed) => ({
      actions: { save() {}, load: () => after(10) },
      async handler({ actions }: any) {
        actions.debounce(300).save('draft');
        await actions.load();
        if (!changed) actions.save('final');
      },
    }),
  },
  'an Observable with no value': {
    make: (changed) => ({
      actions: { save: () => EMPTY },
      handler: ({ actions }: any) => (changed ? actions.save().catch(() => 0) : actions.save()),
    }),
  },
  'a cancelled run with a finally': {
    make: (changed) => ({ ...withSpinner(true, changed), cancelOn: [done] }),
    async play(runtime) {
      void runtime.fire(go, 1);
      await pass(50);
      void runtime.fire(done, 0);
    },
  },
  'a superseded run with a finally': {
    make: (changed) => ({ ...withSpinner(!changed, false), concurrency: 'take-latest' }),
    play: twice,
  },
  'a race': {
    make: (changed) => ({
      actions: { slow: () => after(90, 'slow'), fast: () => after(10, 'fast'), show() {} },
      async handler({ actions }: any) {
        const calls = [actions.slow(), actions.fast()];
        actions.show(await (changed ? calls[0] : Promise.race(calls)));
      },
    }),
  },
  'a superseded run': {
    make: (changed) => ({
      concurrency: 'take-latest',
      actions: { find: abortable(() => after(100)), show() {} },
      async handler({ event, actions }: any) {
        if (changed) actions.show();
        actions.show(await actions.find(event.payload));
      },
    }),
    play: twice,
  },
  'a run that failed, and was then superseded': {
    make: (changed) => ({
      concurrency: 'take-latest',
      conditions: { user: fail(new Error('no session')) },
      actions: { find: never, show() {} },
      async handler({ conditions, actions }: any) {
        if (changed) actions.show();
        await Promise.resolve()
          .then(() => conditions.user)
          .catch(() => actions.find());
        actions.show();
      },
    }),
    play: twice,
  },
  'a run that another shut out': {
    make: (changed) => ({
      concurrency: changed ? 'take-every' : 'exhaust',
      conditions: { user: () => 'ada' },
      required: ['user'],
      actions: { save: () => after(100) },
      handler: ({ actions }: any) => actions.save(),
    }),
    play: twice,
    runId: 'run-2',
  },
  'a timeout': {
    make: (changed) => ({
      timeout: changed ? 200 : 100,
      actions: { save: never },
      handler: ({ actions }: any) => actions.save(),
    }),
  },
  'an answer that it waited for, and a fire of its own': {
    make: (changed) => ({
      actions: { ask() {} },
      async handler({ actions, fire, signal }: any) {
        actions.ask();
        const { payload } = await waitFor(answered, signal);
        fire(done, changed ? 0 : payload.length);
      },
    }),
    async play(runtime) {
      void runtime.fire(go, undefined);
      await pass(400);
      void runtime.fire(answered, 'yes');
    },
  },
};

describe.each([
  ['without Angular', createTestRuntime],
  ['in TestBed', inTestBed],
])('the test of a run %s', (_, start) => {
  it.each(Object.entries(cases))('passes, and fails on a changed rule: %s', async (_, given) => {
    const source = await record(start(), job(given.make(false)), given.play, given.runId);
    expect(source).not.toContain('TODO');
    await runPasted(source, job(given.make(false)));
    await expect(runPasted(source, job(given.make(true)))).rejects.toThrow(/expect\(/);
  });

  it('plays the schema form, and a disabled trigger', async () => {
    const play: Play = (runtime) => {
      runtime.registerAction('inbox', 'show', () => undefined);
      void runtime.fireSync('message:new', 1);
      runtime.getTrigger('inbox')?.disable();
      void runtime.fireSync('message:new', 2);
    };
    const source = await record(start(), rule(), play);
    await runPasted(source, rule());
    await expect(runPasted(source, rule({ handler() {} }))).rejects.toThrow(/expect\(/);
    await runPasted(await record(start(), rule(), play, 'run-2'), rule());
  });
});

it("asserts the run's result in TestBed", async () => {
  const source = await record(inTestBed(), job({ handler: () => 1 }));
  await runPasted(source, job({ handler: () => 1 }));
  await expect(runPasted(source, job({ handler: () => 2 }))).rejects.toThrow(/expect\(/);
});

describe('a value in a test', () => {
  /** The test's source, and the payload that the rule gets from it. */
  async function roundTrip(payload: unknown) {
    let received: unknown;
    const echo = job({
      actions: { show() {} },
      handler({ event, actions }: any) {
        received = event.payload;
        actions.show(received);
      },
    });
    const runtime = createTestRuntime({ triggers: [echo] });
    await runtime.fire(go, payload);
    const source = runToTest(runtime, runtime.inspect());
    received = 'not played';
    await runPasted(source, echo);
    return { source, received: received as any };
  }

  it('comes back as it was, whatever it is', async () => {
    const anything = fc.anything({
      key: fc.oneof(fc.string({ unit: 'binary' }), fc.constant('__proto__')),
      stringUnit: 'binary',
      maxDepth: 3,
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
    });
    const property = fc.asyncProperty(anything, async (value) => {
      const { source, received } = await roundTrip(value);
      expect(fc.stringify(received)).toBe(fc.stringify(value));
      expect(source).not.toContain('TODO');
    });
    await fc.assert(property, { seed: 16, numRuns: 40 });
  });

  it('is code for errors, patterns and addresses', async () => {
    const error = Object.assign(new TypeError('bad', { cause: new Error('worse') }), { code: 4 });
    const { received } = await roundTrip([error, /a\/'b/gi, new URL('https://example.com/a')]);
    expect(received[0]).toBeInstanceOf(TypeError);
    expect(received[0]).toMatchObject({ message: 'bad', code: 4, cause: { message: 'worse' } });
    expect(received.slice(1).map(String)).toEqual(["/a\\/'b/gi", 'https://example.com/a']);
  });

  it('stays text, in a value and in a name', async () => {
    const text = 'it\'s \\ " `${1}` */ \n throw 1; \u2028 throw 2; //';
    expect((await roundTrip({ [text]: text })).received).toEqual({ [text]: text });
    const odd = defineTrigger({
      id: text,
      events: [defineEvent(text, typed<string>())],
      conditions: { [text]: typed() },
      actions: { [text]: () => fail },
      handler: ({ conditions, actions }: any) => void actions[text](conditions[text]),
    });
    await runPasted(await record(createTestRuntime(), odd), odd);
  });

  it("is marked if it can't be written", async () => {
    class Cart {
      items = 2;
    }
    const { source } = await roundTrip([new Cart(), () => 1, document.body, Array(300).fill(0)]);
    expect(source.match(/(?<=TODO: The payload )(?!of).*/g)).toEqual([
      'held an instance of Cart. Only its fields are written.',
      "held [Function], which can't be written.",
      "held [HTMLBodyElement], which can't be written.",
      'was too large: 200 of 300 entries were recorded.',
    ]);
  });
});

describe('runToTest', () => {
  it("gives a skipped test for a run that can't be played alone", async () => {
    const shared = job({ concurrency: 'share', handler: () => after(100) });
    const source = await record(createTestRuntime(), shared, twice, 'run-2');
    expect(source).toMatch(/TODO: The outcome \("shared"\) came from other runs[^]*it\.skip\(/);
  });

  it('gives a skipped test for a run whose timed call found its reactor gone', async () => {
    const deferring = rule({ handler: ({ actions }) => actions.defer(5).show(1) });
    const source = await record(createTestRuntime(), deferring, (runtime) => {
      const owner = runtime.registerAction('inbox', 'show', () => undefined);
      void runtime.fireSync('message:new');
      owner.unregister();
    });
    expect(source).toMatch(/TODO: A timed call's reactor left[^]*it\.skip\(/);
  });

  it('gives a skipped test for an attempt that failed outside any action', async () => {
    const handler = ({ signal }: any) =>
      retrying(fail(new Error('down')), signal, { delay: 1 }).catch(() => 0);
    const source = await record(createTestRuntime(), job({ handler }));
    expect(source).toMatch(/TODO: Attempt 1 failed outside any action.*Error: down[^]*it\.skip\(/);
  });

  it('says that what a handler injects is missing', async () => {
    const source = await record(inTestBed(), job({ handler: () => void inject(TriggerRuntime) }));
    expect(source).toContain('TODO: The handler calls inject().');
  });

  it('refuses what is no run', () => {
    const runtime = createTestRuntime();
    expect(() => runToTest(runtime, runtime.inspect())).toThrow(/Invalid run.*inspect\(\)/);
  });

  it('refuses a run in production, whose values nobody asked for', async () => {
    jest.replaceProperty(globalThis as any, 'ngDevMode', false);
    const runtime = createTestRuntime({ inspector: createInspector });
    await expect(record(runtime, job({}))).rejects.toThrow("run-1 weren't recorded");
  });
});

it('is given a whole run by a subscriber, as that run ends', async () => {
  const failing = job({
    actions: { save: fail(new Error('full')) },
    handler: ({ actions }: any) => actions.save(1),
  });
  const runtime = createTestRuntime({ triggers: [failing] });
  const sources: string[] = [];
  runtime.runs$.subscribe((run) => sources.push(runToTest(runtime, run)));
  await runtime.fire(go, undefined);
  expect(sources).toEqual([runToTest(runtime, runtime.inspect())]);
});
