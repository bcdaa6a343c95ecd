import { setTimeout as realSleep } from 'node:timers/promises';
import { debounceTime, interval, Subject, take, throttleTime, timer } from 'rxjs';
import { useFakeScheduler } from './clock';

const clock = useFakeScheduler();
const nodeTimeout = (callback: () => void, ms: number): NodeJS.Timeout => setTimeout(callback, ms);

describe('a fake timer', () => {
  it('gets its arguments', async () => {
    const callback = jest.fn();
    setTimeout(callback, 1, 'a', 2);
    setInterval(callback, 2, 'b');
    await clock.advance(4);
    expect(callback.mock.calls).toEqual([['a', 2], ['b'], ['b']]);
  });

  it('is counted until it runs or is cleared, by either function', async () => {
    const callback = jest.fn();
    const [timeout, repeating] = [setTimeout(callback, 5), setInterval(callback, 5)];
    setTimeout(() => undefined, 5);
    expect(clock.pending()).toBe(3);
    clearInterval(timeout);
    clearTimeout(repeating);
    clearTimeout(undefined);
    expect(clock.pending()).toBe(1);
    await clock.advance(5);
    expect(clock.pending()).toBe(0);
    expect(callback).not.toHaveBeenCalled();
  });

  it('can clear itself, as an interval', async () => {
    const times: number[] = [];
    const handle = setInterval(() => times.push(clock.now()) === 2 && clearInterval(handle), 10);
    await clock.flushAll();
    expect(times).toEqual([10, 20]);
  });

  it.each([0, -5, NaN, 2 ** 31, undefined])('is due at once with the delay %p', async (delay) => {
    const [once, repeating] = [jest.fn(), jest.fn()];
    setTimeout(once, delay);
    setInterval(repeating, delay);
    await clock.advance(0);
    expect(once).toHaveBeenCalledTimes(1);
    await clock.advance(3);
    expect(repeating).toHaveBeenCalledTimes(3);
  });

  it('refuses a callback that is no function', () => {
    const missing = undefined as unknown as () => void;
    expect(() => setTimeout(missing, 1)).toThrow('Invalid timer callback: undefined');
  });

  it("has Node's handle in Node", async () => {
    const callback = jest.fn();
    const handle = nodeTimeout(callback, 10);
    expect([handle.unref().hasRef(), handle.ref().hasRef()]).toEqual([false, true]);
    await clock.advance(9);
    handle.refresh();
    await clock.advance(9);
    expect(clock.pending()).toBe(1);
    clearTimeout(+handle);
    await clock.advance(9);
    expect(callback).not.toHaveBeenCalled();
  });

  it('can be refreshed after it ran, but not after it was cleared', async () => {
    const handle = nodeTimeout(jest.fn(), 1);
    await clock.advance(1);
    handle.refresh();
    expect(clock.pending()).toBe(1);
    clearTimeout(handle);
    handle.refresh();
    expect(clock.pending()).toBe(0);
  });
});

describe('as real time passes', () => {
  it('a timer with a delay waits, even with 0, and Date.now stands still', async () => {
    const callback = jest.fn();
    const start = Date.now();
    setTimeout(callback, 0);
    setInterval(callback);
    await realSleep(5);
    expect(callback).not.toHaveBeenCalled();
    expect(Date.now()).toBe(start);
  });

  it('a timeout with no delay given runs, once, and moves no clock', async () => {
    const [early, late, cleared] = [jest.fn(), jest.fn(), jest.fn()];
    setTimeout(early);
    await clock.advance(0);
    setTimeout(late);
    clearTimeout(setTimeout(cleared));
    await realSleep(5);
    expect([clock.now(), clock.pending(), late.mock.calls.length]).toEqual([0, 0, 1]);
    await clock.advance(0);
    expect([early, late, cleared].map(({ mock }) => mock.calls.length)).toEqual([1, 1, 0]);
  });
});

describe('the fake clock drives', () => {
  let log: unknown[];
  const record = (value: unknown) => log.push([value, clock.now()]);
  beforeEach(() => (log = []));

  it('Date.now, in whole milliseconds from the real time', async () => {
    const start = Date.now();
    expect(Math.abs(start - new Date().getTime())).toBeLessThan(60_000);
    setTimeout(() => log.push(Date.now() - start), 40);
    await clock.advance(100.5);
    expect([log, Date.now() - start]).toEqual([[40], 100]);
  });

  it("RxJS's timer and interval", async () => {
    timer(25).subscribe(() => record('timer'));
    interval(20).pipe(take(2)).subscribe(record);
    await clock.flushAll();
    expect(log).toEqual([
      [0, 20],
      ['timer', 25],
      [1, 40],
    ]);
  });

  it("RxJS's debounceTime and throttleTime", async () => {
    const typed = new Subject<string>();
    typed.pipe(debounceTime(100)).subscribe(record);
    typed.pipe(throttleTime(100)).subscribe(record);
    typed.next('a');
    await clock.advance(60);
    typed.next('ab');
    await clock.flushAll();
    expect(log).toEqual([
      ['a', 0],
      ['ab', 160],
    ]);
  });
});
