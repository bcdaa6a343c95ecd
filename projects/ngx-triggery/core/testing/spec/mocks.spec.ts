import { createRuntime, defineEvent, defineTrigger, typed } from 'ngx-triggery/core';
import {
  createFakeScheduler,
  createTestRuntime,
  flushMicrotasks,
  mockAction,
  mockCondition,
} from 'ngx-triggery/core/testing';
import { afterTurns } from './clock';

const ask = defineEvent('ask');

const echoIn = (scope?: string) =>
  defineTrigger({
    id: 'echo',
    events: [ask],
    conditions: { value: typed<string | ((text: string) => string)>() },
    required: ['value'],
    actions: { answer: typed<(value: unknown) => void>() },
    scope,
    handler: ({ conditions, actions }) => actions.answer(conditions.value),
  });
const echo = echoIn();

function setUp(trigger = echo) {
  const runtime = createTestRuntime();
  const answers: unknown[] = [];
  const token = runtime.mockAction(trigger, 'answer', (value) => answers.push(value));
  return { runtime, answers, token };
}

describe('a mock', () => {
  it('adds its trigger, and gives a value', async () => {
    const { runtime, answers } = setUp();
    runtime.mockCondition(echo, 'value', 'a');
    expect(await runtime.fire(ask)).toBe('completed');
    expect(answers).toEqual(['a']);
  });

  it('takes a function with no parameters as a getter, and any other as the value', async () => {
    const { runtime, answers } = setUp();
    const format = (text: string) => text.trim();
    runtime.mockCondition(echo, 'value', () => `read ${answers.length}`);
    await runtime.fire(ask);
    await runtime.fire(ask);
    runtime.mockCondition(echo, 'value', format);
    await runtime.fire(ask);
    expect(answers).toEqual(['read 0', 'read 1', format]);
  });

  it.each([null, undefined])('of %p hides the real value', async (value) => {
    const { runtime } = setUp();
    runtime.registerCondition(echo, 'value', () => 'real');
    runtime.mockCondition(echo, 'value', value);
    expect(await runtime.fire(ask)).toBe('skipped');
  });

  it('gives way to the earlier mock, then the owner, as tokens are unregistered', async () => {
    const { runtime, answers, token } = setUp();
    const owner = jest.fn();
    runtime.registerCondition(echo, 'value', () => 'real');
    runtime.registerAction(echo, 'answer', owner);
    const tokens = ['a', 'b'].map((value) => runtime.mockCondition(echo, 'value', value));
    for (const leaving of [...tokens.reverse(), token]) {
      await runtime.fire(ask);
      leaving.unregister();
    }
    await runtime.fire(ask);
    expect(answers).toEqual(['b', 'a', 'real']);
    expect(owner.mock.calls).toEqual([['real']]);
  });

  it.each(['before', 'after'])(
    'made %s the owners outranks them in every scope instance, with no warning',
    async (order) => {
      const warn = jest.spyOn(console, 'warn');
      const scoped = echoIn('panel');
      const runtime = createRuntime();
      const [mock, owner, watcher] = [jest.fn(), jest.fn(), jest.fn()];
      const addMocks = () => {
        mockCondition(runtime, scoped, 'value', 'mock');
        mockAction(runtime, scoped, 'answer', mock);
      };
      if (order === 'before') addMocks();
      for (const panel of [runtime.createScope('panel'), runtime.createScope('panel')]) {
        panel.registerCondition(scoped, 'value', () => 'real');
        panel.registerAction(scoped, 'answer', owner);
      }
      if (order === 'after') addMocks();
      runtime.actions$(scoped, 'answer').subscribe(watcher);
      await runtime.fire(ask);
      expect(mock.mock.calls).toEqual([['mock'], ['mock']]);
      expect(watcher.mock.calls).toEqual([['mock'], ['mock']]);
      expect(owner).not.toHaveBeenCalled();
      expect(warn).not.toHaveBeenCalled();
    },
  );

  it('stays in its runtime', async () => {
    setUp().runtime.mockCondition(echo, 'value', 'a');
    expect(await setUp().runtime.fire(ask)).toBe('skipped');
  });

  it('takes the id of a trigger that was added', async () => {
    const { runtime, answers } = setUp();
    runtime.mockCondition('echo', 'value', 'by id');
    await runtime.fire(ask);
    expect(answers).toEqual(['by id']);
  });

  it('is checked, by the compiler and when it is made', () => {
    const { runtime } = setUp();
    // @ts-expect-error The value has another type.
    runtime.mockCondition(echo, 'value', 1);
    // @ts-expect-error There is no such action.
    runtime.mockAction(echo, 'reply', jest.fn());
    // @ts-expect-error A reactor is a function.
    expect(() => runtime.mockAction(echo, 'answer', 'text')).toThrow('Invalid action "answer"');
    // @ts-expect-error Only ngx-triggery/testing may leave the runtime out.
    expect(() => mockCondition(echo, 'value', 'a')).toThrow('Invalid runtime');
  });
});

describe('createTestRuntime', () => {
  it("takes createRuntime's options, and keeps the errors that onError gets", async () => {
    const [onError, onFire] = [jest.fn(), jest.fn()];
    const middleware = [{ name: 'spy', onFire }];
    const runtime = createTestRuntime({ triggers: [echo], middleware, onError, inspector: false });
    const [first, second] = [new Error('first'), 'second'];
    runtime.mockCondition('echo', 'value', 'a');
    for (const error of [first, second]) {
      runtime.mockAction(echo, 'answer', () => Promise.reject(error));
      expect(await runtime.fire(ask)).toBe('errored');
    }
    expect(runtime.errors).toEqual([first, second]);
    expect(onError).toHaveBeenLastCalledWith(second, expect.objectContaining({ source: 'action' }));
    expect(onFire).toHaveBeenCalledTimes(2);
    expect(runtime.inspectorEnabled).toBe(false);
    expect(createTestRuntime().errors).toEqual([]);
  });

  it('names an onError that is no function', () => {
    expect(() => createTestRuntime({ onError: 'log' as never })).toThrow('Invalid "onError"');
  });
});

describe('flushMicrotasks', () => {
  const fake = createFakeScheduler();
  afterEach(() => {
    fake.uninstall();
    jest.useRealTimers();
  });

  it.each([
    ['the real clock', () => undefined],
    ['the fake scheduler', fake.install],
    ["Jest's fake timers", () => jest.useFakeTimers()],
  ])('drains 10,000 turns and runs no timer under %s', async (_, install) => {
    install();
    const [microtask, timer] = [jest.fn(), jest.fn()];
    const handle = setTimeout(timer, 0);
    void afterTurns(10_000, microtask);
    await flushMicrotasks();
    clearTimeout(handle);
    expect(microtask).toHaveBeenCalled();
    expect(timer).not.toHaveBeenCalled();
  });

  it('is a method of the test runtime too', async () => {
    const { runtime, answers } = setUp();
    runtime.mockCondition(echo, 'value', 'a');
    runtime.fire(ask);
    await runtime.flushMicrotasks();
    expect(answers).toEqual(['a']);
  });
});
