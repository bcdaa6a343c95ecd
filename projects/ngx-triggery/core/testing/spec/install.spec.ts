import { createFakeScheduler } from 'ngx-triggery/core/testing';
import { sleep } from './clock';

const globals = () => [
  ...['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date'].map((name) =>
    Object.getOwnPropertyDescriptor(globalThis, name),
  ),
  Object.getOwnPropertyDescriptor(Date, 'now'),
  Reflect.ownKeys(globalThis),
];

const clock = createFakeScheduler();
afterEach(clock.uninstall);

describe('install', () => {
  it('changes nothing the second time', async () => {
    clock.install();
    setTimeout(jest.fn(), 10);
    await clock.advance(4);
    const installed = globals();
    clock.install();
    expect([clock.now(), clock.pending()]).toEqual([4, 1]);
    expect(globals()).toEqual(installed);
  });

  it('lets real timers from before be cleared, and leaves the others running', async () => {
    const cleared = jest.fn();
    const [timeout, interval] = [setTimeout(cleared, 1), setInterval(cleared, 1)];
    const later = sleep(5);
    clock.install();
    clearTimeout(timeout);
    clearInterval(interval);
    await later;
    expect(cleared).not.toHaveBeenCalled();
  });

  it('takes over from a scheduler that was left installed', () => {
    const before = globals();
    const forgotten = createFakeScheduler();
    forgotten.install();
    clock.install();
    forgotten.uninstall();
    setTimeout(jest.fn(), 1);
    expect(clock.pending()).toBe(1);
    clock.uninstall();
    expect(globals()).toEqual(before);
  });
});

describe('uninstall', () => {
  it('leaves every global as it was, however often it is called', () => {
    const before = globals();
    clock.uninstall();
    clock.install();
    expect(globals()).not.toEqual(before);
    clock.uninstall();
    clock.uninstall();
    expect(globals()).toEqual(before);
  });

  it("gives Jest's fake timers back", () => {
    jest.useFakeTimers();
    const before = globals();
    clock.install();
    clock.uninstall();
    const after = globals();
    jest.useRealTimers();
    expect(after).toEqual(before);
  });

  it('drops the timers and resets the clock', async () => {
    const dropped = jest.fn();
    clock.install();
    await clock.advance(4);
    setInterval(dropped, 1);
    setTimeout(dropped);
    clock.uninstall();
    expect([clock.now(), clock.pending()]).toEqual([0, 0]);
    await sleep(5);
    clock.install();
    await clock.advance(10);
    expect(clock.now()).toBe(10);
    expect(dropped).not.toHaveBeenCalled();
  });

  it('keeps a move that a failed test left running away from the next test', async () => {
    const callback = jest.fn();
    clock.install();
    setTimeout(callback, 5);
    const abandoned = clock.advanceAsync(100);
    clock.uninstall();
    clock.install();
    setTimeout(callback, 5);
    await abandoned;
    expect([clock.now(), clock.pending()]).toEqual([0, 1]);
    expect(callback).not.toHaveBeenCalled();
  });

  it("keeps an old handle from clearing the next test's timer", () => {
    const earlier = createFakeScheduler();
    earlier.install();
    const old = setTimeout(jest.fn(), 5);
    earlier.uninstall();
    clock.install();
    setTimeout(jest.fn(), 5);
    clearTimeout(old);
    expect(clock.pending()).toBe(1);
  });

  it('makes a fake function that was kept work in real time', async () => {
    clock.install();
    const kept = setTimeout;
    clock.uninstall();
    await expect(new Promise((resolve) => kept(resolve, 1, 'ran'))).resolves.toBe('ran');
  });
});
