import {
  advance,
  bare,
  Config,
  Context,
  drain,
  forward,
  forwardAndStay,
  forwardLater,
  history,
  rule,
  sleep,
  stateOf,
  takeErrors,
  takeWarnings,
  wired,
} from './harness';

const policies = ['take-latest', 'take-every', 'take-first', 'exhaust', 'queue', 'sync'] as const;

/** Fires these payloads in one tick at a handler that takes 10 ms. */
async function overlap(config: Partial<Config>, ...payloads: unknown[]) {
  const parts = wired({ handler: forwardAndStay, ...config });
  for (const payload of payloads) parts.runtime.fire('go', payload);
  await drain();
  return parts;
}

describe('runs that overlap', () => {
  it.each([undefined, 'take-latest'] as const)('supersede under %s', async (concurrency) => {
    const { runtime, sent } = await overlap({ concurrency }, 1, 2, 3);
    await advance(10);
    expect(sent).toEqual([1, 2, 3]);
    expect(history(runtime)).toEqual([
      'aborted:superseded-by-latest',
      'aborted:superseded-by-latest',
      'completed',
    ]);
  });

  it.each(['take-every', 'sync'] as const)('all go on under %s', async (concurrency) => {
    const { runtime, sent } = await overlap({ concurrency }, 1, 2);
    expect(sent).toEqual([1, 2]);
    await advance(10);
    expect(history(runtime)).toEqual(['completed', 'completed']);
  });

  it.each(['take-first', 'exhaust'] as const)('are skipped under %s', async (concurrency) => {
    const { runtime, sent } = await overlap({ concurrency }, 1, 2);
    await advance(10);
    expect(history(runtime)).toEqual([`skipped:concurrency-${concurrency}`, 'completed']);
    runtime.fireSync('go', 3);
    expect(sent).toEqual([1, 3]);
  });

  it('take turns in order under queue', async () => {
    const { runtime, sent } = await overlap({ concurrency: 'queue' }, 1, 2, 3);
    expect(sent).toEqual([1]);
    await advance(10);
    runtime.fireSync('go', 4);
    expect(sent).toEqual([1, 2]);
    await advance(10);
    await advance(10);
    expect(sent).toEqual([1, 2, 3, 4]);
  });

  it('share one policy across the events of their trigger', () => {
    const { runtime, sent } = wired({
      events: ['go', 'next'],
      concurrency: 'exhaust',
      handler: forwardAndStay,
    });
    runtime.fireSync('go', 1);
    runtime.fireSync('next', 2);
    expect(sent).toEqual([1]);
  });

  it('give way under take-latest to one that they started by fireSync', async () => {
    const { runtime, sent } = wired({
      events: ['go', 'next'],
      async handler(run) {
        if (run.event.name === 'go') runtime.fireSync('next', 'newer');
        await forwardLater(run);
      },
    });
    runtime.fireSync('go', 'older');
    await advance(10);
    expect(sent).toEqual(['newer']);
    expect(history(runtime)).toEqual(['aborted:superseded-by-latest', 'completed']);
    takeWarnings();
  });

  it('are all aborted with their trigger, whichever have ended before', async () => {
    const handler = ({ event }: Context) => sleep(event.payload as number);
    const { runtime, handle } = await overlap(
      { concurrency: 'take-every', handler },
      20,
      5,
      10,
      30,
      7,
    );
    await advance(10);
    runtime.fireSync('go', 40);
    handle.dispose();
    const aborted = runtime.getInspectorBuffer().filter(({ outcome }) => outcome === 'aborted');
    expect(aborted.map(({ payload }) => payload)).toEqual([40, 30, 20]);
  });

  it('are still superseded after an aborted run has reached its end', async () => {
    const { runtime } = await overlap({}, 1);
    await advance(5);
    runtime.fireSync('go', 2);
    await advance(5);
    runtime.fireSync('go', 3);
    expect(history(runtime)).toEqual(Array(2).fill('aborted:superseded-by-latest'));
  });
});

describe('a queue of runs', () => {
  it('goes on after a failure', async () => {
    const { sent } = await overlap(
      {
        concurrency: 'queue',
        async handler(run) {
          await forwardAndStay(run);
          if (run.event.payload === 1) throw 'broken';
        },
      },
      1,
      2,
    );
    await advance(10);
    expect(sent).toEqual([1, 2]);
    expect(takeErrors()).toEqual(['broken']);
  });

  it('applies the required gate to each run at its turn', async () => {
    const { runtime, handle, sent } = await overlap(
      { concurrency: 'queue', required: ['user'], conditions: { user: 'ada' } },
      1,
      2,
      3,
    );
    handle.setCondition('user', null);
    await advance(10);
    expect(sent).toEqual([1]);
    expect(history(runtime).slice(1)).toEqual(
      Array(2).fill('skipped:missing-required-condition:user'),
    );
    expect(await stateOf(runtime.whenIdle())).toBeUndefined();
  });

  it('skips those that wait when its trigger is disabled', async () => {
    const { runtime, handle, sent } = await overlap({ concurrency: 'queue' }, 1, 2);
    handle.disable();
    await advance(10);
    expect(sent).toEqual([1]);
    expect(history(runtime).sort()).toEqual(['completed', 'skipped:disabled']);
  });
});

