import { createScheduler } from 'ngx-triggery/core';
import { drain, into, throwing } from './harness';

describe('the microtask scheduler', () => {
  it('runs the tasks of one tick in order in one microtask, under a fake clock too', async () => {
    const scheduler = createScheduler('microtask');
    const log: unknown[] = [];
    for (const tick of ['a', 'b']) {
      scheduler.enqueue(() => into(log)(`${tick}1`));
      void Promise.resolve().then(() => log.push('another microtask'));
      scheduler.enqueue(() => into(log)(`${tick}2`));
      expect(log).toEqual([]);
      await Promise.resolve();
      expect(log.splice(0)).toEqual([`${tick}1`, `${tick}2`, 'another microtask']);
    }
  });

  it('runs them now on flush(), and not again', async () => {
    const scheduler = createScheduler('microtask');
    const task = jest.fn();
    scheduler.enqueue(task);
    scheduler.flush();
    expect(task).toHaveBeenCalledTimes(1);
    scheduler.flush();
    await drain();
    expect(task).toHaveBeenCalledTimes(1);
  });

  it('runs a task that a task enqueued after those already waiting, each once', async () => {
    const scheduler = createScheduler('microtask');
    const log: number[] = [];
    scheduler.enqueue(() => {
      log.push(1);
      scheduler.enqueue(() => into(log)(3));
      scheduler.flush();
    });
    scheduler.enqueue(() => into(log)(2));
    await drain();
    expect(log).toEqual([1, 2, 3]);
  });
});

describe('the sync scheduler', () => {
  it('runs a task at once, and has nothing to flush', () => {
    const scheduler = createScheduler('sync');
    const task = jest.fn();
    scheduler.enqueue(task);
    expect(task).toHaveBeenCalledTimes(1);
    scheduler.flush();
    expect(task).toHaveBeenCalledTimes(1);
  });
});

describe.each(['microtask', 'sync'] as const)('a task that fails in the %s scheduler', (kind) => {
  it('is logged, and does not stop the next', async () => {
    const log = jest.spyOn(console, 'error').mockImplementation();
    const scheduler = createScheduler(kind);
    const following = jest.fn();
    scheduler.enqueue(throwing('thrown'));
    scheduler.enqueue(() => Promise.reject('rejected'));
    scheduler.enqueue(following);
    await drain();
    expect(following).toHaveBeenCalledTimes(1);
    expect(log.mock.calls).toEqual([['thrown'], ['rejected']]);
  });
});
