import { expectTypeOf } from 'expect-type';
import { bufferMicrotask } from 'ngx-triggery/core';
import { Observable, Subject } from 'rxjs';
import { drain, into } from './harness';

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
    expectTypeOf(batches$).toEqualTypeOf<Observable<number[]>>();
    const log: unknown[] = [];
    batches$.subscribe(into(log));
    source.next(1);
    batches$.subscribe(into(log));
    source.next(2);
    await drain();
    expect(log).toEqual([[1, 2], [2]]);
  });
});
