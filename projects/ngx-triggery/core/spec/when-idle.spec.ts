import { NEVER } from 'rxjs';
import {
  advance,
  bare,
  forward,
  forwardAndStay,
  go,
  newRuntime,
  next,
  rule,
  sleep,
  stateOf,
  takeErrors,
  throwing,
  wired,
  type Config,
  type Runtime,
} from './harness';

const isIdle = async (runtime: Runtime) => (await stateOf(runtime.whenIdle())) !== 'pending';

describe('whenIdle', () => {
  it('resolves when nothing was fired', async () => {
    expect(await isIdle(newRuntime())).toBe(true);
  });

  it('waits for a run that has not started, for every caller, each time', async () => {
    const { runtime } = bare({ handler: forwardAndStay });
    for (const round of [1, 2]) {
      runtime.fire(go, round);
      const callers = [runtime.whenIdle(), runtime.whenIdle()];
      await advance(9);
      expect(await stateOf(Promise.race(callers))).toBe('pending');
      await advance(1);
      expect(await stateOf(Promise.all(callers))).not.toBe('pending');
    }
  });

  it('waits for queued runs, their async reactors and the runs that those start', async () => {
    const { runtime, trigger } = bare({ concurrency: 'queue' });
    runtime.registerAction(trigger, 'out', async (n) => {
      await sleep(10);
      if (n === 2) runtime.fire(next);
    });
    runtime.addTrigger(rule({ id: 'child', events: [next], handler: forwardAndStay }));
    runtime.fire(go, 1);
    runtime.fire(go, 2);
    const idle = runtime.whenIdle();
    await advance(10);
    await advance(10);
    expect(await stateOf(idle)).toBe('pending');
    await advance(10);
    expect(await stateOf(idle)).toBeUndefined();
  });

  it('does not resolve between a superseded run and its successor', async () => {
    const { runtime } = bare({ concurrency: 'take-latest', handler: forwardAndStay });
    runtime.fireSync(go);
    const idle = runtime.whenIdle();
    runtime.fireSync(go);
    expect(await stateOf(idle)).toBe('pending');
  });

  it('does not wait for timers', async () => {
    const { runtime, sent } = wired({
      handler({ actions }) {
        actions.debounce(10).out(1);
        actions.defer(10).out(2);
      },
    });
    runtime.fire(go);
    expect(await isIdle(runtime)).toBe(true);
    expect(sent).toEqual([]);
  });

  it('does not wait for background runs, in flight or queued', async () => {
    const { runtime } = bare({ background: true, concurrency: 'queue', handler: () => NEVER });
    runtime.fire(go);
    runtime.fire(go);
    expect(await isIdle(runtime)).toBe(true);
  });

  it('still waits for other runs after a background run has ended', async () => {
    const { runtime } = bare({ background: true });
    runtime.addTrigger(rule({ id: 'stuck', handler: () => NEVER }));
    runtime.fire(go);
    expect(await isIdle(runtime)).toBe(false);
  });

  it('resolves after runs that failed or were skipped', async () => {
    const { runtime } = bare({ handler: throwing('broken') });
    runtime.addTrigger(rule({ id: 'gated', required: ['user'] }));
    runtime.fire(go);
    expect(await isIdle(runtime)).toBe(true);
    expect(takeErrors()).toEqual(['broken']);
  });

  it.each(['handle', 'runtime'] as const)('resolves when a stuck %s is disposed', async (what) => {
    const parts = bare({ concurrency: 'queue', handler: () => new Promise<void>(() => undefined) });
    parts.runtime.fireSync(go);
    parts.runtime.fireSync(go);
    parts.runtime.fire(go);
    const idle = parts.runtime.whenIdle();
    parts[what].dispose();
    expect(await stateOf(idle)).toBeUndefined();
  });

  it.each<[string, Config['handler']]>([
    ['a timed call', ({ actions }) => actions.defer(1).out(1)],
    ['a call made after its run', (run) => void setTimeout(() => forward(run), 1)],
  ])('waits for %s once it has gone out, unless in the background', async (_, handler) => {
    const [plain, background, disposed] = [false, true, false].map((background) => {
      const parts = bare({ handler, background });
      parts.runtime.registerAction(parts.trigger, 'out', () => sleep(10));
      parts.runtime.fire(go);
      return parts;
    });
    await advance(1);
    disposed!.handle.dispose();
    expect(await isIdle(plain!.runtime)).toBe(false);
    expect(await isIdle(background!.runtime)).toBe(true);
    expect(await isIdle(disposed!.runtime)).toBe(true);
    await advance(10);
    expect(await isIdle(plain!.runtime)).toBe(true);
    expect(await isIdle(disposed!.runtime)).toBe(true);
  });

  it('waits for the run that asks for it', async () => {
    let idle!: Promise<void>;
    const { runtime } = bare({ handler: () => ((idle = runtime.whenIdle()), sleep(10)) });
    runtime.fireSync(go);
    expect(await stateOf(idle)).toBe('pending');
  });
});
