import { explain } from 'ngx-triggery/devtools';
import { runInNewContext } from 'node:vm';
import { rule, setUp } from './rules';

/** How `explain` prints a payload. */
function printed(payload: unknown) {
  const { runtime, said } = setUp();
  runtime.fireSync('message:new', payload);
  return /^Its payload was (.*)\.$/m.exec(said())?.[1];
}

function revokedProxy() {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  return proxy;
}

describe('explain, on a payload', () => {
  it.each<[string, () => unknown]>([
    ['Symbol(id)', () => Symbol('id')],
    ['{"inner": [Unreadable]}', () => ({ inner: revokedProxy() })],
    ['TypeError: foreign', () => runInNewContext('new TypeError("foreign")')],
    ['[["a", 1]]', () => new Map([['a', 1]])],
  ])('prints %s', (text, make) => {
    expect(printed(make())).toBe(text);
  });

  it('calls no getter', () => {
    const get = jest.fn();
    expect(printed(Object.defineProperty({}, 'total', { get, enumerable: true }))).toBe(
      '{"total": [Getter]}',
    );
    expect(get).not.toHaveBeenCalled();
  });

  it.each([
    ['12 levels of a chain', 1, 12],
    ['at most 1,000 values of a tree', 3, 1000],
  ])('looks into %s that has no end', (_, width, objects) => {
    const keys = Array.from({ length: width }, (_, index) => `key${index}`);
    const ownKeys = jest.fn(() => keys);
    const getOwnPropertyDescriptor = () => ({
      enumerable: true,
      configurable: true,
      value: endless(),
    });
    const endless = (): object => new Proxy({}, { ownKeys, getOwnPropertyDescriptor });
    const { runtime } = setUp();
    runtime.fireSync('message:new', endless());
    expect(ownKeys.mock.calls.length).toBeGreaterThanOrEqual(12);
    expect(ownKeys.mock.calls.length).toBeLessThanOrEqual(objects);
  });
});

describe('the nearest id', () => {
  function nearest(typed: string, ...ids: string[]) {
    const { runtime } = setUp({ id: ids[0] });
    for (const id of ids.slice(1)) runtime.addTrigger(rule({ id }));
    return /nearest id here is "(.*)"/.exec(explain(runtime, typed))?.[1];
  }

  it.each([
    ['is a third of the longer name away', 'sear', 'search'],
    ['has a third of its letters wrong', 'seXrXh', 'search'],
    ['differs by a swap', 'tba', 'tab'],
    ['lacks its first letter', 'ab', 'tab'],
  ])('is offered if it %s', (_, typed, id) => {
    expect(nearest(typed, id)).toBe(id);
  });

  it.each([
    ['half its letters wrong', 'XeXrXh', 'search'],
    ['two swaps in four letters', 'asev', 'save'],
    ['two letters too many and one wrong', 'XXsearcX', 'search'],
  ])('is not offered with %s', (_, typed, id) => {
    expect(nearest(typed, id)).toBeUndefined();
  });

  it('is the first of two that are as near, and else the nearer', () => {
    expect(nearest('cart', 'card', 'care')).toBe('card');
    expect(nearest('search', 'seXrXh', 'seXrch')).toBe('seXrch');
  });
});
