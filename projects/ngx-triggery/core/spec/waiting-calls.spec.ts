import { typed, type ScopeInstance } from 'ngx-triggery/core';
import {
  advance,
  bare,
  go,
  history,
  libraryError,
  rule,
  sleep,
  takeErrors,
  takeWarnings,
  wired,
  type Config,
  type Context,
} from './harness';

type Call = (actions: Context['actions'], payload: unknown) => unknown;

/** Each makes a call that is due in 10 ms, some behind a call with the payload `ahead`. */
const pendingCalls: [string, Call][] = [
  ['debounced', (actions, payload) => actions.debounce(10).out(payload)],
  ['deferred', (actions, payload) => actions.defer(10).out(payload)],
  [
    'trailing',
    (actions, payload) =>
      ['ahead', payload].map((each) => actions.throttle(10, { trailing: true }).out(each)),
  ],
];

describe.each(pendingCalls)('a waiting %s call', (_, call) => {
  function pending(config: Partial<Config> = {}) {
    const parts = bare({
      concurrency: 'take-latest',
      actions: { out: typed() },
      async handler({ event, actions }) {
        if (event.payload) call(actions, event.payload);
        await sleep(5);
      },
      ...config,
    });
    const sent: unknown[] = [];
    const reactor = (payload: unknown) => void (payload === 'ahead' || sent.push(payload));
    const scope = parts.runtime.createScope('chat');
    const host = config.scope ? scope : parts.runtime;
    const owner = host.registerAction(parts.trigger, 'out', reactor);
    parts.runtime.fireSync(go, 'due');
    return { ...parts, sent, owner, scope };
  }

  it('survives its run being superseded', async () => {
    const { runtime, sent } = pending();
    runtime.fireSync(go);
    expect(history(runtime)).toEqual(['aborted:superseded-by-latest']);
    await advance(10);
    expect(sent).toEqual(['due']);
  });

  it.each([
    ['handle', 'queue'],
    ['scope', 'queue'],
    ['runtime', 'queue'],
    ['scope', 'take-latest'],
  ] as const)('is dropped when its %s is disposed, under %s', async (what, concurrency) => {
    const parts = pending({ scope: 'chat', concurrency });
    await advance(5);
    parts[what].dispose();
    expect(jest.getTimerCount()).toBe(0);
    await advance(100);
    expect(parts.sent).toEqual([]);
  });

  it('ends when its trigger is replaced', async () => {
    const { runtime, sent } = pending();
    runtime.addTrigger(rule());
    await advance(100);
    expect(sent).toEqual([]);
  });

  it('ends on disable(), even if the trigger is enabled again in time', async () => {
    const { handle, runtime, sent } = pending();
    await advance(5);
    handle.disable();
    expect(jest.getTimerCount()).toBe(0);
    handle.enable();
    runtime.fireSync(go, 'later');
    await advance(100);
    expect(sent).toEqual(['later']);
  });

  it('is left alone by enable() on a trigger that is enabled', async () => {
    const { handle, sent } = pending();
    handle.enable();
    await advance(10);
    expect(sent).toEqual(['due']);
  });

  it.each(['queue', 'take-latest'] as const)(
    'is not sent by unregister(), and fails when it is due, under %s',
    async (concurrency) => {
      const { owner, sent } = pending({ concurrency });
      owner.unregister();
      await advance(9);
      expect(takeErrors()).toEqual([]);
      await advance(1);
      expect([sent, takeErrors()]).toEqual([[], [libraryError('Nobody performs', '"out"')]]);
    },
  );

  it('does not reach a reactor that came after the one that it was meant for had gone', async () => {
    const { runtime, trigger, owner } = pending();
    const newcomer = jest.fn();
    owner.unregister();
    runtime.registerAction(trigger, 'out', newcomer);
    await advance(100);
    expect(newcomer).not.toHaveBeenCalled();
    expect(takeErrors()).toEqual([libraryError('Nobody performs')]);
  });

  it('goes to the reactor that it was made for, though another has taken over', async () => {
    const { runtime, trigger, sent } = pending();
    const newcomer = jest.fn();
    runtime.registerAction(trigger, 'out', newcomer);
    await advance(100);
    expect([sent, newcomer.mock.calls]).toEqual([['due'], []]);
    expect(takeWarnings()).toHaveLength(1);
  });
});

describe('a debounced call with flush', () => {
  const handler = ({ event, actions }: Context) =>
    actions.debounce(100, { flush: true }).out(event.payload);

  it.each<[string, (parts: ReturnType<typeof wired> & { scope: ScopeInstance }) => void]>([
    ['disable()', ({ handle }) => handle.disable()],
    ['cancel()', ({ handle }) => handle.cancel()],
    ["its scope instance's dispose()", ({ scope }) => scope.dispose()],
    ["its runtime's dispose()", ({ runtime }) => runtime.dispose()],
  ])('is still dropped by %s', async (_, end) => {
    const parts = wired({ scope: 'chat', handler });
    const scope = parts.runtime.createScope('chat');
    scope.fireSync(go, 'draft');
    end({ ...parts, scope });
    await advance(100);
    expect(parts.sent).toEqual([]);
  });
});
