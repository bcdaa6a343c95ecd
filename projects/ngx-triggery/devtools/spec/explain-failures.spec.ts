import { backOff, retrying, sleep } from 'ngx-triggery/core';
import { createFakeScheduler } from 'ngx-triggery/testing';
import { never, setUp } from './rules';

/** Fails so many times, each with its number, and then gives 'sent'. */
function failing(times: number) {
  let count = 0;
  return () => (++count > times ? 'sent' : Promise.reject(new Error(`down ${count}`)));
}

describe('explain, of failures inside a run', () => {
  const clock = createFakeScheduler();
  beforeEach(() => clock.install());
  afterEach(() => clock.uninstall());

  function start(config: Parameters<typeof setUp>[0], show: () => unknown = never) {
    const { runtime, handle, said } = setUp(config, { onError() {} });
    runtime.registerAction('inbox', 'show', show);
    runtime.registerAction('inbox', 'log', () => undefined);
    void runtime.fireSync('message:new');
    return { handle, told: () => said().split('\n').slice(1) };
  }

  it('names a failure that the handler caught, in its first sentence', async () => {
    const { told } = start(
      { handler: ({ actions }) => actions.show?.(1).catch(() => 0) },
      failing(1),
    );
    await clock.flushAll();
    expect(told()[0]).toBe(
      'Its last run, for "message:new", completed and called "show", but the action "show" failed with Error: down 1. The handler caught that.',
    );
  });

  it('tells each attempt of retrying, while it pauses and when it has given up', async () => {
    const send = failing(2);
    const { told } = start({
      handler: ({ signal }) =>
        retrying(send, signal, { times: 2, delay: 100 }).catch(() => undefined),
    });
    await clock.advanceAsync(1);
    expect(told().slice(1)).toEqual([
      expect.stringContaining('waits for its next attempt.'),
      'Attempt 1 of run-1 failed with Error: down 1.',
    ]);

    await clock.flushAll();
    expect(told()).toEqual([
      expect.stringContaining('completed, but attempt 2 failed with Error: down 2.'),
      'Attempt 1 failed with Error: down 1.',
      'It began a sleep of 100 ms.',
      'Attempt 2 failed with Error: down 2.',
    ]);
  });

  it.each([
    ['retrying', undefined, 3, 3],
    ['retry', backOff(), 1, 3],
    ['retry around retrying', backOff(), 2, 2],
  ])(
    "doesn't blame a run for what a later attempt of %s made up for",
    async (_, retry, times, count) => {
      const { told } = start(
        {
          retry,
          handler: ({ actions, signal }) => retrying(() => actions.show?.(1), signal, { times }),
        },
        failing(2),
      );
      await clock.flushAll();
      expect(told()[0]).toContain(`completed after ${count} attempts and called "show".`);
    },
  );

  it('counts the attempts of a run that failed', async () => {
    const { told } = start({ retry: backOff() }, failing(3));
    await clock.flushAll();
    expect(told().slice(0, 2)).toEqual([
      'Its last run, for "message:new", ended in an error after 3 attempts.',
      expect.stringContaining('The action "show" failed with Error: down 3.'),
    ]);
  });

  it('knows the last attempt of a long outage', async () => {
    const { told } = start({ retry: backOff({ times: Infinity, delay: 10 }) }, failing(Infinity));
    await clock.advanceAsync(1495);
    expect(told().at(-1)).toBe('Attempt 150 of run-1 failed with Error: down 150.');
  });

  it('names a call that was dropped after an abort, timed or not', async () => {
    const { handle, told } = start({
      async handler({ actions, signal }) {
        await sleep(100, signal).catch(() => undefined);
        void actions.show?.(1);
        actions.debounce(5).log?.(2);
      },
    });
    handle.cancel();
    await clock.flushAll();
    expect(told().slice(1, 3)).toEqual([
      'Its call of "show" came after the abort, and was dropped.',
      'Its call of "log" came after the abort, and was dropped.',
    ]);
  });

  it("doesn't call dropped what a finally got done", async () => {
    const { handle, told } = start({
      async handler({ actions, signal }) {
        try {
          await sleep(100, signal);
        } finally {
          void actions.log?.(1);
        }
      },
    });
    handle.cancel();
    await clock.flushAll();
    expect(told()).toContain('The call of "log" with 1 went out.');
    expect(told().join()).not.toContain('dropped');
  });

  it('offers a fix for a skip by when', () => {
    expect(start({ when: () => false }).told()[0]).toContain('check "when" against the payload');
  });
});
