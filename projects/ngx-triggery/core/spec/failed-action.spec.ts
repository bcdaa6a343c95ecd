import { throwError } from 'rxjs';
import { bare, Context, drain, stateOf, takeErrors, throwing, wired } from './harness';

const broken = new Error('broken');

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
