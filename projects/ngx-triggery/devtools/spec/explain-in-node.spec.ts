// Without Angular nothing sets `ngDevMode`, and that counts as development too.
import { defineEvent, defineTrigger, sleep, typed, waitFor } from 'ngx-triggery/core';
import { explain } from 'ngx-triggery/devtools';
import { createTestRuntime, flushMicrotasks } from 'ngx-triggery/testing';
import { useMode } from '../../core/spec/modes';

const go = defineEvent('go');
const answered = defineEvent('answered');

useMode({ ngDevMode: undefined, env: 'test' });
beforeEach(() => jest.useFakeTimers({ doNotFake: ['queueMicrotask', 'nextTick'] }));
afterEach(() => jest.useRealTimers());

function start(config: object) {
  const trigger = defineTrigger({ id: 'job', events: [go], handler() {}, ...config });
  const runtime = createTestRuntime({ triggers: [trigger] });
  return { runtime, lines: () => explain(runtime, trigger).split('\n').slice(2) };
}

describe('explain, in plain Node', () => {
  it('tells every kind of step', async () => {
    const { runtime, lines } = start({
      actions: { log: () => undefined },
      async handler({ actions, signal }: any) {
        actions.log(1);
        await actions.log(2);
        actions.defer(1).log(3);
        await sleep(5, signal);
        await waitFor(answered, signal);
      },
    });
    void runtime.fire(go);
    await jest.advanceTimersByTimeAsync(5);
    await runtime.fire(answered);
    await flushMicrotasks();
    expect(lines()).toEqual([
      'The call of "log" with 1 went out.',
      'The call of "log" with 2 went out.',
      'The defer(1) call of "log" with 3 went out.',
      'It began a sleep of 5 ms.',
      'It began to wait for the event "answered".',
      'It got the event "answered".',
    ]);
  });

  it('tells of a timed call whose reactor had left', async () => {
    const { runtime, lines } = start({
      actions: { show: typed() },
      handler: ({ actions }: any) => actions.defer(1).show(),
    });
    const owner = runtime.registerAction('job', 'show', () => undefined);
    await runtime.fire(go);
    owner.unregister();
    await jest.advanceTimersByTimeAsync(1);
    expect(lines()).toContain('The defer(1) call of "show" found no reactor when its time came.');
  });

  it("says that a throttle dropped a call, and leaves the window's trailing call waiting", async () => {
    const { runtime, lines } = start({
      actions: { log: () => undefined },
      handler({ actions }: any) {
        actions.throttle(9).log(1);
        actions.throttle(9, { trailing: true }).log(2);
        actions.throttle(9).log(3);
      },
    });
    await runtime.fire(go);
    expect(lines().slice(1, 3)).toEqual([
      'The throttle(9) call of "log" with 2 waits for its time.',
      'The throttle(9) call of "log" with 3 was dropped, as run-1 had just made one.',
    ]);
  });

  it('goes on with timed calls once its story is full', async () => {
    const sent: unknown[] = [];
    const { runtime, lines } = start({
      actions: { log: (n: unknown) => void sent.push(n) },
      handler({ actions }: any) {
        for (let n = 0; n < 100; n++) actions.log(n);
        actions.defer(0).log('deferred');
        actions.debounce(1).log('replaced');
        actions.debounce(1).log('debounced');
      },
    });
    expect(await runtime.fire(go)).toBe('completed');
    await jest.advanceTimersByTimeAsync(1);
    expect(sent.slice(100)).toEqual(['deferred', 'debounced']);
    expect(lines().at(-1)).toMatch(/^It took \d+ more steps/);
  });
});
