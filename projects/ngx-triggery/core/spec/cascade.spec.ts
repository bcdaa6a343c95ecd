import {
  advance,
  bare,
  Config,
  Context,
  drain,
  forward,
  forwardLater,
  history,
  into,
  libraryError,
  newRuntime,
  Options,
  rule,
  stateOf,
  takeErrors,
  throwing,
  wired,
} from './harness';

/** A rule that hears `next`, and keeps the meta of its runs. */
function child(metas: Context['meta'][]) {
  return rule({ id: 'child', events: ['next'], handler: ({ meta }) => into(metas)(meta) });
}

describe.each(['fire', 'fireSync'] as const)('a cascade by %s', (method) => {
  /** Triggers `t1`, `t2`… each of which hears one event of the list and fires the next. */
  function chain(events: string[], options?: Options) {
    const onCascade = jest.fn();
    const runtime = newRuntime({ ...options, middleware: [{ name: 'spy', onCascade }] });
    const ran: number[] = [];
    events.slice(0, -1).forEach((name, index) => {
      const handler = ({ meta }: Context) => {
        if (ran.push(meta.cascadeDepth) < 20) runtime[method](events[index + 1]!);
      };
      runtime.addTrigger(rule({ id: `t${index + 1}`, events: [name as 'go'], handler }));
    });
    const runIdOf = (id: string) =>
      runtime.getInspectorBuffer().find((run) => run.triggerId === id && !run.reason)!.runId;
    return { runtime, ran, onCascade, runIdOf };
  }

  it.each(['handler', 'reactor'])('from a %s is one deeper, and knows its parent', async (from) => {
    const metas: Context['meta'][] = [];
    const fireNext = () => void runtime[method]('next');
    const { runtime, trigger, handle } = bare(from === 'handler' ? { handler: fireNext } : {});
    runtime.registerAction(trigger, 'out', fireNext);
    const childHandle = runtime.addTrigger(child(metas));
    runtime.fire('go');
    await drain();
    const lineage = { cascadeDepth: 1, parentRunId: handle.inspect()!.runId };
    expect(metas).toMatchObject([{ ...lineage, parentTriggerId: 'rule' }]);
    expect(childHandle.inspect()).toMatchObject(lineage);
  });

  it('is skipped and reported as a cycle when a trigger meets its event again', async () => {
    const { runtime, ran, onCascade, runIdOf } = chain(['ping', 'pong', 'ping']);
    runtime.fire('ping');
    await drain();
    expect(ran).toEqual([0, 1]);
    expect(history(runtime).sort()).toEqual(['completed', 'completed', 'skipped:cascade-cycle']);
    expect(takeErrors()).toEqual([
      libraryError('cycle', 'actions.defer', 'ping.*t1.*pong.*t2.*ping'),
    ]);
    const parent = { parentTriggerId: 't2', parentRunId: runIdOf('t2') };
    expect(onCascade.mock.calls).toEqual([
      [{ kind: 'cycle', ...parent, newEventName: 'ping', cascadeDepth: 2 }],
    ]);
  });

  it('is skipped and reported as an overflow past depth 3', async () => {
    const { runtime, ran, onCascade, runIdOf } = chain(['e1', 'e2', 'e3', 'e4', 'e5', 'e6']);
    runtime.fire('e1');
    await drain();
    expect(ran).toEqual([0, 1, 2, 3]);
    expect(runtime.getTrigger('t5')!.inspect()).toMatchObject({ reason: 'cascade-overflow' });
    expect(takeErrors()).toEqual([libraryError('maxCascadeDepth', 'e1.*e2.*e3.*e4.*e5')]);
    const parent = { parentTriggerId: 't4', parentRunId: runIdOf('t4') };
    expect(onCascade.mock.calls).toEqual([
      [{ kind: 'overflow', ...parent, newEventName: 'e5', cascadeDepth: 4 }],
    ]);
  });

  it.each([0, 1, 4])('goes as deep as a maxCascadeDepth of %d', async (maxCascadeDepth) => {
    const { runtime, ran } = chain([...'abcdefgh'], { maxCascadeDepth });
    runtime.fire('a');
    await drain();
    expect(ran.at(-1)).toBe(maxCascadeDepth);
    expect(takeErrors()).toHaveLength(1);
  });

  it('is reported once, however many scope instances it is stopped in', async () => {
    const { runtime } = chain(['first', 'go'], { maxCascadeDepth: 0 });
    for (const id of ['a', 'b']) runtime.addTrigger(rule({ id, scope: 'chat' }));
    runtime.createScope('chat');
    runtime.createScope('chat');
    runtime.fire('first');
    await drain();
    expect(history(runtime).filter((entry) => entry.endsWith('overflow'))).toHaveLength(4);
    expect(takeErrors()).toHaveLength(1);
  });

  it('is no cycle when a trigger meets another of its events', async () => {
    const { runtime } = bare({
      events: ['go', 'next'],
      handler: ({ event }) => void (event.name === 'go' && runtime[method]('next')),
    });
    runtime.fire('go');
    await drain();
    expect(history(runtime)).toEqual(['completed', 'completed']);
  });

  it('is no cycle when two branches of a chain meet, nor for a bystander', async () => {
    const metas: Context['meta'][] = [];
    const { runtime } = bare({
      handler: ({ meta }) =>
        void (meta.cascadeDepth || ['next', 'next', 'go'].map((name) => runtime[method](name))),
    });
    const bystander = jest.fn();
    runtime.addTrigger(child(metas));
    runtime.addTrigger(rule({ id: 'bystander', handler: bystander }));
    runtime.fire('go');
    await drain();
    expect(metas).toMatchObject([{ cascadeDepth: 1 }, { cascadeDepth: 1 }]);
    expect(bystander).toHaveBeenCalledTimes(2);
    expect(takeErrors()).toEqual([libraryError('cycle')]);
  });
});

