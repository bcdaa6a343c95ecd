import { advance, bare, fakeServer, wired, type Context } from './harness';

const byInitial = { concurrencyKey: ({ payload }: Context['event']) => String(payload).charAt(0) };

describe('cancel(key)', () => {
  it('does nothing if that key has no run', async () => {
    const { runtime, handle, sent } = wired({
      ...byInitial,
      handler: ({ event, actions }) => actions.defer(10).out(event.payload),
    });
    handle.cancel('b');
    runtime.fireSync('go', 'a1');
    handle.cancel('b');
    await advance(10);
    expect(sent).toEqual(['a1']);
  });

  it("leaves another key's timed call in flight", async () => {
    const server = fakeServer();
    const { runtime, trigger, handle } = bare({
      ...byInitial,
      handler: ({ event: { payload }, actions }) =>
        actions.debounce(10, { key: String(payload) }).out(payload),
    });
    runtime.registerAction(trigger, 'out', server.request, { abortable: true });
    runtime.fireSync('go', 'a1');
    runtime.fireSync('go', 'b1');
    await advance(10);
    handle.cancel('a');
    expect(server.open()).toEqual(['b1']);
  });

  it("drops that key's trailing call, in a window that another key opened", async () => {
    const { runtime, handle, sent } = wired({
      ...byInitial,
      handler: ({ event, actions }) => actions.throttle(10, { trailing: true }).out(event.payload),
    });
    runtime.fireSync('go', 'a1');
    runtime.fireSync('go', 'b1');
    handle.cancel('b');
    await advance(10);
    expect(sent).toEqual(['a1']);
  });
});
