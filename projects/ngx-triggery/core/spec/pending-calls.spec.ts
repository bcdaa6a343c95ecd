import {
  advance,
  bare,
  Config,
  Context,
  drain,
  history,
  into,
  rule,
  sleep,
  takeWarnings,
  wired,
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
  ['queued', (actions, payload) => ['ahead', payload].map((each) => actions.queue.out(each))],
];

describe.each(pendingCalls)('a pending %s call', (kind, call) => {
  function pending(config: Partial<Config> = {}) {
    const parts = bare({
      async handler({ event, actions }) {
        if (event.payload) call(actions, event.payload);
        await sleep(5);
      },
      ...config,
    });
    const sent: unknown[] = [];
    const ahead = () => (kind === 'queued' ? sleep(10) : undefined);
    const reactor = (payload: unknown) => (payload === 'ahead' ? ahead() : into(sent)(payload));
    const scope = parts.runtime.createScope('chat');
    const host = config.scope ? scope : parts.runtime;
    const owner = host.registerAction(parts.trigger, 'out', reactor);
    parts.runtime.fireSync('go', 'due');
    return { ...parts, sent, owner, scope };
  }

  it('survives its run being superseded', async () => {
    const { runtime, sent } = pending();
    runtime.fireSync('go');
    expect(history(runtime)).toEqual(['aborted:superseded-by-latest']);
    await advance(10);
    expect(sent).toEqual(['due']);
  });

  it.each(['handle', 'scope', 'runtime'] as const)('ends with its %s', async (what) => {
    const parts = pending({ scope: 'chat' });
    await advance(5);
    parts[what].dispose();
    expect(jest.getTimerCount()).toBe(kind === 'queued' ? 1 : 0);
    await advance(100);
    expect(parts.sent).toEqual([]);
  });

  it('ends when its trigger is replaced', async () => {
    const { runtime, sent } = pending();
    runtime.addTrigger(rule());
    await advance(100);
    expect(sent).toEqual([]);
    expect(takeWarnings()).toHaveLength(1);
  });

  if (kind !== 'queued') {
    it('ends on disable(), even if the trigger is enabled again in time', async () => {
      const { handle, runtime, sent } = pending();
      await advance(5);
      handle.disable();
      expect(jest.getTimerCount()).toBe(0);
      handle.enable();
      runtime.fireSync('go', 'later');
      await advance(100);
      expect(sent).toEqual(['later']);
    });
  }

  it('does not reach a reactor that has left', async () => {
    const { owner, sent } = pending();
    owner.unregister();
    await advance(100);
    expect(sent).toEqual([]);
  });

  it.each(['registerAction', 'subscribeAction'] as const)(
    'does not reach one that came by %s after all it was meant for had gone',
    async (register) => {
      const { runtime, trigger, owner } = pending();
      const newcomer = jest.fn();
      owner.unregister();
      runtime[register](trigger, 'out', newcomer);
      await advance(100);
      expect(newcomer).not.toHaveBeenCalled();
    },
  );

  it('reaches a reactor that took over before the old one left', async () => {
    const { runtime, trigger, owner } = pending();
    const successor = jest.fn();
    runtime.registerAction(trigger, 'out', successor);
    owner.unregister();
    await advance(100);
    expect(successor.mock.calls).toEqual([['due']]);
    expect(takeWarnings()).toHaveLength(1);
  });
});

describe('a debounced call with flush', () => {
  const handler = ({ event, actions }: Context) =>
    void actions.debounce(100, { flush: true }).out(event.payload);

  it('goes out once, just before its reactor leaves', async () => {
    const { runtime, owner, sent } = wired({ handler });
    runtime.fireSync('go', 'draft 1');
    runtime.fireSync('go', 'draft 2');
    owner.unregister();
    expect(sent).toEqual(['draft 2']);
    expect(jest.getTimerCount()).toBe(0);
  });

  it.each(['its own reactor', 'a default'])('goes to %s just before its scope leaves', (who) => {
    const { runtime, trigger } = bare({ scope: 'chat', handler });
    const scope = runtime.createScope('chat');
    const save = jest.fn();
    if (who === 'a default') runtime.registerAction(trigger, 'out', save, { scope: 'chat' });
    else scope.registerAction(trigger, 'out', save);
    scope.fireSync('go', 'draft');
    scope.dispose();
    expect(save.mock.calls).toEqual([['draft']]);
    expect(jest.getTimerCount()).toBe(0);
  });

  it('goes out for every instance just before the default reactor leaves', () => {
    const { runtime, owner, sent } = wired({ scope: 'chat', handler });
    runtime.createScope('chat').fireSync('go', 'left');
    runtime.createScope('chat').fireSync('go', 'right');
    owner.unregister();
    expect(sent).toEqual(['left', 'right']);
  });

  it('waits as usual when the reactor of another action leaves', async () => {
    const { runtime, trigger, sent } = wired({ handler });
    const other = runtime.registerAction(trigger, 'extra', jest.fn());
    runtime.fireSync('go', 'draft');
    other.unregister();
    expect(sent).toEqual([]);
    await advance(100);
    expect(sent).toEqual(['draft']);
  });

  it('is not sent again after it went out on time', async () => {
    const { runtime, owner, sent } = wired({ handler });
    runtime.fireSync('go', 'draft');
    await advance(100);
    owner.unregister();
    expect(sent).toEqual(['draft']);
  });

  it('is dropped on disable()', async () => {
    const { runtime, handle, owner, sent } = wired({ handler });
    runtime.fireSync('go', 'draft');
    handle.disable();
    owner.unregister();
    await drain();
    expect(sent).toEqual([]);
  });
});
