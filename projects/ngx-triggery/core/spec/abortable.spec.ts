import {
  advance,
  bare,
  Config,
  drain,
  fakeServer,
  history,
  sleep,
  stateOf,
  wired,
} from './harness';

function requesting(options: { abortable?: boolean }, config: Partial<Config> = {}) {
  const parts = bare(config);
  const server = fakeServer();
  const owner = parts.runtime.registerAction(parts.trigger, 'out', server.request, options);
  return { ...parts, server, owner };
}

const debounced: Config['handler'] = ({ event, actions }) => {
  actions.debounce(10, { key: (event.payload as string)[0] }).out(event.payload);
};

describe('an action that has started', () => {
  it('is not cancelled by an abort, by its reactor leaving, or by dispose', () => {
    const { runtime, owner, server } = requesting({});
    runtime.fireSync('go', 1);
    runtime.fireSync('go', 2);
    owner.unregister();
    runtime.dispose();
    expect(server.open()).toEqual([1, 2]);
  });

  it('is awaited to its end if it is a promise, even from an abortable reactor', async () => {
    const { runtime, trigger, sent } = wired({
      async handler({ actions }) {
        await actions.extra?.(1);
        actions.out?.('saved');
      },
    });
    const owner = runtime.registerAction(trigger, 'extra', () => sleep(10), { abortable: true });
    runtime.fireSync('go');
    owner.unregister();
    await advance(10);
    expect(sent).toEqual(['saved']);
  });

  it('is not cancelled by the next timed call', async () => {
    const { runtime, server } = requesting({ abortable: false }, { handler: debounced });
    for (const query of ['a1', 'a2']) {
      runtime.fire('go', query);
      await advance(10);
    }
    expect(server.open()).toEqual(['a1', 'a2']);
  });
});

describe('the Observable of an abortable reactor', () => {
  const abortable = { abortable: true };

  it('completes its run as any other does', async () => {
    const { runtime, server } = requesting(abortable);
    runtime.fireSync('go', 1);
    await server.answer(1);
    expect(history(runtime)).toEqual(['completed']);
  });

  it('is unsubscribed when its run aborts', () => {
    const { runtime, server } = requesting(abortable);
    runtime.fireSync('go', 1);
    runtime.fireSync('go', 2);
    expect(server.open()).toEqual([2]);
  });

  it('is unsubscribed alone, among the reactors of a call', () => {
    const { runtime, trigger, handle, server } = requesting({});
    runtime.subscribeAction(trigger, 'out', () => server.request('listener'), abortable);
    runtime.fireSync('go', 'owner');
    handle.dispose();
    expect(server.open()).toEqual(['owner']);
  });

  it('is unsubscribed when the reactor leaves, which lets the run end', async () => {
    const { runtime, owner, server } = requesting(abortable, { concurrency: 'take-every' });
    const fired = runtime.fireSync('go', 1);
    runtime.fireSync('go', 2);
    owner.unregister();
    expect(server.open()).toEqual([]);
    expect(await stateOf(fired)).not.toBe('pending');
  });

  it('is not left subscribed by a reactor that leaves during its own call', async () => {
    const { runtime, trigger } = bare();
    const server = fakeServer();
    const leave = () => (owner.unregister(), server.request(1));
    const owner: { unregister(): void } = runtime.registerAction(trigger, 'out', leave, abortable);
    runtime.fire('go');
    await drain();
    expect(server.open()).toEqual([]);
  });

  it('is unsubscribed when the next debounced call with its key arrives', async () => {
    const { runtime, server } = requesting(abortable, { handler: debounced });
    for (const query of ['a1', 'b1', 'a2']) {
      runtime.fire('go', query);
      await advance(10);
    }
    expect(server.open()).toEqual(['b1', 'a2']);
  });

  it('is unsubscribed by the next call though a slow listener has just ended an older one', async () => {
    const { runtime, trigger, server } = requesting(abortable, { handler: debounced });
    runtime.subscribeAction(trigger, 'out', () => sleep(15));
    for (const query of ['a1', 'a2', 'a3']) {
      runtime.fire('go', query);
      await advance(5);
      await advance(5);
    }
    expect(server.open()).toEqual(['a3']);
  });

  it.each(['throttle', 'defer'] as const)(
    'is unsubscribed when the next call by %s arrives',
    async (kind) => {
      const { runtime, server } = requesting(abortable, {
        handler: ({ event, actions }) => void actions[kind](10).out(event.payload),
      });
      for (const n of [1, 2]) {
        runtime.fire('go', n);
        await advance(10);
      }
      expect(server.open()).toEqual([2]);
    },
  );

  it.each(['handle', 'runtime'] as const)(
    'from a timed call is unsubscribed when its %s is disposed',
    async (what) => {
      const parts = requesting(abortable, { handler: debounced });
      parts.runtime.fire('go', 'a1');
      await advance(10);
      expect(parts.server.open()).toEqual(['a1']);
      parts[what].dispose();
      expect(parts.server.open()).toEqual([]);
    },
  );
});

describe.each(['direct', 'queued'])('awaiting a %s call', (kind) => {
  function saving() {
    const log: unknown[] = [];
    const parts = requesting(
      { abortable: true },
      {
        async handler({ actions }) {
          try {
            await (kind === 'direct' ? actions : actions.queue).out?.(1);
            log.push('saved');
          } catch (error) {
            log.push((error as Error).name);
            throw error;
          }
        },
      },
    );
    return { ...parts, log, fired: parts.runtime.fireSync('go') };
  }

  it('throws an AbortError, which is no failure, when its reactor leaves', async () => {
    const { owner, log, fired } = saving();
    owner.unregister();
    expect(await stateOf(fired)).toBe('completed');
    expect(log).toEqual(['AbortError']);
  });

  it('throws an AbortError when its trigger ends', async () => {
    const { handle, log } = saving();
    handle.dispose();
    await drain();
    expect(log).toEqual(['AbortError']);
  });

  it('succeeds when the reactor leaves just after it has completed', async () => {
    const { owner, server, log } = saving();
    const answered = server.answer(1);
    owner.unregister();
    await answered;
    expect(log).toEqual(['saved']);
  });
});
