import { createRuntime } from 'ngx-triggery/core';
import { map } from 'rxjs';
import {
  advance,
  bare,
  drain,
  forwardAndStay,
  go,
  history,
  rule,
  sleep,
  stateOf,
  takeErrors,
  throwing,
  wired,
  type Config,
  type Context,
  type Options,
} from './harness';

const broken = new Error('broken');

describe('a failure', () => {
  it('goes to onError with its trigger, run, event and action', () => {
    const onError = jest.fn();
    const runtime = createRuntime({ onError });
    runtime.registerAction(rule(), 'out', throwing(broken));
    runtime.fireSync(go);
    const { runId } = runtime.inspect()!;
    expect(onError.mock.calls).toMatchObject([
      [broken, { source: 'action', triggerId: 'rule', runId, eventName: 'go', actionName: 'out' }],
    ]);
  });

  it.each<[string, Partial<Config>, Options]>([
    ['handler', { handler: throwing(broken) }, {}],
    ['handler', { concurrencyKey: throwing(broken) }, {}],
    ['condition', { required: ['user'] }, {}],
    ['middleware', {}, { middleware: [{ name: 'bad', onBeforeMatch: throwing(broken) }] }],
  ])('of a %s says so, and makes the run errored', (source, config, options) => {
    const onError = jest.fn();
    const runtime = createRuntime({ ...options, onError });
    runtime.registerCondition(rule(config), 'user', throwing(broken));
    runtime.fireSync(go);
    const { runId, outcome } = runtime.inspect()!;
    expect(outcome).toBe('errored');
    expect(onError.mock.calls).toHaveLength(1);
    expect(Object.entries(onError.mock.calls[0][1]).sort()).toEqual(
      Object.entries({ source, triggerId: 'rule', runId, eventName: 'go' }).sort(),
    );
  });

  it('of a queue or an async getter says so', async () => {
    const sources: string[] = [];
    const runtime = createRuntime({
      maxQueued: 0,
      onError: (_, { source }) => sources.push(source),
    });
    const stuck = rule({ concurrency: 'queue', required: ['user'], handler: () => sleep(10) });
    runtime.registerCondition(stuck, 'user', () => Promise.reject(broken));
    runtime.fireSync(go);
    runtime.fireSync(go);
    await drain();
    expect(sources).toEqual(['queue', 'condition']);
  });

  it('outside a run says where it came from, and stops nothing', () => {
    const onError = jest.fn();
    const middleware = [{ name: 'bad', onFire: throwing(broken) }];
    const runtime = createRuntime({ middleware, onError, triggers: [rule()] });
    runtime.runs$.subscribe(throwing(broken));
    runtime.fireSync(go);
    expect(history(runtime)).toEqual(['completed']);
    expect(onError.mock.calls).toEqual([
      [broken, { source: 'middleware', eventName: 'go' }],
      [broken, { source: 'subscriber' }],
    ]);
  });

  it('of an actions$ subscriber is its own, and not one of the action', () => {
    const onError = jest.fn();
    const { runtime, trigger, sent } = wired({}, { onError });
    runtime.actions$(trigger, 'out').subscribe(throwing(broken));
    runtime.fireSync(go, 1);
    expect([sent, history(runtime), takeErrors()]).toEqual([[1], ['completed'], [broken]]);
    expect(onError.mock.calls).toMatchObject([[broken, { source: 'subscriber' }]]);
  });

  it('in a pipe goes to the error callback of its subscriber, and is reported if that throws', () => {
    const { runtime } = bare();
    const caught = jest.fn();
    const failing$ = runtime.events$.pipe(map(throwing(broken)));
    failing$.subscribe({ error: caught });
    failing$.subscribe({ error: throwing('in the callback') });
    runtime.fireSync(go);
    expect(caught.mock.calls).toEqual([[broken]]);
    expect(takeErrors()).toEqual(['in the callback']);
  });

  it('is logged once when onError rethrows it, and beside another that it throws', () => {
    const log = jest.spyOn(console, 'error').mockImplementation();
    for (const thrown of [broken, 'another']) {
      const triggers = [rule({ handler: throwing(broken) })];
      createRuntime({ triggers, onError: throwing(thrown) }).fireSync(go);
    }
    expect(log.mock.calls).toEqual([[broken], [broken, 'another']]);
  });

  it('is reported however many came before it', () => {
    const { runtime } = bare({ handler: throwing(broken) });
    for (let n = 0; n < 20; n++) runtime.fireSync(go);
    expect(takeErrors()).toHaveLength(20);
  });

  it('makes a run errored even if it is aborted afterwards', () => {
    const { runtime, trigger, handle } = bare({ handler: forwardAndStay });
    runtime.registerAction(trigger, 'out', throwing(broken));
    runtime.fireSync(go);
    handle.dispose();
    expect(runtime.getInspectorBuffer()).toMatchObject([{ outcome: 'errored' }]);
    expect(takeErrors()).toEqual([broken]);
  });

  it('of a getter is thrown at the read', () => {
    const { runtime, trigger, sent } = wired({
      handler: (run) => run.actions.out(run.conditions.user),
    });
    runtime.registerCondition(trigger, 'user', throwing(broken));
    runtime.fireSync(go);
    expect(sent).toHaveLength(0);
    expect(takeErrors()).toEqual([broken]);
  });

  it('goes to console.error by default', () => {
    const log = jest.spyOn(console, 'error').mockImplementation();
    createRuntime({ triggers: [rule({ handler: throwing(broken) })] }).fireSync(go);
    expect(log.mock.calls).toEqual([expect.arrayContaining([broken])]);
  });

  it('is reported each time that one error object is thrown', () => {
    const { runtime, trigger } = bare({
      handler: ({ actions }) => void [actions.out(1), actions.out(2)],
    });
    runtime.registerAction(trigger, 'out', throwing(broken));
    runtime.fireSync(go);
    runtime.fireSync(go);
    expect(takeErrors()).toEqual(Array(4).fill(broken));
  });

  it('of a required getter keeps the handler from running, and aborts nothing', () => {
    const handler = jest.fn(() => sleep(10));
    const { runtime, trigger } = bare({
      concurrency: 'take-latest',
      required: ['user'],
      conditions: { user: () => 1 },
      handler,
    });
    runtime.fireSync(go);
    runtime.registerCondition(trigger, 'user', throwing(broken));
    runtime.fireSync(go);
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
            actions.out([attempt]);
            void conditions.user;
          } catch {
            // The handler carries on without the user.
          }
        }
      },
    });
    runtime.registerCondition(trigger, 'user', getter);
    runtime.fireSync(go);
    expect(getter).toHaveBeenCalledTimes(1);
    expect(takeErrors()).toEqual([broken]);
    expect(history(runtime)).toEqual(['errored']);
  });

  it('of a handler leaves the run in flight until its reactors settle', async () => {
    const { runtime, trigger } = bare({
      handler({ actions }) {
        actions.out(1);
        throw broken;
      },
    });
    runtime.registerAction(trigger, 'out', () => sleep(10));
    const fired = runtime.fire(go);
    expect(await stateOf(fired)).toBe('pending');
    expect(takeErrors()).toEqual([broken]);
    await advance(10);
    expect(await stateOf(fired)).toBe('errored');
  });
});

describe('an aborted run that throws', () => {
  const abortError = Object.assign(new Error('The request was aborted'), { name: 'AbortError' });

  async function failAfterAbort(fail: (context: Context) => unknown) {
    const { runtime, handle } = bare({ handler: (run) => sleep(10).then(() => void fail(run)) });
    runtime.fireSync(go);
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
    runtime.fireSync(go);
    handle.dispose();
    await advance(10);
    expect(takeErrors()).toEqual(reported);
  });

  it('differs from a live run, whose AbortError is a failure', async () => {
    const { runtime } = bare({ handler: () => Promise.reject(abortError) });
    expect(await stateOf(runtime.fire(go))).toBe('errored');
    expect(takeErrors()).toEqual([abortError]);
  });
});
