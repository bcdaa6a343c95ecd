import { advance, bare, drain, go, history, sleep, wired, type Context } from './harness';

function sendUser({ conditions, actions }: Context) {
  actions.out(conditions.user);
}

describe('a condition', () => {
  it('is not pulled at registration, between runs, or by a run that does not read it', async () => {
    const { runtime, trigger } = wired();
    const getter = jest.fn();
    runtime.registerCondition(trigger, 'user', getter);
    runtime.fire(go);
    await advance(1000);
    expect(history(runtime)).toEqual(['completed']);
    expect(getter).not.toHaveBeenCalled();
  });

  it.each(['ada', undefined, null])('is pulled once a run when it is %p', (value) => {
    const { runtime, trigger, sent } = wired({
      handler({ conditions, check, actions }) {
        check.is('user', () => true);
        actions.out([conditions.user, conditions.user]);
      },
    });
    const getter = jest.fn(() => value);
    runtime.registerCondition(trigger, 'user', getter);
    runtime.fireSync(go);
    expect(sent).toEqual([[value, value]]);
    expect(getter.mock.calls).toEqual([[]]);
  });

  it('is pulled afresh by each run, the required gate counting as the pull', () => {
    const { runtime, trigger, sent } = wired({ required: ['user'], handler: sendUser });
    let pulls = 0;
    runtime.registerCondition(trigger, 'user', () => ++pulls);
    runtime.fireSync(go);
    runtime.fireSync(go);
    expect(sent).toEqual([1, 2]);
  });

  it('is pulled at its first read, even after an await, and then holds still', async () => {
    const { runtime, trigger, sent } = wired({
      async handler(run) {
        await sleep(10);
        sendUser(run);
        await sleep(10);
        sendUser(run);
      },
    });
    let user = 'at the fire';
    runtime.registerCondition(trigger, 'user', () => user);
    runtime.fireSync(go);
    user = 'at the first read';
    await advance(10);
    user = 'at the second read';
    await advance(10);
    expect(sent).toEqual(['at the first read', 'at the first read']);
  });

  it('shows in `in` and Object.keys, without being pulled', () => {
    const getter = jest.fn();
    const { runtime, trigger, sent } = wired({
      conditions: { flag: getter },
      handler: ({ conditions, actions }) =>
        actions.out(['user' in conditions, Object.keys(conditions)]),
    });
    runtime.registerCondition(trigger, 'user', getter);
    runtime.fireSync(go);
    expect(sent).toEqual([[true, ['user', 'flag']]]);
    expect(getter).not.toHaveBeenCalled();
  });

  it('can be spread, with those that the trigger declares', () => {
    const { runtime, trigger, sent } = wired({
      conditions: { user: () => 'nobody', flag: () => true },
      handler: ({ conditions, actions }) => void actions.out({ ...conditions }),
    });
    runtime.registerCondition(trigger, 'user', () => 'ada');
    runtime.fireSync(go);
    expect(sent).toEqual([{ user: 'ada', flag: true }]);
  });

  it('cannot be assigned, and shows no action and nothing of the engine', () => {
    const { runtime, sent } = wired({
      handler({ conditions, actions }) {
        actions.out({
          assigned: Reflect.set(conditions, 'user', 'eve'),
          own: Object.getOwnPropertyNames(conditions),
          hasOut: 'out' in conditions,
        });
      },
    });
    runtime.fireSync(go);
    expect(sent).toEqual([{ assigned: false, own: ['user', 'flag'], hasOut: false }]);
    expect(runtime.inspect()!.snapshotKeys).toEqual([]);
  });

  it('is undefined when nothing provides it', () => {
    const { runtime, sent } = wired({ handler: sendUser });
    runtime.fireSync(go);
    expect(sent).toStrictEqual([undefined]);
  });

  it('counts when it was registered between the fire and the run', async () => {
    const { runtime, trigger, sent } = wired({ required: ['user'], handler: sendUser });
    runtime.fire(go);
    runtime.mockCondition(trigger, 'user', 'ada');
    await drain();
    expect(sent).toEqual(['ada']);
  });
});

describe('a getter that the trigger declares', () => {
  it('is read by each run, and passes the required gate', () => {
    const users = ['ada', 'bob', null];
    const { runtime, sent } = wired({
      conditions: { user: () => users.shift() },
      required: ['user'],
      handler: sendUser,
    });
    for (let fires = 0; fires < 3; fires++) runtime.fireSync(go);
    expect(sent).toEqual(['ada', 'bob']);
  });

  it('is used only while no getter is registered, whatever that returns', () => {
    const { runtime, trigger, sent } = wired({
      conditions: { user: () => 'declared' },
      handler: sendUser,
    });
    const token = runtime.registerCondition(trigger, 'user', () => undefined);
    runtime.fireSync(go);
    token.unregister();
    runtime.fireSync(go);
    expect(sent).toEqual([undefined, 'declared']);
  });
});

describe('a required condition', () => {
  it('skips the run when it is not registered', () => {
    const { runtime, sent } = wired({ required: ['user'] });
    runtime.fireSync(go);
    expect(sent).toHaveLength(0);
    expect(history(runtime)).toEqual(['skipped:missing-required-condition:user']);
  });

  it.each([null, undefined])('skips the run when it is %p', (value) => {
    const { runtime, trigger } = bare({ required: ['user', 'flag'] });
    runtime.registerCondition(trigger, 'user', () => 'ada');
    runtime.registerCondition(trigger, 'flag', () => value);
    runtime.fireSync(go);
    expect(history(runtime)).toEqual(['skipped:missing-required-condition:flag']);
  });

  it.each([false, 0, '', NaN])('lets the run through when it is %p', (value) => {
    const { runtime, trigger, sent } = wired({ required: ['user'], handler: sendUser });
    runtime.mockCondition(trigger, 'user', value);
    runtime.fireSync(go);
    expect(sent).toEqual([value]);
  });
});

describe('when', () => {
  it('skips a run whose required condition is missing, and names that', () => {
    const { runtime } = bare({
      required: ['user'],
      when: ({ conditions }) => (conditions.user as { isAdmin: boolean }).isAdmin,
    });
    runtime.fireSync(go);
    expect(history(runtime)).toEqual(['skipped:missing-required-condition:user']);
  });

  it('reads a required condition that is there, and an optional one that is not', () => {
    const { runtime } = bare({
      conditions: { user: () => 'ada' },
      required: ['user'],
      when: ({ conditions }) => conditions.user === 'ada' && conditions.flag === undefined,
    });
    runtime.fireSync(go);
    expect(history(runtime)).toEqual(['completed']);
  });
});
