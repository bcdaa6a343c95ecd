import { expectTypeOf } from 'expect-type';
import { awaitValue } from 'ngx-triggery/core';
import { getEventListeners } from 'node:events';
import { EMPTY, of, Subject, throwError } from 'rxjs';
import { fakeServer, go, history, wired } from './harness';

const live = () => new AbortController().signal;

describe('awaitValue', () => {
  it('gives the first value, and unsubscribes', async () => {
    const source = new Subject<number>();
    const value = awaitValue(source, live());
    expectTypeOf(value).toEqualTypeOf<Promise<number>>();
    source.next(1);
    expect(source.observed).toBe(false);
    expect(await value).toBe(1);
    expect(await awaitValue(of(2, 3), live())).toBe(2);
  });

  it('rejects with the error of the source', async () => {
    const source = throwError(() => 'broken');
    await expect(awaitValue(source, live())).rejects.toBe('broken');
  });

  it('rejects when the source completes without a value', async () => {
    await expect(awaitValue(EMPTY, live())).rejects.toHaveProperty('message');
  });

  it('unsubscribes on abort, and rejects with the reason', async () => {
    const source = new Subject<number>();
    const controller = new AbortController();
    const value = awaitValue(source, controller.signal);
    controller.abort('stop');
    expect(source.observed).toBe(false);
    await expect(value).rejects.toBe('stop');
  });

  it('does not subscribe when the signal is already aborted', async () => {
    const server = fakeServer();
    const value = awaitValue(server.request(1), AbortSignal.abort('stop'));
    expect(server.open()).toEqual([]);
    await expect(value).rejects.toBe('stop');
  });

  it('leaves no listener on a signal that lives on', async () => {
    const signal = live();
    await awaitValue(of(1), signal);
    await awaitValue(EMPTY, signal).catch(() => undefined);
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });

  it('cancels the request of a superseded run, which is no failure', async () => {
    const server = fakeServer();
    const { runtime, sent } = wired({
      concurrency: 'take-latest',
      async handler({ event, actions, signal }) {
        const result = await awaitValue(server.request(event.payload), signal);
        actions.out(result);
      },
    });
    runtime.fireSync(go, 'a');
    runtime.fireSync(go, 'ab');
    expect(server.open()).toEqual(['ab']);
    await server.answer('ab', 'results');
    expect(sent).toEqual(['results']);
    expect(history(runtime)).toEqual(['aborted:superseded-by-latest', 'completed']);
  });
});
