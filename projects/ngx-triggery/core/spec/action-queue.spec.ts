import {
  advance,
  bare,
  Config,
  drain,
  history,
  into,
  sleep,
  stateOf,
  takeErrors,
  wired,
} from './harness';

const queueEach: Config['handler'] = ({ event, actions }) => {
  for (const each of event.payload as unknown[]) actions.queue.out(each);
};

function slowQueue(config: Partial<Config> = {}) {
  const parts = wired({ handler: queueEach, concurrency: 'take-every', ...config });
  parts.runtime.subscribeAction(parts.trigger, 'out', async (payload) => {
    if (payload === 'bad') throw 'broken';
    await sleep(10);
  });
  return parts;
}

describe('actions.queue', () => {
  it('runs the calls of one action one at a time, in order, across runs', async () => {
    const { runtime, sent } = slowQueue();
    runtime.fire('go', [1, 2]);
    runtime.fire('go', [3]);
    await advance(9);
    expect(sent).toEqual([1]);
    await advance(1);
    expect(sent).toEqual([1, 2]);
    await advance(10);
    expect(sent).toEqual([1, 2, 3]);
  });

  it('starts again after it has run dry', async () => {
    const { runtime, sent } = slowQueue();
    runtime.fire('go', [1]);
    await advance(10);
    runtime.fire('go', [2, 3]);
    await advance(0);
    expect(sent).toEqual([1, 2]);
  });

  it('goes on after a failure, which is reported once', async () => {
    const { runtime, sent } = slowQueue();
    runtime.fire('go', ['bad', 2]);
    await advance(10);
    expect(sent).toEqual(['bad', 2]);
    expect(takeErrors()).toEqual(['broken']);
    expect(history(runtime)).toEqual(['errored']);
  });

  it('holds up neither another action nor a direct call', async () => {
    const { runtime, trigger, sent } = slowQueue({
      handler({ actions }) {
        actions.queue.out(1);
        actions.queue.out(2);
        actions.queue.extra('other');
        actions.out?.('direct');
      },
    });
    runtime.registerAction(trigger, 'extra', into(sent));
    runtime.fire('go');
    await advance(0);
    expect(sent).toEqual([1, 'other', 'direct']);
  });

  it('keeps its run in flight until the last call has settled', async () => {
    const { runtime } = slowQueue();
    const fired = runtime.fire('go', [1, 2]);
    await advance(10);
    expect(await stateOf(fired)).toBe('pending');
    await advance(10);
    expect(await stateOf(fired)).toBe('completed');
  });

  it('lets the handler await a call that has to wait, and catch its failure', async () => {
    const { runtime, sent } = slowQueue({
      async handler({ actions }) {
        actions.queue.out(1);
        await actions.queue.out(2);
        sent.push('after 2');
        try {
          await actions.queue.out('bad');
        } catch (error) {
          sent.push(error);
        }
      },
    });
    runtime.fire('go');
    await advance(10);
    expect(sent).toEqual([1, 2]);
    await advance(10);
    expect(sent).toEqual([1, 2, 'after 2', 'bad', 'broken']);
    expect(takeErrors()).toEqual(['broken']);
  });

  it('lets its run end when the reactor leaves while calls wait', async () => {
    const { runtime, trigger } = bare({ handler: queueEach });
    const owner = runtime.registerAction(trigger, 'out', () => sleep(10));
    const fired = runtime.fireSync('go', [1, 2, 3]);
    owner.unregister();
    await advance(10);
    expect(await stateOf(fired)).toBe('completed');
  });

  it('does nothing with a call that has no reactor', async () => {
    const { runtime } = bare({ handler: async ({ actions }) => actions.queue.out(1) });
    expect(await stateOf(runtime.fire('go'))).toBe('completed');
    expect(runtime.inspect()!.executedActions).toEqual([]);
  });

  it('fails an awaited call with an AbortError when its trigger ends before its turn', async () => {
    const caught = jest.fn();
    const { runtime, handle } = slowQueue({
      handler({ actions }) {
        actions.queue.out(1);
        actions.queue.out(2)?.then(undefined, caught);
      },
    });
    runtime.fireSync('go');
    handle.dispose();
    await drain();
    expect(caught.mock.calls).toMatchObject([[{ name: 'AbortError' }]]);
  });
});
