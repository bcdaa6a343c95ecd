import { advance, bare, Context, drain, history, sleep, wired } from './harness';

function sendUser({ conditions, actions }: Context) {
  actions.out?.(conditions.user);
}

describe('a condition', () => {
  it('is not pulled at registration, between runs, or by a run that does not read it', async () => {
    const { runtime, trigger } = wired();
    const getter = jest.fn();
    runtime.registerCondition(trigger, 'user', getter);
    runtime.fire('go');
    await advance(1000);
    expect(history(runtime)).toEqual(['completed']);
    expect(getter).not.toHaveBeenCalled();
  });

  it.each(['ada', undefined, null])('is pulled once a run when it is %p', (value) => {
    const { runtime, trigger, sent } = wired({
      handler({ conditions, check, actions }) {
        check.is('user', () => true);
        actions.out?.([conditions.user, conditions.user]);
      },
    });
    const getter = jest.fn(() => value);
    runtime.registerCondition(trigger, 'user', getter);
    runtime.fireSync('go');
    expect(sent).toEqual([[value, value]]);
    expect(getter.mock.calls).toEqual([[]]);
  });

  it('is pulled afresh by each run, the required gate counting as the pull', () => {
    const { runtime, trigger, sent } = wired({ required: ['user'], handler: sendUser });
    let pulls = 0;
    runtime.registerCondition(trigger, 'user', () => ++pulls);
    runtime.fireSync('go');
    runtime.fireSync('go');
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
    runtime.fireSync('go');
    user = 'at the first read';
    await advance(10);
    user = 'at the second read';
    await advance(10);
    expect(sent).toEqual(['at the first read', 'at the first read']);
  });

  it('shows in `in` and Object.keys while registered, without being pulled', () => {
    const { runtime, trigger, sent } = wired({
      handler({ conditions, actions }) {
        actions.out?.(['user' in conditions, Object.keys(conditions)]);
      },
    });
    const getter = jest.fn();
    runtime.fireSync('go');
    const token = runtime.registerCondition(trigger, 'user', getter);
    runtime.fireSync('go');
    token.unregister();
    runtime.fireSync('go');
    expect(sent).toEqual([
      [false, []],
      [true, ['user']],
      [false, []],
    ]);
    expect(getter).not.toHaveBeenCalled();
  });

  it('can be spread, with the values that the trigger holds', () => {
    const { runtime, trigger, sent } = wired({
      conditions: { user: 'nobody', flag: true },
      handler: ({ conditions, actions }) => void actions.out?.({ ...conditions }),
    });
    runtime.registerCondition(trigger, 'user', () => 'ada');
    runtime.fireSync('go');
    expect(sent).toEqual([{ user: 'ada', flag: true }]);
  });

  it('cannot be assigned, and shows no action and nothing of the engine', () => {
    const { runtime, sent } = wired({
      handler({ conditions, actions }) {
        actions.out?.({
          assigned: Reflect.set(conditions, 'user', 'eve'),
          own: Object.getOwnPropertyNames(conditions),
          hasOut: 'out' in conditions || Object.hasOwn(conditions, 'out'),
          tag: Object.prototype.toString.call(conditions),
          prototype: Object.getPrototypeOf(conditions),
        });
      },
    });
    runtime.fireSync('go');
    expect(sent).toEqual([
      { assigned: false, own: [], hasOut: false, tag: '[object Object]', prototype: null },
    ]);
    expect(runtime.inspect()!.snapshotKeys).toEqual([]);
  });

  it('is undefined when nothing provides it', () => {
    const { runtime, sent } = wired({ handler: sendUser });
    runtime.fireSync('go');
    expect(sent).toStrictEqual([undefined]);
  });

  it('counts when it was registered between the fire and the run', async () => {
    const { runtime, trigger, sent } = wired({ required: ['user'], handler: sendUser });
    runtime.fire('go');
    runtime.mockCondition(trigger, 'user', 'ada');
    await drain();
    expect(sent).toEqual(['ada']);
  });
});

describe('a value held by the trigger', () => {
  it('starts as configured, follows setCondition, and passes the required gate', () => {
    const { runtime, handle, sent } = wired({
      conditions: { user: 'ada' },
      required: ['user'],
      handler: sendUser,
    });
    runtime.fireSync('go');
    handle.setCondition('user', 'bob');
    runtime.fireSync('go');
    handle.setCondition('user', null);
    runtime.fireSync('go');
    expect(sent).toEqual(['ada', 'bob']);
  });

  it('needs no initial value, and may be a function', () => {
    const { runtime, handle, sent } = wired({ handler: sendUser });
    const value = () => 'not a getter';
    handle.setCondition('user', value);
    runtime.fireSync('go');
    expect(sent).toEqual([value]);
  });

  it('is used only while no getter is registered, whatever that returns', () => {
    const { runtime, trigger, handle, sent } = wired({ handler: sendUser });
    const token = runtime.registerCondition(trigger, 'user', () => undefined);
    handle.setCondition('user', 'held');
    runtime.fireSync('go');
    token.unregister();
    runtime.fireSync('go');
    expect(sent).toEqual([undefined, 'held']);
  });
});

describe('a required condition', () => {
  it('skips the run when it is not registered', () => {
    const { runtime, sent } = wired({ required: ['user'] });
    runtime.fireSync('go');
    expect(sent).toHaveLength(0);
    expect(history(runtime)).toEqual(['skipped:missing-required-condition:user']);
  });

  it.each([null, undefined])('skips the run when it is %p', (value) => {
    const { runtime, trigger } = bare({ required: ['user', 'flag'] });
    runtime.registerCondition(trigger, 'user', () => 'ada');
    runtime.registerCondition(trigger, 'flag', () => value);
    runtime.fireSync('go');
    expect(history(runtime)).toEqual(['skipped:missing-required-condition:flag']);
  });

  it.each([false, 0, '', NaN])('lets the run through when it is %p', (value) => {
    const { runtime, trigger, sent } = wired({ required: ['user'], handler: sendUser });
    runtime.mockCondition(trigger, 'user', value);
    runtime.fireSync('go');
    expect(sent).toEqual([value]);
  });
});
