import { defineEvent, typed } from 'ngx-triggery/core';
import {
  advance,
  bare,
  drain,
  forward,
  forwardLater,
  go,
  history,
  into,
  newRuntime,
  next,
  rule,
  stateOf,
  takeErrors,
  throwing,
  type Config,
  type Context,
} from './harness';

/** A rule that hears `next`, and keeps the meta of its runs. */
function child(metas: Context['meta'][]) {
  return rule({ id: 'child', events: [next], handler: ({ meta }) => into(metas)(meta) });
}

describe.each(['fire', 'fireSync'] as const)("a run's %s", (method) => {
  it.each(['handler', 'reactor'])(
    'from its %s is one deeper, and knows its parent',
    async (from) => {
      const metas: Context['meta'][] = [];
      const fireNext = () => void runtime[method](next);
      const { runtime, trigger, handle } = bare(from === 'handler' ? { handler: fireNext } : {});
      runtime.registerAction(trigger, 'out', fireNext);
      const childHandle = runtime.addTrigger(child(metas));
      runtime.fire(go);
      await drain();
      const lineage = { cascadeDepth: 1, parentRunId: handle.inspect()!.runId };
      expect(metas).toMatchObject([{ ...lineage, parentTriggerId: 'rule' }]);
      expect(childHandle.inspect()).toMatchObject(lineage);
    },
  );

  it('may come back to the same trigger and event, one deeper each time', async () => {
    const depths: number[] = [];
    const { runtime } = bare({
      handler({ meta }) {
        if (depths.push(meta.cascadeDepth) < 6) runtime[method](go);
      },
    });
    runtime.fire(go);
    await drain();
    expect(depths).toEqual([0, 1, 2, 3, 4, 5]);
  });

  it('is no deeper for the fires beside it', async () => {
    const metas: Context['meta'][] = [];
    const { runtime } = bare(
      { handler: () => void [runtime[method](next), runtime[method](next)] },
      { triggers: [child(metas)] },
    );
    runtime.fire(go);
    await drain();
    expect(metas).toMatchObject([{ cascadeDepth: 1 }, { cascadeDepth: 1 }]);
  });
});

describe('a fire has no parent', () => {
  it('once a handler has left the stack, even by throwing', () => {
    const metas: Context['meta'][] = [];
    const { runtime } = bare({ handler: throwing('broken') }, { triggers: [child(metas)] });
    runtime.fireSync(go);
    runtime.fireSync(next);
    expect(metas).toMatchObject([{ cascadeDepth: 0 }]);
    expect(metas[0]!.parentRunId).toBeUndefined();
    expect(takeErrors()).toEqual(['broken']);
  });

  it('in another runtime', () => {
    const metas: Context['meta'][] = [];
    const other = newRuntime({ triggers: [child(metas)] });
    bare({ handler: () => void other.fireSync(next) }).runtime.fireSync(go);
    expect(metas).toMatchObject([{ cascadeDepth: 0 }]);
  });
});

describe.each<[string, Config['handler']]>([
  ['an await', forwardLater],
  ['a defer', ({ event, actions }) => void actions.defer(10).out(event.payload)],
  ['a debounce', ({ event, actions }) => void actions.debounce(10).out(event.payload)],
  ['a timer of its own', (run) => void setTimeout(() => forward(run), 10)],
])('a fire from an action called after %s', (_, handler) => {
  it('has that run as its parent, so a poll is one chain', async () => {
    const metas: Context['meta'][] = [];
    const sent: unknown[] = [];
    const { runtime, trigger } = bare({
      handler: (run) => (metas.push(run.meta), handler(run)),
    });
    runtime.registerAction(trigger, 'out', (n) => void runtime.fire(go, sent.push(n) + 1));
    runtime.fire(go, 1);
    for (let poll = 0; poll < 6; poll++) await advance(10);
    expect(sent).toEqual([1, 2, 3, 4, 5, 6]);
    expect(jest.getTimerCount()).toBe(1);
    expect(metas.slice(1)).toMatchObject(
      metas
        .slice(0, -1)
        .map(({ runId }, index) => ({ cascadeDepth: index + 1, parentRunId: runId })),
    );
  });
});

describe.each(['take-latest', 'exhaust', 'queue'] as const)('under %s', (concurrency) => {
  it('a handler that returns its own re-fire does not wait for itself', async () => {
    const { runtime } = bare({
      concurrency,
      events: [go, next],
      handler: ({ event }): any => event.name === 'go' && runtime.fire(next),
    });
    expect(await stateOf(runtime.fire(go))).toBe('completed');
    expect(history(runtime)).toEqual(['completed', 'completed']);
  });

  it('polling goes on when an arrow function returns its re-fire', async () => {
    const sent: unknown[] = [];
    const { runtime, trigger } = bare({ concurrency, handler: forwardLater });
    runtime.registerAction(trigger, 'out', (n) => runtime.fire(go, sent.push(n) + 1));
    runtime.fire(go, 1);
    for (let poll = 0; poll < 3; poll++) await advance(10);
    expect(sent).toEqual([1, 2, 3]);
  });
});

it("a call belongs to its own run, even when another run's handler makes it", async () => {
  const metas: Context['meta'][] = [];
  const lent = defineEvent('lent', typed<unknown>());
  const { runtime } = bare(
    {
      actions: { out: (): void => void runtime.fire(next) },
      handler: ({ actions, fire }) => fire(lent, actions.out),
    },
    { triggers: [child(metas)] },
  );
  runtime.addTrigger(
    rule({
      id: 'borrower',
      events: [lent],
      handler: ({ event }) => void (event.payload as () => unknown)(),
    }),
  );
  runtime.fire(go);
  await drain();
  expect(metas).toMatchObject([{ parentTriggerId: 'rule' }]);
});
