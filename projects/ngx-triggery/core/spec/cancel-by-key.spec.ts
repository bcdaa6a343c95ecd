import { advance, bare, fakeServer, go, wired, type Context } from './harness';

const byInitial = { concurrencyKey: ({ payload }: Context['event']) => String(payload).charAt(0) };

describe('cancel(key)', () => {
  it('does nothing if that key has no run', async () => {
    const { runtime, handle, sent } = wired({
      ...byInitial,
      handler: ({ event, actions }) => actions.defer(10).out(event.payload),
    });
    handle.cancel('b');
    runtime.fireSync(go, 'a1');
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
    runtime.registerAction(trigger, 'out', server.request);
    runtime.fireSync(go, 'a1');
    runtime.fireSync(go, 'b1');
    await advance(10);
    handle.cancel('a');
    expect(server.open()).toEqual(['b1']);
  });

  it("drops that key's trailing call, and no other key's", async () => {
    const { runtime, handle, sent } = wired({
      ...byInitial,
      handler: ({ event, actions }) => actions.throttle(10, { trailing: true }).out(event.payload),
    });
    for (const payload of ['a1', 'b1', 'a2', 'b2']) runtime.fireSync(go, payload);
    handle.cancel('b');
    await advance(10);
    expect(sent).toEqual(['a1', 'b1', 'a2']);
  });
});
