import { finalize, NEVER } from 'rxjs';
import {
  advance,
  bare,
  drain,
  fakeServer,
  forwardLater,
  go,
  history,
  into,
  message,
  rule,
  sleep,
  stateOf,
  wired,
  type Config,
} from './harness';

function inFlight(handler: Config['handler'], config: Partial<Config> = {}) {
  const parts = wired({ scope: 'chat', concurrency: 'take-latest', handler, ...config });
  const scope = parts.runtime.createScope('chat');
  return { ...parts, scope, fired: scope.fireSync(go, 1) };
}

type Parts = ReturnType<typeof inFlight>;

describe.each<[string, (parts: Parts) => unknown]>([
  ['it is superseded', ({ scope }) => scope.fireSync(go, 2)],
  ['it is cancelled', ({ handle }) => handle.cancel()],
  ['its trigger is disposed', ({ handle }) => handle.dispose()],
  ['its trigger is replaced', ({ runtime }) => runtime.addTrigger(rule())],
  ['its scope instance ends', ({ scope }) => scope.dispose()],
  ['its runtime ends', ({ runtime }) => runtime.dispose()],
])('when %s, a run', (_, abort) => {
  it('has its signal aborted at once, with an error named AbortError', () => {
    const signals: AbortSignal[] = [];
    const parts = inFlight(({ signal }) => (signals.push(signal), NEVER));
    expect(signals[0]!.aborted).toBe(false);
    abort(parts);
    expect(signals[0]!.aborted).toBe(true);
    expect(signals[0]!.reason).toMatchObject({ name: 'AbortError', message: message() });
    expect(signals[0]).toBeInstanceOf(AbortSignal);
  });

  it('finds its signal aborted when it first reads it afterwards', async () => {
    const seen: unknown[] = [];
    const parts = inFlight(async (run) => {
      await sleep(10);
      seen.push([run.signal.aborted, run.signal.reason?.name, run.signal === run.signal]);
    });
    abort(parts);
    await advance(10);
    expect(seen[0]).toEqual([true, 'AbortError', true]);
  });

  it('has its Observable unsubscribed', () => {
    const server = fakeServer();
    const parts = inFlight(({ event }) => server.request(event.payload));
    expect(server.open()).toEqual([1]);
    abort(parts);
    expect(server.open()).not.toContain(1);
  });

  it("has its action's Observable unsubscribed", () => {
    const server = fakeServer();
    const parts = inFlight(({ event, actions }) => actions.extra(event.payload), {
      actions: { extra: server.request },
    });
    expect(server.open()).toEqual([1]);
    abort(parts);
    expect(server.open()).not.toContain(1);
  });

  it('resolves its fire as aborted, though its handler never ends', async () => {
    const parts = inFlight(() => new Promise<void>(() => undefined));
    abort(parts);
    expect(await stateOf(parts.fired)).toBe('aborted');
  });

  it('has its later calls dropped', async () => {
    const parts = inFlight(forwardLater);
    abort(parts);
    await advance(10);
    expect(parts.sent).not.toContain(1);
  });

  it('can still call actions from its abort listeners and its teardown', () => {
    const parts = inFlight(({ signal, actions }) => {
      signal.addEventListener('abort', () => void actions.out('listener'));
      return NEVER.pipe(finalize(() => void actions.out('teardown')));
    });
    abort(parts);
    expect(parts.sent.sort()).toEqual(['listener', 'teardown']);
  });
});

describe('a superseded run', () => {
  it('cleans up before its successor starts', () => {
    const { runtime, sent } = wired({
      concurrency: 'take-latest',
      handler({ signal, actions }) {
        actions.out('loading');
        signal.addEventListener('abort', () => void actions.out('done'));
        return NEVER.pipe(finalize(() => void actions.out('done')));
      },
    });
    runtime.fireSync(go);
    runtime.fireSync(go);
    expect(sent).toEqual(['loading', 'done', 'done', 'loading']);
  });

  it('cannot write from a finally, since its successor speaks for it', async () => {
    const { runtime, sent } = wired({
      concurrency: 'take-latest',
      async handler({ event, actions, signal }) {
        try {
          await new Promise((_, reject) => (signal.onabort = () => reject(signal.reason)));
        } finally {
          actions.out(event.payload);
        }
      },
    });
    runtime.fireSync(go, 1);
    runtime.fireSync(go, 2);
    await drain();
    expect(sent).toEqual([]);
  });

  it('cannot write through an action it took earlier, nor by a timed call', async () => {
    const { runtime, sent } = wired({
      concurrency: 'take-latest',
      async handler({ event, actions }) {
        const calls = [
          actions.out,
          actions.debounce(1).out,
          actions.throttle(1).out,
          actions.defer(1).out,
        ];
        await sleep(10);
        for (const call of calls) call(event.payload);
      },
    });
    runtime.fireSync(go, 'stale');
    runtime.fireSync(go, 'fresh');
    await advance(10);
    await advance(10);
    expect(sent).toEqual(Array(4).fill('fresh'));
  });

  it('is also one whose sync handler left an async reactor at work', () => {
    const { runtime, trigger } = bare({ concurrency: 'take-latest' });
    runtime.registerAction(trigger, 'out', () => sleep(10));
    runtime.fireSync(go);
    runtime.fireSync(go);
    expect(history(runtime)).toEqual(['aborted:superseded-by-latest']);
  });
});

describe('a run is not aborted', () => {
  it('after it has completed', async () => {
    const signals: AbortSignal[] = [];
    const { runtime } = bare({
      concurrency: 'take-latest',
      handler: async ({ signal }) => into(signals)(signal),
    });
    runtime.fire(go);
    await drain();
    runtime.fire(go);
    await drain();
    runtime.dispose();
    expect(signals.map((signal) => signal.aborted)).toEqual([false, false]);
  });

  it.each(['a missing condition', 'disable()', 'middleware'])(
    'by a run that is skipped for %s',
    async (why) => {
      const cancel = { cancel: true, reason: 'no' } as const;
      let user: string | null = 'ada';
      const { runtime, handle, sent } = wired(
        {
          concurrency: 'take-latest',
          required: ['user'],
          conditions: { user: () => user },
          handler: forwardLater,
        },
        {
          middleware: [{ name: 'guard', onFire: ({ payload }) => (payload ? undefined : cancel) }],
        },
      );
      runtime.fireSync(go, 'first');
      if (why === 'a missing condition') user = null;
      if (why === 'disable()') handle.disable();
      runtime.fireSync(go, why !== 'middleware');
      await advance(10);
      expect(sent).toEqual(['first']);
      expect(history(runtime)).toEqual([expect.stringMatching(/^skipped/), 'completed']);
    },
  );
});

describe('a handler that ends its own trigger', () => {
  it('has its next call dropped, and leaves no Observable subscribed', () => {
    const server = fakeServer();
    const { runtime, handle, sent } = wired({
      handler({ actions }) {
        const out = actions.out;
        handle.dispose();
        out('stale');
        return server.request('late');
      },
    });
    runtime.fireSync(go);
    expect(sent).toEqual([]);
    expect(server.open()).toEqual([]);
    expect(history(runtime)).toEqual(['aborted:disposed']);
  });
});
