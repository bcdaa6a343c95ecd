// With no plugin installed, a handler's calls take a shorter path than the other specs see.
import { createRuntime, defineEvent, defineTrigger } from 'ngx-triggery/core';
import { advance, into, rule, sleep, stateOf, throwing, type Config } from './harness';
import { useMode } from './modes';

useMode({ ngDevMode: false, env: 'test' });

function setUp(config: Partial<Config> = {}) {
  const [log, errors]: unknown[][] = [[], []];
  const trigger = rule(config);
  const runtime = createRuntime({ triggers: [trigger], onError: into(errors!) });
  const note = (who: string) => () => void log!.push(who);
  return { runtime, trigger, log, errors, note };
}

describe('with no plugin, a call', () => {
  it('reaches the owner, then the listeners', () => {
    const { runtime, trigger, log, note } = setUp();
    runtime.subscribeAction(trigger, 'out', note('listener'));
    runtime.fireSync('go');
    runtime.registerAction(trigger, 'out', note('owner'));
    runtime.fireSync('go');
    expect(log).toEqual(['listener', 'owner', 'listener']);
  });

  it("reaches a scope instance's owner, then the listeners for all instances", () => {
    const { runtime, trigger, log, note } = setUp({ scope: 'chat' });
    runtime.subscribeAction(trigger, 'out', note('listener'), { scope: 'chat' });
    runtime.createScope('chat').registerAction(trigger, 'out', note('owner'));
    runtime.fireSync('go');
    expect(log).toEqual(['owner', 'listener']);
  });

  it('does nothing if its owner has left since the handler reached for it', async () => {
    const { runtime, trigger, log, errors, note } = setUp({
      handler({ actions: { out } }) {
        owner.unregister();
        out?.(1);
      },
    });
    const owner = runtime.registerAction(trigger, 'out', note('owner'));
    expect(await runtime.fireSync('go')).toBe('completed');
    expect([log, errors]).toEqual([[], []]);
  });

  it('keeps its run in flight until its reactor has settled', async () => {
    const { runtime, trigger } = setUp();
    runtime.registerAction(trigger, 'out', () => sleep(10));
    const outcome = runtime.fireSync('go');
    expect(await stateOf(outcome)).toBe('pending');
    await advance(10);
    expect(await stateOf(outcome)).toBe('completed');
  });

  it("has its reactor's failure reported", async () => {
    const { runtime, trigger, errors } = setUp();
    runtime.registerAction(trigger, 'out', throwing('broken'));
    expect(await runtime.fireSync('go')).toBe('errored');
    expect(errors).toEqual(['broken']);
  });

  it("gives its owner's result", async () => {
    const runtime = createRuntime();
    const results: unknown[] = [];
    runtime.addTrigger(
      defineTrigger({
        id: 'sum',
        events: [defineEvent('go')],
        actions: { double: (n: number) => 2 * n },
        handler: async ({ actions }) => void results.push(await actions.double(4)),
      }),
    );
    await runtime.fire('go');
    expect(results).toEqual([8]);
  });

  it("belongs to its own run, even when another run's handler makes it", () => {
    let lent: ((payload: unknown) => unknown) | undefined;
    const { runtime, trigger } = setUp({
      handler({ actions }) {
        lent = actions.out;
        runtime.fireSync('next');
      },
    });
    const parents: unknown[] = [];
    runtime.addTrigger(rule({ id: 'borrower', events: ['next'], handler: () => void lent?.(1) }));
    runtime.addTrigger(
      rule({
        id: 'witness',
        events: ['seen' as never],
        handler: ({ meta }) => void parents.push(meta.parentTriggerId),
      }),
    );
    runtime.registerAction(trigger, 'out', () => void runtime.fireSync('seen'));
    runtime.fireSync('go');
    expect(parents).toEqual(['rule']);
  });
});
