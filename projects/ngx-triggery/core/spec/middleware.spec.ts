import { typed } from 'ngx-triggery/core';
import { of } from 'rxjs';
import {
  advance,
  bare,
  drain,
  forwardAndStay,
  go,
  history,
  next,
  rule,
  sleep,
  stateOf,
  takeErrors,
  throwing,
  wired,
  type Config,
} from './harness';

const hooks = [
  'onFire',
  'onBeforeMatch',
  'onSkip',
  'onActionStart',
  'onActionEnd',
  'onError',
  'onCascade',
] as const;

function observed(config: Partial<Config> = {}) {
  const calls: [string, unknown][] = [];
  const spies = hooks.map((hook) => [hook, (info: unknown) => void calls.push([hook, info])]);
  const parts = bare(config, { middleware: [{ name: 'spy', ...Object.fromEntries(spies) }] });
  const seenBy = (hook: (typeof hooks)[number]) =>
    calls.filter(([name]) => name === hook).map(([, info]) => info);
  return { ...parts, calls, seenBy };
}

describe('middleware', () => {
  it('sees a fire, its match and its action, in that order', () => {
    const { runtime, trigger, calls } = observed();
    runtime.registerAction(trigger, 'out', () => (calls.push(['reactor', 0]), 'saved'));
    runtime.fireSync(go, 1);
    const { runId } = runtime.inspect()!;
    const action = { triggerId: 'rule', runId, actionName: 'out', payload: 1 };
    expect(calls).toEqual([
      ['onFire', { eventName: 'go', payload: 1, cascadeDepth: 0 }],
      ['onBeforeMatch', { triggerId: 'rule', eventName: 'go', payload: 1, cascadeDepth: 0 }],
      ['onActionStart', action],
      ['reactor', 0],
      ['onActionEnd', { ...action, durationMs: 0, result: 'saved' }],
    ]);
  });

  it('is called in the order given, as a method, and needs only a name', () => {
    const order: string[] = [];
    class Named {
      constructor(readonly name: string) {}
      onFire() {
        order.push(this.name);
      }
      onActionEnd() {
        order.push(this.name);
      }
    }
    const middleware = [new Named('a'), { name: 'empty' }, new Named('b')];
    wired({}, { middleware }).runtime.fireSync(go);
    expect(order).toEqual(['a', 'b', 'a', 'b']);
  });

  it('sees each fire once, heard or not, and a match for each trigger', () => {
    const { runtime, seenBy } = observed();
    runtime.addTrigger(rule({ id: 'other' }));
    runtime.fireSync(go);
    runtime.fireSync('unheard');
    expect(seenBy('onFire')).toMatchObject([{ eventName: 'go' }, { eventName: 'unheard' }]);
    expect(seenBy('onBeforeMatch')).toMatchObject([{ triggerId: 'rule' }, { triggerId: 'other' }]);
  });

  it('sees the parent of a fire that a run made', () => {
    const { runtime, seenBy } = observed({ handler: () => void runtime.fireSync(next, 2) });
    runtime.addTrigger(rule({ id: 'child', events: [next] }));
    runtime.fireSync(go);
    expect(seenBy('onFire')[1]).toEqual({
      eventName: 'next',
      payload: 2,
      cascadeDepth: 1,
      parentRunId: runtime.getTrigger('rule')!.inspect()!.runId,
      parentTriggerId: 'rule',
    });
    expect(seenBy('onBeforeMatch')[1]).toMatchObject({ triggerId: 'child', cascadeDepth: 1 });
  });

  it('sees each skip with its reason, and no abort as a skip', () => {
    const { runtime, trigger, handle, seenBy } = observed({
      concurrency: 'take-latest',
      required: ['user'],
      handler: forwardAndStay,
    });
    runtime.fireSync(go);
    runtime.registerCondition(trigger, 'user', () => 'ada');
    runtime.fireSync(go);
    runtime.fireSync(go);
    handle.disable();
    runtime.fireSync(go);
    expect(seenBy('onSkip')).toEqual([
      { triggerId: 'rule', eventName: 'go', reason: 'missing-required-condition:user' },
      { triggerId: 'rule', eventName: 'go', reason: 'disabled' },
    ]);
  });

  it('sees the end of an async action when it settles, with its result', async () => {
    const { runtime, trigger, seenBy } = observed();
    runtime.registerAction(trigger, 'out', () => sleep(25).then(() => 'saved'));
    await advance(1000);
    runtime.fire(go);
    await advance(24);
    expect(seenBy('onActionEnd')).toEqual([]);
    await advance(1);
    expect(seenBy('onActionEnd')).toMatchObject([{ durationMs: 25, result: 'saved' }]);
  });

  it('sees the last value of an Observable as the result', async () => {
    const { runtime, trigger, seenBy } = observed();
    runtime.registerAction(trigger, 'out', () => of('sending', 'sent'));
    await runtime.fire(go);
    expect(seenBy('onActionEnd')).toMatchObject([{ result: 'sent' }]);
  });

  it('sees a timed call when it goes out, as one of the run that made it', async () => {
    const { runtime, trigger, seenBy } = observed({
      handler: ({ event, actions }) => void actions.debounce(10).out(event.payload),
    });
    runtime.mockAction(trigger, 'out', jest.fn());
    runtime.fireSync(go, 1);
    runtime.fireSync(go, 2);
    expect(seenBy('onActionStart')).toEqual([]);
    await advance(10);
    expect(seenBy('onActionStart')).toMatchObject([
      { payload: 2, runId: runtime.inspect()!.runId },
    ]);
  });

  it.each([
    ['throws', throwing('broken')],
    ['rejects', () => Promise.reject('broken')],
  ])('sees an error in place of the end of an action that %s', async (_, reactor) => {
    const { runtime, trigger, seenBy } = observed({
      handler: async ({ actions }) => void (await actions.out(1)),
    });
    runtime.registerAction(trigger, 'out', reactor);
    runtime.fire(go);
    await drain();
    const { runId } = runtime.inspect()!;
    expect(seenBy('onError')).toEqual([
      { triggerId: 'rule', runId, actionName: 'out', payload: 1, error: 'broken' },
    ]);
    expect(seenBy('onActionEnd')).toEqual([]);
    expect(takeErrors()).toEqual(['broken']);
  });

  it('is not told of its own errors', () => {
    const onError = jest.fn();
    const middleware = [{ name: 'bad', onBeforeMatch: throwing('broken'), onError }];
    bare({}, { middleware }).runtime.fireSync(go);
    expect(onError).not.toHaveBeenCalled();
    expect(takeErrors()).toEqual(['broken']);
  });

  it('may leave out the hook for failures, and needs no inspector', () => {
    const { runtime, handle } = bare(
      { handler: throwing('broken') },
      { inspector: false, middleware: [{ name: 'empty' }] },
    );
    runtime.fireSync(go);
    expect(takeErrors()).toEqual(['broken']);
    expect(handle.inspect()).toBeUndefined();
  });

  it('sees the error of a timed call that nobody performs any more', async () => {
    const { runtime, trigger, seenBy } = observed({
      actions: { out: typed() },
      handler: ({ actions }) => actions.defer(1).out(1),
    });
    const owner = runtime.registerAction(trigger, 'out', jest.fn());
    runtime.fireSync(go);
    owner.unregister();
    await advance(1);
    const [error] = takeErrors();
    expect(seenBy('onError')).toMatchObject([{ actionName: 'out', payload: 1, error }]);
    expect(seenBy('onActionEnd')).toEqual([]);
  });

  it('sees the error of a handler without an action name', () => {
    const { runtime, seenBy } = observed({ handler: throwing('broken') });
    runtime.fireSync(go, 1);
    expect(seenBy('onError')).toEqual([
      { triggerId: 'rule', runId: runtime.inspect()!.runId, payload: 1, error: 'broken' },
    ]);
    expect(takeErrors()).toEqual(['broken']);
  });
});

