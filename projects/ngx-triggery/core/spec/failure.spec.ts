import { createRuntime } from 'ngx-triggery/core';
import { throwError } from 'rxjs';
import {
  advance,
  bare,
  Context,
  drain,
  history,
  rule,
  sleep,
  stateOf,
  takeErrors,
  throwing,
  wired,
} from './harness';

const broken = new Error('broken');

describe('a failure', () => {
  it('goes to onError with its trigger, run, event and action', () => {
    const onError = jest.fn();
    const runtime = createRuntime({ onError });
    runtime.registerAction(rule(), 'out', throwing(broken));
    runtime.fireSync('go');
    const { runId } = runtime.inspect()!;
    expect(onError.mock.calls).toMatchObject([
      [broken, { triggerId: 'rule', runId, eventName: 'go', actionName: 'out' }],
    ]);
  });

  it('goes to console.error by default', () => {
    const log = jest.spyOn(console, 'error').mockImplementation();
    createRuntime({ triggers: [rule({ handler: throwing(broken) })] }).fireSync('go');
    expect(log.mock.calls).toEqual([expect.arrayContaining([broken])]);
  });

  it('is reported each time that one error object is thrown', () => {
    const { runtime, trigger } = bare({
      handler: ({ actions }) => void [actions.out?.(1), actions.out?.(2)],
    });
    runtime.registerAction(trigger, 'out', throwing(broken));
    runtime.fireSync('go');
    runtime.fireSync('go');
    expect(takeErrors()).toEqual(Array(4).fill(broken));
  });

  it('of a required getter keeps the handler from running, and aborts nothing', () => {
    const handler = jest.fn(() => sleep(10));
    const { runtime, trigger } = bare({ required: ['user'], conditions: { user: 1 }, handler });
    runtime.fireSync('go');
    runtime.registerCondition(trigger, 'user', throwing(broken));
    runtime.fireSync('go');
    expect(handler).toHaveBeenCalledTimes(1);
    expect(history(runtime)).toEqual(['errored']);
    expect(takeErrors()).toEqual([broken]);
  });

  it('of a getter is reported once, though the handler catches it and reads again', () => {
    const getter = jest.fn(throwing(broken));
    const { runtime, trigger } = bare({
      handler({ conditions, actions }) {
        for (const attempt of [1, 2]) {
          try {
            actions.out?.([attempt]);
            void conditions.user;
          } catch {
            // The handler carries on without the user.
          }
        }
      },
    });
    runtime.registerCondition(trigger, 'user', getter);
    runtime.fireSync('go');
    expect(getter).toHaveBeenCalledTimes(1);
    expect(takeErrors()).toEqual([broken]);
    expect(history(runtime)).toEqual(['errored']);
  });

  it('of a handler leaves the run in flight until its reactors settle', async () => {
    const { runtime, trigger } = bare({
      handler({ actions }) {
        actions.out?.(1);
        throw broken;
      },
    });
    runtime.registerAction(trigger, 'out', () => sleep(10));
    const fired = runtime.fire('go');
    expect(await stateOf(fired)).toBe('pending');
    expect(takeErrors()).toEqual([broken]);
    await advance(10);
    expect(await stateOf(fired)).toBe('errored');
  });
});

describe.each([
  ['throws', throwing(broken)],
  ['rejects', () => Promise.reject(broken)],
  ['returns a failing Observable', () => throwError(() => broken)],
])('an action whose reactor %s', (_, reactor) => {
  async function run(handler: (context: Context) => void | Promise<void>) {
    const { runtime, trigger, sent } = wired({ handler });
    runtime.registerAction(trigger, 'extra', reactor);
    expect(await stateOf(runtime.fire('go'))).toBe('errored');
    return sent;
  }

  it('does not throw at the call', async () => {
    const sent = await run(({ actions }) => {
      actions.extra?.(1);
      actions.out?.('next line');
    });
    expect(sent).toEqual(['next line']);
    expect(takeErrors()).toEqual([broken]);
  });

  it('throws when awaited, and is reported once', async () => {
    const sent = await run(async ({ actions }) => {
      await actions.extra?.(1);
      actions.out?.('next line');
    });
    expect(sent).toEqual([]);
    expect(takeErrors()).toEqual([broken]);
  });

  it.each([
    ['caught', () => undefined, [broken]],
    ['rethrown', throwing(broken), [broken]],
    ['followed by another error', throwing('another'), [broken, 'another']],
  ])('is reported once when it is %s', async (_, afterwards, errors) => {
    const sent = await run(async ({ actions }) => {
      try {
        await actions.extra?.(1);
      } catch (error) {
        actions.out?.(error);
        afterwards();
      }
    });
    expect(sent).toEqual([broken]);
    expect(takeErrors()).toEqual(errors);
  });

  it('is reported once when the handler returns the call', async () => {
    await run(({ actions }) => actions.extra?.(1) as Promise<void>);
    expect(takeErrors()).toEqual([broken]);
  });

  it('still reaches the other reactors, and reports each that fails', async () => {
    const { runtime, trigger } = bare();
    const healthy = jest.fn();
    runtime.registerAction(trigger, 'out', reactor);
    runtime.subscribeAction(trigger, 'out', reactor);
    runtime.subscribeAction(trigger, 'out', healthy);
    runtime.fire('go', 1);
    await drain();
    expect(healthy.mock.calls).toEqual([[1]]);
    expect(takeErrors()).toEqual([broken, broken]);
  });
});

describe('an aborted run that throws', () => {
  const abortError = Object.assign(new Error('The request was aborted'), { name: 'AbortError' });

  async function failAfterAbort(fail: (context: Context) => unknown) {
    const { runtime, handle } = bare({ handler: (run) => sleep(10).then(() => void fail(run)) });
    runtime.fireSync('go');
    handle.dispose();
    await advance(10);
    expect(history(runtime)).toEqual(['aborted:disposed']);
    return takeErrors();
  }

  it('has not failed if that is an AbortError, its own or not', async () => {
    expect(await failAfterAbort(({ signal }) => signal.throwIfAborted())).toEqual([]);
    expect(await failAfterAbort(throwing(abortError))).toEqual([]);
  });

  it.each([broken, undefined, null, 'AbortError'])('is reported if that is %p', async (error) => {
    expect(await failAfterAbort(throwing(error))).toStrictEqual([error]);
  });

  it.each([
    [abortError, []],
    [broken, [broken]],
  ])('treats %p from a reactor it left at work the same way', async (error, reported) => {
    const { runtime, trigger, handle } = bare();
    runtime.registerAction(trigger, 'out', () => sleep(10).then(throwing(error)));
    runtime.fireSync('go');
    handle.dispose();
    await advance(10);
    expect(takeErrors()).toEqual(reported);
  });

  it('differs from a live run, whose AbortError is a failure', async () => {
    const { runtime } = bare({ handler: () => Promise.reject(abortError) });
    expect(await stateOf(runtime.fire('go'))).toBe('errored');
    expect(takeErrors()).toEqual([abortError]);
  });
});
