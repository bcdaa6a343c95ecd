import { createRuntime } from 'ngx-triggery/core';
import {
  advance,
  bare,
  drain,
  forward,
  go,
  libraryError,
  rule,
  sleep,
  takeErrors,
  throwing,
  type Config,
  type Context,
} from './harness';
import { MODES, useMode } from './modes';

const quiet = { inspector: false } as const;

describe('a chain of fires after awaits', () => {
  /** Pages until `last`, with no timer between the hops unless `pause` makes one. */
  function paging(last: number, pause: (page: number) => unknown, config: Partial<Config> = {}) {
    const progress = { page: 0 };
    const { runtime, trigger } = bare(
      {
        async handler({ actions }) {
          await pause(++progress.page);
          actions.out(progress.page);
        },
        ...config,
      },
      quiet,
    );
    runtime.registerAction(trigger, 'out', () => void (progress.page < last && runtime.fire(go)));
    runtime.fire(go);
    return { runtime, progress };
  }

  it.each(['take-latest', 'exhaust', 'queue'] as const)(
    'is stopped and reported after 10,000 hops in which no timer could run, under %s',
    async (concurrency) => {
      const { runtime, progress } = paging(12_000, () => undefined, { concurrency });
      await runtime.whenIdle();
      expect(progress.page).toBeGreaterThanOrEqual(10_000);
      expect(progress.page).toBeLessThanOrEqual(10_001);
      expect(takeErrors()).toEqual([libraryError('rule', 'go', '10,?000')]);

      progress.page = 11_990;
      runtime.fire(go);
      await runtime.whenIdle();
      expect(progress.page).toBe(12_000);
    },
  );

  it('leaves no timer behind a disposed runtime', async () => {
    const { runtime } = paging(200, () => undefined);
    await drain();
    runtime.dispose();
    expect(jest.getTimerCount()).toBe(0);
  });

  it('goes on past that when timers get their turn', async () => {
    const { progress } = paging(10_500, (page) => page === 6000 && sleep(10));
    for (let turn = 0; turn < 20 && progress.page < 10_500; turn++) await advance(10);
    expect(progress.page).toBe(10_500);
  });
});

describe.each(['fire', 'fireSync'] as const)('an endless chain by %s', (method) => {
  it('ends in skipped runs, with one report and one call of onCascade', async () => {
    const [onCascade, onSkip, onError] = [jest.fn(), jest.fn(), jest.fn()];
    let last!: Context['meta'];
    const { runtime } = bare(
      {
        handler({ meta }) {
          last = meta;
          if (meta.cascadeDepth < 30_000) runtime[method](go);
        },
      },
      { ...quiet, onError, middleware: [{ name: 'spy', onCascade, onSkip }] },
    );
    runtime.addTrigger(rule({ id: 'bystander' }));
    runtime.fire(go);
    await drain();

    expect(takeErrors()).toEqual([libraryError('rule', 'go')]);
    expect(onError.mock.calls).toMatchObject([[expect.anything(), { source: 'cascade' }]]);
    expect(onSkip.mock.calls.flat()).toEqual(
      ['rule', 'bystander'].map((triggerId) => ({
        triggerId,
        eventName: 'go',
        reason: 'cascade-overflow',
      })),
    );
    expect(onCascade.mock.calls.flat()).toEqual([
      {
        kind: 'overflow',
        parentTriggerId: 'rule',
        parentRunId: last.runId,
        newEventName: 'go',
        cascadeDepth: last.cascadeDepth + 1,
      },
    ]);
  });

  it('has what onCascade throws reported beside it', async () => {
    const { runtime } = bare(
      { handler: ({ meta }) => void (meta.cascadeDepth < 30_000 && runtime[method](go)) },
      { ...quiet, middleware: [{ name: 'bad', onCascade: throwing('in the hook') }] },
    );
    runtime.fire(go);
    await drain();
    const errors = takeErrors();
    expect(errors).toHaveLength(2);
    expect(errors).toContain('in the hook');
  });
});

describe.each(['fire', 'fireSync'] as const)('an onError that tells a trigger by %s', (method) => {
  it.each(['handler', 'onFire', 'events$', 'runs$'])(
    'comes to an end when the %s fails each time',
    async (where) => {
      const log = jest.spyOn(console, 'error').mockImplementation();
      const patience = 30_000;
      let faults = 0;
      const fault = () => {
        if (++faults < patience) throw 'broken';
      };
      const errors = new Set<unknown>();
      const runtime = createRuntime({
        triggers: [rule({ handler: where === 'handler' ? fault : forward })],
        middleware: where === 'onFire' ? [{ name: 'log', onFire: fault }] : [],
        onError: (error) => void (errors.add(error), runtime[method](go)),
      });
      if (where === 'events$') runtime.events$.subscribe(fault);
      if (where === 'runs$') runtime.runs$.subscribe(fault);
      runtime.fire(go);
      await drain();
      expect(faults).toBeLessThan(patience);
      expect(log).toHaveBeenCalled();
      const seen = [...errors, ...log.mock.calls.flat()];
      expect(seen.find((error) => (error as Error).name === 'RangeError')).toBeUndefined();
    },
  );
});

describe.each(MODES)('in $mode, the report of an endless chain', ({ checks, ...mode }) => {
  useMode(mode);

  it(`names the run that was stopped, ${checks ? 'with' : 'without'} the fix`, async () => {
    const onError = jest.fn();
    const triggers = [rule({ handler: ({ fire }) => fire(go, 'again') })];
    createRuntime({ triggers, onError, inspector: false }).fire(go);
    await drain();
    const text = checks ? 'cascade-overflow: .rule. → go.*Give it an end' : 'cascade-overflow: go$';
    expect(onError.mock.calls).toMatchObject([
      [libraryError(text), { source: 'cascade', triggerId: 'rule' }],
    ]);
  });
});
