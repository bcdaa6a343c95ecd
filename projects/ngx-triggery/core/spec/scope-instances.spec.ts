import {
  advance,
  bare,
  drain,
  forwardAndStay,
  go,
  history,
  into,
  message,
  rule,
  stateOf,
  takeWarnings,
  type Config,
  type Context,
} from './harness';

function sendUser({ conditions, actions }: Context) {
  actions.out(conditions.user);
}

/** One scoped rule, and a way to open panels that each own `out`. */
function chat(config: Partial<Config> = {}) {
  const parts = bare({ scope: 'chat', ...config });
  const open = () => {
    const scope = parts.runtime.createScope('chat');
    const sent: unknown[] = [];
    return { scope, sent, owner: scope.registerAction(parts.trigger, 'out', into(sent)) };
  };
  return { ...parts, open };
}

describe('each instance of a scope', () => {
  it('has its own conditions and owners, with no clash', () => {
    const { runtime, trigger, open } = chat({ handler: sendUser });
    const [left, right] = [open(), open()];
    left.scope.registerCondition(trigger, 'user', () => 'ada');
    right.scope.registerCondition(trigger, 'user', () => 'bob');
    runtime.fireSync(go);
    expect([left.sent, right.sent]).toEqual([['ada'], ['bob']]);
    expect(history(runtime)).toEqual(['completed', 'completed']);
  });

  it.each(['take-latest', 'exhaust', 'queue'] as const)('has its own runs under %s', (policy) => {
    const { runtime, open } = chat({ concurrency: policy, handler: forwardAndStay });
    const [left, right] = [open(), open()];
    left.scope.fireSync(go, 1);
    right.scope.fireSync(go, 2);
    expect([left.sent, right.sent]).toEqual([[1], [2]]);
    expect(history(runtime)).toEqual([]);
  });

  it.each(['debounce', 'throttle'] as const)('has its own %s timers', async (kind) => {
    const { open } = chat({
      handler: (run) => void run.actions[kind](10).out(run.event.payload),
    });
    const [left, right] = [open(), open()];
    left.scope.fire(go, 1);
    right.scope.fire(go, 2);
    await advance(10);
    expect([left.sent, right.sent]).toEqual([[1], [2]]);
  });

  it('ends alone', async () => {
    const { runtime, open } = chat({ handler: forwardAndStay });
    const [left, right] = [open(), open()];
    runtime.fireSync(go, 1);
    left.scope.dispose();
    left.scope.dispose();
    await advance(10);
    expect(history(runtime)).toEqual(['aborted:disposed', 'completed']);
    runtime.fireSync(go, 2);
    expect([left.sent, right.sent]).toEqual([[1], [1, 2]]);
  });

  it('settles the fires that wait in it when it ends', async () => {
    const { open } = chat({ concurrency: 'queue', handler: forwardAndStay });
    const { scope, sent } = open();
    const fires = [scope.fireSync(go, 1), scope.fireSync(go, 2), scope.fire(go, 3)];
    scope.dispose();
    expect(await stateOf(Promise.all(fires))).not.toBe('pending');
    await advance(100);
    expect(sent).toEqual([1]);
  });

  it('takes no registration once it has ended', () => {
    const { runtime, trigger, open } = chat();
    const { scope, owner } = open();
    const late = jest.fn();
    scope.dispose();
    owner.unregister();
    scope.registerAction(trigger, 'out', late);
    runtime.fireSync(go);
    expect(late).not.toHaveBeenCalled();
  });

  it('runs a trigger that was added after it was made', async () => {
    const { runtime, trigger, handle } = chat();
    handle.dispose();
    runtime.createScope('chat');
    runtime.createScope('chat');
    runtime.addTrigger(trigger);
    runtime.fire(go);
    await drain();
    expect(history(runtime)).toEqual(['completed', 'completed']);
  });

  it('ends with the instance around it', () => {
    const { runtime, trigger } = chat({ handler: forwardAndStay });
    const page = runtime.createScope('page');
    const reactor = jest.fn();
    runtime.createScope('chat', page).registerAction(trigger, 'out', reactor);
    runtime.fireSync(go, 1);
    page.dispose();
    expect(history(runtime)).toEqual(['aborted:disposed']);
    runtime.fireSync(go, 2);
    expect(reactor.mock.calls).toEqual([[1]]);
  });
});

