import { createInspector, createRuntime, defineEvent, defineTrigger } from 'ngx-triggery/core';
import { explain, runToTest } from 'ngx-triggery/devtools';
import { createTestRuntime } from 'ngx-triggery/testing';
import { useMode } from '../../core/spec/modes';
import { never, rule, setUp } from './rules';

describe('explain', () => {
  it('tells of the oldest runs in flight, whichever scope instance has them', () => {
    const { runtime, said } = setUp({ scope: 'chat', concurrency: 'take-every', handler: never });
    const [first, second] = [runtime.createScope('chat'), runtime.createScope('chat')];
    for (const chat of [first, second, second, first]) void chat.fireSync('message:new');
    expect(said().match(/^run-\d/gm)).toEqual(['run-1', 'run-2', 'run-3']);
  });

  it.each([
    ['defineTrigger', true],
    ['the schema form', false],
  ])('advises to catch at the call in either form: %s', async (_, isDefined) => {
    const fail = () => Promise.reject(new Error('offline'));
    const runtime = createTestRuntime();
    if (isDefined) {
      const events = [defineEvent('message:new')];
      runtime.addTrigger(
        defineTrigger({
          id: 'inbox',
          events,
          concurrency: 'queue',
          actions: { fail },
          handler: (run) => run.actions.fail(),
        }),
      );
    } else {
      runtime.registerAction(rule(), 'show', fail);
    }
    await runtime.fire('message:new');
    expect(explain(runtime, 'inbox')).toContain('where the handler awaits');
  });

  it("doesn't say that a reactor has left when there never was one", async () => {
    const { runtime, said } = setUp();
    await runtime.fire('message:new');
    expect(said()).toContain('nobody performs it');
    expect(said()).not.toContain('had left');
  });
});

describe('explain, in production with the inspector', () => {
  useMode({ ngDevMode: false, env: 'test' });

  it('tells of a run in flight, without its age', () => {
    const runtime = createRuntime({
      inspector: createInspector,
      triggers: [rule({ handler: never })],
    });
    void runtime.fireSync('message:new');
    expect(explain(runtime, 'inbox')).toContain(
      'run-1, for "message:new", waits for its handler to end.',
    );
  });

  it("tells of a run's error, and of a call on a timer", async () => {
    const handler = ({ actions }: any) => {
      actions.defer(60_000).show();
      throw new Error('offline');
    };
    const runtime = createRuntime({ inspector: createInspector, onError() {} });
    runtime.registerAction(rule({ handler }), 'show', () => undefined);
    await runtime.fire('message:new');
    const said = explain(runtime, 'inbox');
    runtime.dispose();
    expect(said).toContain('It failed with Error: offline.');
    expect(said).toContain('It has 1 call still waiting on a timer.');
  });

  it("doesn't say that an event never fired, which it can't know", async () => {
    const runtime = createRuntime({ inspector: createInspector });
    await runtime.fire('message:new');
    expect(explain(runtime, runtime.addTrigger(rule())).split('\n').slice(1)).toEqual([
      'It has had no run. Check that "message:new" is fired.',
    ]);
  });
});

describe('runToTest', () => {
  it.each([
    ['another runtime', undefined],
    ['a runtime that has no inspector', false as const],
  ])("refuses a snapshot that %s didn't record", async (_, inspector) => {
    const { runtime } = setUp();
    await runtime.fire('message:new');
    expect(() => runToTest(createRuntime({ inspector }), runtime.inspect())).toThrow(
      "weren't recorded by this runtime",
    );
  });

  it('writes a test for a trigger that has left since', async () => {
    const { runtime, handle } = setUp();
    await runtime.fire('message:new', 7);
    const run = runtime.inspect();
    handle.dispose();
    expect(runToTest(runtime, run)).toContain("runtime.fire('message:new', 7)");
  });
});
