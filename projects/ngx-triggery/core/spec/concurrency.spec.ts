import {
  advance,
  bare,
  drain,
  forward,
  forwardAndStay,
  forwardLater,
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
  type Context,
} from './harness';

const policies = ['take-latest', 'take-every', 'exhaust', 'queue', 'keep-latest', 'share'] as const;

/** Fires these payloads in one tick at a handler that takes 10 ms. */
async function overlap(config: Partial<Config>, ...payloads: unknown[]) {
  const parts = wired({ handler: forwardAndStay, ...config });
  for (const payload of payloads) parts.runtime.fire(go, payload);
  await drain();
  return parts;
}

describe('runs that overlap', () => {
  it.each<Partial<Config>>([{ concurrency: 'take-latest' }, { background: true }])(
    'supersede with %j',
    async (config) => {
      const { runtime, sent } = await overlap(config, 1, 2, 3);
      await advance(10);
      expect(sent).toEqual([1, 2, 3]);
      expect(history(runtime)).toEqual([
        'aborted:superseded-by-latest',
        'aborted:superseded-by-latest',
        'completed',
      ]);
    },
  );

  it('all go on under take-every', async () => {
    const { runtime, sent } = await overlap({ concurrency: 'take-every' }, 1, 2);
    expect(sent).toEqual([1, 2]);
    await advance(10);
    expect(history(runtime)).toEqual(['completed', 'completed']);
  });

  it('are skipped under exhaust', async () => {
    const { runtime, sent } = await overlap({ concurrency: 'exhaust' }, 1, 2);
    await advance(10);
    expect(history(runtime)).toEqual(['skipped:concurrency-exhaust', 'completed']);
    runtime.fireSync(go, 3);
    expect(sent).toEqual([1, 3]);
  });

  it.each(['queue', undefined] as const)('take turns in order under %s', async (concurrency) => {
    const { runtime, sent } = await overlap({ concurrency }, 1, 2, 3);
    expect(sent).toEqual([1]);
    await advance(10);
    runtime.fireSync(go, 4);
    expect(sent).toEqual([1, 2]);
    await advance(10);
    await advance(10);
    expect(sent).toEqual([1, 2, 3, 4]);
  });

  it('share one policy across the events of their trigger', () => {
    const { runtime, sent } = wired({
      events: [go, next],
      concurrency: 'exhaust',
      handler: forwardAndStay,
    });
    runtime.fireSync(go, 1);
    runtime.fireSync(next, 2);
    expect(sent).toEqual([1]);
  });

  it('give way under take-latest to one that they started by fireSync', async () => {
    const { runtime, sent } = wired({
      concurrency: 'take-latest',
      events: [go, next],
      async handler(run) {
        if (run.event.name === 'go') runtime.fireSync(next, 'newer');
        await forwardLater(run);
      },
    });
    runtime.fireSync(go, 'older');
    await advance(10);
    expect(sent).toEqual(['newer']);
    expect(history(runtime)).toEqual(['aborted:superseded-by-latest', 'completed']);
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
    runtime.fireSync(go, 40);
    handle.dispose();
    const aborted = runtime.getInspectorBuffer().filter(({ outcome }) => outcome === 'aborted');
    expect(aborted.map(({ payload }) => payload)).toEqual([40, 30, 20]);
  });

  it('are still superseded after an aborted run has reached its end', async () => {
    const { runtime } = await overlap({ concurrency: 'take-latest' }, 1);
    await advance(5);
    runtime.fireSync(go, 2);
    await advance(5);
    runtime.fireSync(go, 3);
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
    let user: string | null = 'ada';
    const { runtime, sent } = await overlap(
      { concurrency: 'queue', required: ['user'], conditions: { user: () => user } },
      1,
      2,
      3,
    );
    user = null;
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
    const { runtime } = await overlap(
      { concurrencyKey, concurrency: 'take-latest' },
      'a1',
      'b1',
      'a2',
    );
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
      runtime.fireSync(go, 'b1');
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

  it('is asked at the fire, so a later change to the payload changes no key', async () => {
    const { runtime } = bare({
      concurrency: 'exhaust',
      concurrencyKey: ({ payload }) => (payload as { id: number }).id,
      handler: () => sleep(10),
    });
    const row = { id: 1 };
    runtime.fire(go, row);
    row.id = 2;
    runtime.fire(go, row);
    await advance(10);
    expect(history(runtime)).toEqual(['completed', 'completed']);
  });

  it('may throw for an event that when turns down', async () => {
    const { runtime } = await overlap(
      { when: ({ event }) => event.payload !== 'ignored', concurrencyKey: throwing('no key') },
      'ignored',
      'taken',
    );
    expect(history(runtime)).toEqual(['skipped:when', 'errored']);
    expect(takeErrors()).toEqual(['no key']);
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
      concurrency: 'take-latest',
      events: [go, next],
      handler(run) {
        if (run.event.name === 'go') runtime[method](next, 2);
        forward(run);
      },
    });
    runtime.fire(go, 1);
    await drain();
    expect(sent).toEqual([1, 2]);
    expect(history(runtime)).toEqual(['completed', 'completed']);
  });
});

describe("under exhaust, a run's own fire", () => {
  const concurrency = 'exhaust';

  it.each(['fire', 'fireSync'] as const)('by %s waits for the run to end', async (method) => {
    const sent: unknown[] = [];
    const { runtime, trigger } = bare({
      concurrency,
      async handler({ event, actions }) {
        await sleep(10);
        actions.out(event.payload);
        await sleep(10);
      },
    });
    runtime.registerAction(trigger, 'out', (page) => {
      sent.push(page);
      if (page === 1) runtime[method](go, 2);
    });
    runtime.fire(go, 1);
    await advance(10);
    runtime.fireSync(go, 'from outside');
    await advance(10);
    expect(sent).toEqual([1]);
    await advance(10);
    await advance(10);
    expect(sent).toEqual([1, 2]);
    expect(history(runtime)).toEqual(['skipped:concurrency-exhaust', 'completed', 'completed']);
  });

  it('is not any fire by an action: that of another trigger is skipped', async () => {
    const { runtime } = bare({ concurrency, handler: () => sleep(20) });
    const other = rule({ id: 'other', events: [next], handler: forwardLater });
    runtime.registerAction(other, 'out', () => void runtime.fire(go));
    runtime.fire(go);
    runtime.fire(next);
    await advance(10);
    expect(runtime.getTrigger('rule')!.inspect()!.reason).toBe('concurrency-exhaust');
  });
});