describe('a fire is no cascade', () => {
  it('once a handler has left the stack, even by throwing', () => {
    const metas: Context['meta'][] = [];
    const { runtime } = bare({ handler: throwing('broken') }, { triggers: [child(metas)] });
    runtime.fireSync('go');
    runtime.fireSync('next');
    expect(metas).toMatchObject([{ cascadeDepth: 0 }]);
    expect(metas[0]!.parentRunId).toBeUndefined();
    takeErrors();
  });

  it('in another runtime', () => {
    const metas: Context['meta'][] = [];
    const other = newRuntime({ triggers: [child(metas)] });
    bare({ handler: () => void other.fireSync('next') }).runtime.fireSync('go');
    expect(metas).toMatchObject([{ cascadeDepth: 0 }]);
  });
});

describe.each<[string, Config['handler']]>([
  ['an await', forwardLater],
  ['a defer', ({ event, actions }) => void actions.defer(10).out(event.payload)],
  ['a debounce', ({ event, actions }) => void actions.debounce(10).out(event.payload)],
  ['a timer of its own', (run) => void setTimeout(() => forward(run), 10)],
])('a fire from an action called after %s', (_, handler) => {
  it('keeps its parent and starts at depth 0, so that polling works', async () => {
    const metas: Context['meta'][] = [];
    const { runtime, trigger, sent } = wired({
      handler: (run) => (metas.push(run.meta), handler(run)),
    });
    runtime.subscribeAction(trigger, 'out', (n) => void runtime.fire('go', (n as number) + 1));
    runtime.fire('go', 1);
    for (let poll = 0; poll < 6; poll++) await advance(10);
    expect(sent).toEqual([1, 2, 3, 4, 5, 6]);
    expect(jest.getTimerCount()).toBe(1);
    expect(metas.slice(1)).toMatchObject(
      metas.slice(0, -1).map(({ runId }) => ({ cascadeDepth: 0, parentRunId: runId })),
    );
  });
});

describe.each(['take-latest', 'exhaust', 'queue'] as const)('under %s', (concurrency) => {
  it('a handler that returns its own re-fire does not wait for itself', async () => {
    const { runtime } = bare({
      concurrency,
      events: ['go', 'next'],
      handler: ({ event }): any => event.name === 'go' && runtime.fire('next'),
    });
    expect(await stateOf(runtime.fire('go'))).toBe('completed');
    expect(history(runtime)).toEqual(['completed', 'completed']);
  });

  it('polling goes on when an arrow function returns its re-fire', async () => {
    const { runtime, trigger, sent } = wired({ concurrency, handler: forwardLater });
    runtime.subscribeAction(trigger, 'out', (n) => runtime.fire('go', (n as number) + 1));
    runtime.fire('go', 1);
    for (let poll = 0; poll < 3; poll++) await advance(10);
    expect(sent).toEqual([1, 2, 3]);
  });
});