describe('onFire', () => {
  it('cancels a fire for all its triggers, each of which records the reason', async () => {
    const onSkip = jest.fn();
    const { runtime, sent } = wired(
      {},
      {
        middleware: [
          { name: 'log', onSkip },
          {
            name: 'consent',
            onFire: ({ payload }) => (payload ? undefined : { cancel: true, reason: 'no-consent' }),
          },
        ],
      },
    );
    runtime.addTrigger(rule({ id: 'other' }));
    expect(await stateOf(runtime.fire(go, 0))).toBe('skipped');
    expect(history(runtime)).toEqual(Array(2).fill('skipped:cancelled:no-consent'));
    expect(onSkip).toHaveBeenCalledTimes(2);
    runtime.fireSync(go, 1);
    expect(sent).toEqual([1]);
  });

  it.each([null, true, 'cancel', { cancel: false }])(
    'cancels nothing by returning %j',
    (answer) => {
      const { runtime, sent } = wired(
        {},
        { middleware: [{ name: 'a', onFire: () => answer as any }] },
      );
      runtime.fireSync(go, 1);
      expect(sent).toEqual([1]);
    },
  );

  it('hides a fire that it cancels from later hooks and events$, under its name by default', () => {
    const later = jest.fn();
    const { runtime } = bare(
      {},
      {
        middleware: [
          { name: 'guard', onFire: () => ({ cancel: true }) as any },
          { name: 'later', onFire: later, onBeforeMatch: later },
        ],
      },
    );
    runtime.events$.subscribe(later);
    runtime.fireSync(go);
    expect(later).not.toHaveBeenCalled();
    expect(history(runtime)).toEqual(['skipped:cancelled:guard']);
  });
});