describe('a registration with the scope option', () => {
  const everyChat = { scope: 'chat' };

  it('is the default for every instance that has none of its own', () => {
    const { runtime, trigger, open } = chat({
      conditions: { user: () => 'declared' },
      handler: sendUser,
    });
    const [left, right] = [open(), open()];
    const own = left.scope.registerCondition(trigger, 'user', () => 'own');
    runtime.fireSync(go);
    runtime.registerCondition(trigger, 'user', () => 'default', everyChat);
    runtime.fireSync(go);
    own.unregister();
    runtime.fireSync(go);
    expect(left.sent).toEqual(['own', 'own', 'default']);
    expect(right.sent).toEqual(['declared', 'default', 'default']);
  });

  it('owns an action for the instances that have no owner', () => {
    const { runtime, trigger, open } = chat();
    const toast = jest.fn();
    const [left, right] = [open(), open()];
    runtime.registerAction(trigger, 'out', toast, everyChat);
    right.owner.unregister();
    left.scope.fireSync(go, 'left');
    right.scope.fireSync(go, 'right');
    expect(left.sent).toEqual(['left']);
    expect(toast.mock.calls).toEqual([['right']]);
  });

  it('serves one run of the trigger while no instance lives', () => {
    const { runtime, trigger } = chat();
    const sent: unknown[] = [];
    runtime.registerAction(trigger, 'out', into(sent), everyChat);
    runtime.fireSync(go, 'none yet');
    const scopes = [runtime.createScope('chat'), runtime.createScope('chat')];
    runtime.fireSync(go, 'two');
    scopes[0]!.dispose();
    runtime.fireSync(go, 'one');
    scopes[1]!.dispose();
    runtime.fireSync(go, 'none left');
    expect(sent).toEqual(['none yet', 'two', 'two', 'one', 'none left']);
  });
});

describe.each([
  ['registerCondition', 'user'],
  ['registerAction', 'out'],
])('%s in the wrong scope', (method, name) => {
  it.each([
    ['chat', 'outside any scope', undefined, undefined],
    ['chat', 'in another scope', 'page', undefined],
    ['chat', 'as a default of another scope', undefined, 'page'],
    [undefined, 'in a scope', 'page', undefined],
    [undefined, 'as a default of a scope', undefined, 'page'],
  ])('of a trigger with scope %p, made %s, is ignored with one warning', (scope, _, at, option) => {
    const { runtime, trigger } = bare({ scope, handler: sendUser });
    const host: any = at ? runtime.createScope(at) : runtime;
    const port = jest.fn();
    host[method](trigger, name, port, { scope: option });
    host[method](trigger, name, port, { scope: option }).unregister();
    runtime.fireSync(go);
    expect(port).not.toHaveBeenCalled();
    expect(takeWarnings()).toEqual([
      message('rule', name, at ?? option ?? 'outside any scope', `{ scope: '${scope ?? ''}' }`),
    ]);
  });
});

describe('of nested scopes', () => {
  it('the inner one counts', () => {
    const { runtime, trigger, open } = chat();
    const outer = open();
    const [inChat, inThread] = [jest.fn(), jest.fn()];
    runtime.createScope('chat', outer.scope).registerAction(trigger, 'out', inChat);
    runtime.createScope('thread', outer.scope).registerAction(trigger, 'out', inThread);
    runtime.fireSync(go, 1);
    expect([outer.sent, inChat.mock.calls, inThread.mock.calls]).toEqual([[1], [[1]], []]);
    expect(takeWarnings()).toEqual([message('chat', 'thread')]);
  });

  it('the scope option picks an outer one, or none', () => {
    const { runtime, trigger } = chat();
    const outer = runtime.createScope('chat');
    const thread = runtime.createScope('thread', outer);
    const [inChat, unscoped] = [jest.fn(), jest.fn()];
    thread.registerAction(trigger, 'out', inChat, { scope: 'chat' });
    thread.registerAction(rule({ id: 'plain' }), 'out', unscoped, { scope: '' });
    runtime.createScope('chat').fireSync(go, 'sibling');
    outer.fireSync(go, 'outer');
    expect(inChat.mock.calls).toEqual([['outer']]);
    expect(unscoped.mock.calls).toEqual([['sibling'], ['outer']]);
  });

  it('one made inside an instance that has ended has ended too', () => {
    const { runtime, trigger } = chat();
    const page = runtime.createScope('page');
    const reactor = jest.fn();
    page.dispose();
    runtime.createScope('chat', page).registerAction(trigger, 'out', reactor);
    runtime.fireSync(go);
    expect(reactor).not.toHaveBeenCalled();
    expect(history(runtime)).toEqual(['completed']);
  });
});