describe('concurrencyKey', () => {
  const concurrencyKey = (event: { payload: unknown }) => (event.payload as string)[0]!;

  it('lets a run supersede only one with its key', async () => {
    const { runtime } = await overlap({ concurrencyKey }, 'a1', 'b1', 'a2');
    expect(runtime.getInspectorBuffer()).toMatchObject([{ payload: 'a1', outcome: 'aborted' }]);
  });

  it('skips only a run whose key is busy', async () => {
    const { sent } = await overlap({ concurrencyKey, concurrency: 'exhaust' }, 'a1', 'b1', 'a2');
    await advance(10);
    expect(sent).toEqual(['a1', 'b1']);
  });

  it('keeps a queue for each key', async () => {
    const { sent } = await overlap({ concurrencyKey, concurrency: 'queue' }, 'a1', 'a2', 'b1');
    expect(sent).toEqual(['a1', 'b1']);
    await advance(10);
    expect(sent).toEqual(['a1', 'b1', 'a2']);
  });

  it.each(['queue', 'take-latest'] as const)(
    'keeps a key busy from run to run under %s',
    async (concurrency) => {
      const { runtime, handle } = await overlap({ concurrencyKey, concurrency }, 'a1', 'a2');
      await advance(concurrency === 'queue' ? 10 : 5);
      runtime.fireSync('go', 'b1');
      handle.dispose();
      expect(history(runtime).slice(1)).toEqual(['aborted:disposed', 'aborted:disposed']);
    },
  );

  it('gets the event once a fire, and may return a number', async () => {
    const key = jest.fn((event) => event.payload);
    const { sent } = await overlap({ concurrencyKey: key, concurrency: 'exhaust' }, 0, 1, 0);
    expect(sent).toEqual([0, 1]);
    expect(key.mock.calls).toEqual([0, 1, 0].map((payload) => [{ name: 'go', payload }]));
  });
});

describe('a sync handler with sync reactors', () => {
  it.each(policies)('gives a run for each fire of a tick under %s', async (concurrency) => {
    const payloads = [1, 2, 3];
    const { runtime, sent } = await overlap({ concurrency, handler: forward }, ...payloads);
    expect(sent).toEqual(payloads);
    expect(new Set(history(runtime))).toEqual(new Set(['completed']));
  });

  it.each(['fire', 'fireSync'] as const)('is not superseded by its own %s', async (method) => {
    const { runtime, sent } = wired({
      events: ['go', 'next'],
      handler(run) {
        if (run.event.name === 'go') runtime[method]('next', 2);
        forward(run);
      },
    });
    runtime.fire('go', 1);
    await drain();
    expect(sent.sort()).toEqual([1, 2]);
    expect(history(runtime)).toEqual(['completed', 'completed']);
  });
});

describe.each(['take-first', 'exhaust'] as const)('under %s, the own re-fire', (concurrency) => {
  it.each(['fire', 'fireSync'] as const)('by %s waits for the run to end', async (method) => {
    const { runtime, trigger, sent } = wired({
      concurrency,
      async handler({ event, actions }) {
        await sleep(10);
        actions.out?.(event.payload);
        await sleep(10);
      },
    });
    runtime.subscribeAction(trigger, 'out', (page) => {
      if (page === 1) runtime[method]('go', 2);
    });
    runtime.fire('go', 1);
    await advance(10);
    runtime.fireSync('go', 'from outside');
    await advance(10);
    expect(sent).toEqual([1]);
    await advance(10);
    await advance(10);
    expect(sent).toEqual([1, 2]);
    expect(history(runtime)).toEqual([
      `skipped:concurrency-${concurrency}`,
      'completed',
      'completed',
    ]);
  });

  it('is not any fire by an action: that of another trigger is skipped', async () => {
    const { runtime } = bare({ concurrency, handler: () => sleep(20) });
    const other = rule({ id: 'other', events: ['next'], handler: forwardLater });
    runtime.registerAction(other, 'out', () => void runtime.fire('go'));
    runtime.fire('go');
    runtime.fire('next');
    await advance(10);
    expect(runtime.getTrigger('rule')!.inspect()!.reason).toBe(`concurrency-${concurrency}`);
  });

  it('waits too when it comes through another trigger', async () => {
    const { runtime, sent } = wired({
      events: ['go', 'next'],
      concurrency,
      async handler(run) {
        if (run.event.name === 'go') runtime.fire('relay');
        await forwardAndStay(run);
      },
    });
    runtime.addTrigger(
      rule({ id: 'relay', events: ['relay' as 'go'], handler: () => void runtime.fire('next', 2) }),
    );
    runtime.fire('go', 1);
    await advance(10);
    expect(sent).toEqual([1, 2]);
  });
});
