// What becomes of an action that has started, with `abortable` and without.
import { abortable } from 'ngx-triggery/core';
import { NEVER, of, throwError } from 'rxjs';
import { advance, bare, drain, fakeServer, go, history, stateOf, type Config } from './harness';

const broken = new Error('broken');

/** A rule whose `out` makes a request. */
function requesting(kind: 'plain' | 'abortable', config: Partial<Config> = {}) {
  const parts = bare({ concurrency: 'take-latest', ...config });
  const server = fakeServer();
  const reactor = kind === 'plain' ? server.request : abortable(server.request);
  return { ...parts, server, owner: parts.runtime.registerAction(parts.trigger, 'out', reactor) };
}

/** The first letter of the payload is the call's key. */
const debounced: Config['handler'] = ({ event, actions }) => {
  actions.debounce(10, { key: (event.payload as string)[0] }).out(event.payload);
};

describe.each(['declared', 'registered', 'mocked'] as const)('a function that is %s', (how) => {
  function performing(out: any) {
    const parts = bare({
      concurrency: 'take-latest',
      actions: how === 'declared' ? { out } : {},
      handler: ({ event, actions }) => actions.out(event.payload),
    });
    if (how === 'registered') parts.runtime.registerAction(parts.trigger, 'out', out);
    if (how === 'mocked') parts.runtime.mockAction(parts.trigger, 'out', out);
    return parts;
  }

  it('gets no signal unless it is abortable', () => {
    const out = jest.fn();
    performing(out).runtime.fireSync(go, 1);
    expect(out.mock.calls).toEqual([[1]]);
  });

  it('gets a signal that aborts with its run, if it is abortable', () => {
    const signals: AbortSignal[] = [];
    const { runtime } = performing(
      abortable((_: unknown, signal) => (signals.push(signal), NEVER)),
    );
    runtime.fireSync(go);
    runtime.fireSync(go);
    expect(signals.map(({ aborted }) => aborted)).toEqual([true, false]);
  });
});

describe('an abortable action', () => {
  async function resultOf(give: () => unknown) {
    let given!: AbortSignal;
    const out = abortable((_: unknown, signal) => ((given = signal), give()));
    const { runtime, trigger } = bare({
      actions: { out },
      handler: ({ actions }) => actions.out(1).catch((error) => error),
    });
    return { result: await stateOf(runtime.result(trigger, go)), aborted: given.aborted };
  }

  it.each<[string, () => unknown, unknown]>([
    ['a value', () => 7, 7],
    ['a promise', async () => 7, 7],
    ['an Observable', () => of(6, 7), 7],
    ['a promise that rejects', () => Promise.reject(broken), broken],
    ['an Observable that fails', () => throwError(() => broken), broken],
  ])('gives what comes of %s, and its signal stays as it is', async (_, give, value) => {
    expect(await resultOf(give)).toEqual({
      result: { outcome: 'completed', value },
      aborted: false,
    });
  });
});

describe.each(['plain', 'abortable'] as const)('the request of an action that is %s', (kind) => {
  it('completes its run', async () => {
    const { runtime, server } = requesting(kind);
    runtime.fireSync(go, 1);
    await server.answer(1);
    expect(history(runtime)).toEqual(['completed']);
  });

  it('is cancelled when its run is aborted', () => {
    const { runtime, server } = requesting(kind);
    runtime.fireSync(go, 1);
    runtime.fireSync(go, 2);
    expect(server.open()).toEqual([2]);
  });

  it.each(['handle', 'runtime'] as const)(
    'from a timed call is cancelled when its %s is disposed',
    async (what) => {
      const parts = requesting(kind, { handler: debounced });
      parts.runtime.fire(go, 'a1');
      await advance(10);
      expect(parts.server.open()).toEqual(['a1']);
      parts[what].dispose();
      expect(parts.server.open()).toEqual([]);
    },
  );

  it('rejects the call that awaits it with an AbortError when its trigger ends', async () => {
    const caught = jest.fn();
    const { runtime, handle } = requesting(kind, {
      async handler({ actions }) {
        try {
          await actions.out(1);
        } catch (error) {
          caught(error);
        }
      },
    });
    runtime.fireSync(go);
    await drain();
    handle.dispose();
    await drain();
    expect(caught.mock.calls).toMatchObject([[{ name: 'AbortError' }]]);
  });

  it('goes on after unregister(), and its run waits for it', async () => {
    const { runtime, owner, server } = requesting(kind);
    const fired = runtime.fireSync(go, 1);
    owner.unregister();
    expect(await stateOf(fired)).toBe('pending');
    expect(server.open()).toEqual([1]);
    await server.answer(1);
    expect(await stateOf(fired)).toBe('completed');
  });
});

describe('in a take-latest rule, the next timed call of an action and key', () => {
  async function debounce(kind: 'plain' | 'abortable', queries: string[]) {
    const { runtime, server } = requesting(kind, { handler: debounced });
    for (const query of queries) {
      runtime.fire(go, query);
      await advance(10);
    }
    return server.open();
  }

  it('leaves the request of a plain action alone', async () => {
    expect(await debounce('plain', ['a1', 'a2'])).toEqual(['a1', 'a2']);
  });

  it('cancels the request of an abortable one', async () => {
    expect(await debounce('abortable', ['a1', 'b1', 'a2'])).toEqual(['b1', 'a2']);
  });

  it.each(['throttle', 'defer'] as const)('cancels it when it is made by %s too', async (kind) => {
    const { runtime, server } = requesting('abortable', {
      handler: ({ event, actions }) => actions[kind](10).out(event.payload),
    });
    for (const n of [1, 2]) {
      runtime.fire(go, n);
      await advance(10);
    }
    expect(server.open()).toEqual([2]);
  });
});
