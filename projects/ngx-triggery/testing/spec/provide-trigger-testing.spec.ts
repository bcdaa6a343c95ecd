import { ErrorHandler, inject, provideEnvironmentInitializer } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  defineEvent,
  defineTrigger,
  provideTriggers,
  provideTriggery,
  TriggerRuntime,
  withConfig,
  withInspector,
  withMiddleware,
} from 'ngx-triggery';
import { mockAction, provideTriggerTesting, reportedErrors } from 'ngx-triggery/testing';

const failure = new Error('broken');
const failing = defineTrigger({
  id: 'failing',
  events: [defineEvent('fail')],
  handler() {
    throw failure;
  },
});
const ping = defineTrigger({
  id: 'ping',
  events: [defineEvent('ping')],
  actions: { pong: () => undefined },
  handler: ({ actions }) => void actions.pong(),
});

function start(...providers: unknown[]) {
  const handleError = jest.fn();
  TestBed.configureTestingModule({
    providers: [providers, { provide: ErrorHandler, useValue: { handleError } }],
  });
  return { runtime: TestBed.inject(TriggerRuntime), handleError };
}

describe('provideTriggerTesting', () => {
  it('needs no options', async () => {
    const { runtime } = start(provideTriggerTesting());
    const pong = jest.fn();
    mockAction(ping, 'pong', pong);
    expect(await runtime.fire('ping')).toBe('completed');
    expect(pong).toHaveBeenCalledTimes(1);
    expect(runtime.inspectorEnabled).toBe(true);
    expect(reportedErrors()).toEqual([]);
  });

  it('keeps an error and still gives it to the ErrorHandler', async () => {
    const { runtime, handleError } = start(provideTriggerTesting({ triggers: [failing] }));
    expect(await runtime.fire('fail')).toBe('errored');
    expect(reportedErrors()).toEqual([failure]);
    expect(handleError.mock.calls).toEqual([[failure]]);
  });

  it('starts each test with no errors, from one shared provider', async () => {
    const shared = provideTriggerTesting({ triggers: [failing] });
    await start(shared).runtime.fire('fail');
    TestBed.resetTestingModule();
    start(shared);
    expect(reportedErrors()).toEqual([]);
  });

  it('names a bad option', () => {
    expect(() => start(provideTriggerTesting({ maxQueued: -1 }))).toThrow('"maxQueued": -1');
  });

  it('is named by reportedErrors() when it is missing', () => {
    expect(reportedErrors).toThrow(/^\[ngx-triggery\] .*Add provideTriggerTesting\(\)/);
  });
});

describe('reportedErrors, in the afterEach of a describe,', () => {
  afterEach(() => expect(reportedErrors()).toEqual([failure]));

  it("still has the test's errors", async () => {
    await start(provideTriggerTesting({ triggers: [failing] })).runtime.fire('fail');
  });
});

describe.each(['before', 'after'])("provideTriggerTesting %s the app's providers", (order) => {
  const startWith = (app: unknown, kit: unknown) =>
    order === 'before' ? start(kit, app) : start(app, kit);

  it("adds its triggers and middleware to the app's", async () => {
    const [ofApp, ofTest] = [jest.fn(), jest.fn()];
    const { runtime } = startWith(
      [provideTriggery(withMiddleware({ name: 'app', onFire: ofApp })), provideTriggers(ping)],
      provideTriggerTesting({
        triggers: [failing],
        middleware: [{ name: 'test', onFire: ofTest }],
      }),
    );
    expect(await runtime.fire('ping')).toBe('completed');
    expect(await runtime.fire('fail')).toBe('errored');
    expect(ofApp).toHaveBeenCalledTimes(2);
    expect(ofTest).toHaveBeenCalledTimes(2);
  });

  it("keeps the app's settings that the test leaves out", async () => {
    const onError = jest.fn();
    const { runtime, handleError } = startWith(
      provideTriggery(withConfig({ onError, inspector: false })),
      provideTriggerTesting({ triggers: [failing], onError: undefined, inspector: undefined }),
    );
    await runtime.fire('fail');
    expect(onError.mock.calls).toEqual([[failure, expect.objectContaining({ source: 'handler' })]]);
    expect(reportedErrors()).toEqual([failure]);
    expect(handleError).not.toHaveBeenCalled();
    expect(runtime.inspectorEnabled).toBe(false);
  });

  it("outranks the app's settings", async () => {
    const [ofApp, ofTest] = [jest.fn(), jest.fn()];
    const { runtime } = startWith(
      provideTriggery(withConfig({ onError: ofApp, inspectorBufferSize: 9 })),
      provideTriggerTesting({ triggers: [failing], onError: ofTest, inspectorBufferSize: 1 }),
    );
    await runtime.fire('fail');
    await runtime.fire('fail');
    expect(ofTest).toHaveBeenCalledTimes(2);
    expect(ofApp).not.toHaveBeenCalled();
    expect(reportedErrors()).toHaveLength(2);
    expect(runtime.getInspectorBuffer()).toHaveLength(1);
  });

  it("turns off the app's inspector", () => {
    const { runtime } = startWith(
      provideTriggery(withInspector()),
      provideTriggerTesting({ inspector: false }),
    );
    expect(runtime.inspectorEnabled).toBe(false);
  });

  it('keeps an error that is reported during start-up', () => {
    const fail = provideEnvironmentInitializer(() => void inject(TriggerRuntime).fireSync('fail'));
    startWith([provideTriggery(), provideTriggers(failing), fail], provideTriggerTesting());
    expect(reportedErrors()).toEqual([failure]);
  });
});
