import { expectTypeOf } from 'expect-type';
import { createCheck } from 'ngx-triggery/core';
import { bare, go, type Context } from './harness';

type Values = { user?: unknown; flag?: unknown };

function checkOfRun(values: Values) {
  let check!: Context['check'];
  const conditions = Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, () => value]),
  );
  bare({ conditions, handler: (run) => void (check = run.check) }).runtime.fireSync(go);
  return check;
}

const yes = () => true;
const no = () => false;

describe.each([
  ['the check of a run', checkOfRun],
  ['createCheck', (values: Values) => createCheck(values) as Context['check']],
])('%s', (_, checkOf) => {
  it('is() gives the value to the test and returns its answer', () => {
    const check = checkOf({ user: 'ada' });
    expect(check.is('user', (user) => user === 'ada')).toBe(true);
    expect(check.is('user', (user) => user === 'bob')).toBe(false);
  });

  it.each([false, 0, ''])('tests the value %p', (flag) => {
    expect(checkOf({ flag }).is('flag', (value) => value === flag)).toBe(true);
  });

  it.each([{}, { user: null }, { user: undefined }])('fails on %p without the test', (values) => {
    const check = checkOf(values);
    const user = jest.fn(yes);
    expect([check.is('user', user), check.all({ user }), check.any({ user })]).toEqual([
      false,
      false,
      false,
    ]);
    expect(user).not.toHaveBeenCalled();
  });

  it.each([
    [yes, yes, true, true],
    [yes, no, false, true],
    [no, yes, false, true],
    [no, no, false, false],
  ])('combines %p and %p to %p in all() and %p in any()', (user, flag, all, any) => {
    const check = checkOf({ user: 'ada', flag: 1 });
    expect([check.all({ user, flag }), check.any({ user, flag })]).toEqual([all, any]);
  });

  it('holds all() and not any() of no tests', () => {
    expect([checkOf({}).all({}), checkOf({}).any({})]).toEqual([true, false]);
  });

  it('can be destructured', () => {
    // eslint-disable-next-line @typescript-eslint/unbound-method
    const { is, all, any } = checkOf({ user: 'ada' });
    expect([is('user', yes), all({ user: yes }), any({ user: yes })]).toEqual([true, true, true]);
  });

  it('leaves out a test that is undefined', () => {
    const check = checkOf({ user: 'ada', flag: 1 });
    expect(check.all({ user: yes, flag: undefined })).toBe(true);
    expect(check.any({ user: no, flag: undefined })).toBe(false);
  });

  it('takes constructor for a value only if it was given', () => {
    expect(checkOf({}).is('constructor' as 'user', yes)).toBe(false);
    expect(checkOf({ constructor: 1 } as Values).is('constructor' as 'user', yes)).toBe(true);
  });
});

describe('createCheck', () => {
  it('reads the getters of a class', () => {
    class Session {
      get user() {
        return 'ada';
      }
    }
    expect(createCheck(new Session()).is('user', yes)).toBe(true);
  });

  it('takes its types from the values', () => {
    const check = createCheck<{ user: string | null }>({ user: 'ada' });
    check.is('user', (user) => expectTypeOf(user).toEqualTypeOf<string>());
    // @ts-expect-error no such value
    expect(check.is('usr', yes)).toBe(false);
  });
});
