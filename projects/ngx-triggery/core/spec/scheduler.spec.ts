import { bufferMicrotask, createScheduler } from 'ngx-triggery/core';
import { Subject } from 'rxjs';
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
    const next = jest.fn();
    scheduler.enqueue(throwing('thrown'));
    scheduler.enqueue(() => Promise.reject('rejected'));
    scheduler.enqueue(next);
    await drain();
    expect(next).toHaveBeenCalledTimes(1);
    expect(log.mock.calls).toEqual([['thrown'], ['rejected']]);
  });
});

describe('bufferMicrotask', () => {
  function buffered() {
    const source = new Subject<number>();
    const log: unknown[] = [];
    const subscription = source
      .pipe(bufferMicrotask())
      .subscribe({ next: into(log), error: into(log), complete: () => log.push('complete') });
    return { source, log, subscription };
  }

  it('gathers the values of each tick into an array, and emits none for an empty tick', async () => {
    const { source, log } = buffered();
    source.next(1);
    source.next(2);
    expect(log).toEqual([]);
    await drain();
    source.next(3);
    await drain();
    source.complete();
    expect(log).toEqual([[1, 2], [3], 'complete']);
  });

  it('emits what it holds before it completes', async () => {
    const { source, log } = buffered();
    source.next(1);
    source.complete();
    await drain();
    expect(log).toEqual([[1], 'complete']);
  });

  it('emits what it holds before it passes an error on', async () => {
    const { source, log } = buffered();
    source.next(1);
    source.error('broken');
    await drain();
    expect(log).toEqual([[1], 'broken']);
  });

  it('emits nothing after unsubscribe, and lets go of its source', async () => {
    const { source, log, subscription } = buffered();
    source.next(1);
    subscription.unsubscribe();
    await drain();
    expect(log).toEqual([]);
    expect(source.observed).toBe(false);
  });

  it('keeps a buffer for each subscriber', async () => {
    const source = new Subject<number>();
    const batches$ = source.pipe(bufferMicrotask());
    const log: unknown[] = [];
    batches$.subscribe(into(log));
    source.next(1);
    batches$.subscribe(into(log));
    source.next(2);
    await drain();
    expect(log).toEqual([[1, 2], [2]]);
  });
});
