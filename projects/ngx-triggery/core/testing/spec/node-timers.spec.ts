// Each case runs on Node's own timers and on the fake ones, so Node says what is expected.
import { createFakeScheduler } from 'ngx-triggery/core/testing';
import { getEventListeners } from 'node:events';
import { setTimeout as realSleep } from 'node:timers/promises';
import { promisify } from 'node:util';

const clock = createFakeScheduler();
const nodeTimeout = (callback: () => void, ms: number): NodeJS.Timeout => setTimeout(callback, ms);
const nodeInterval = (callback: () => void, ms: number): NodeJS.Timeout =>
  setInterval(callback, ms);

afterEach(clock.uninstall);

for (const kind of ['real', 'fake']) {
  describe(`Node's ${kind} timers`, () => {
    const pass = (ms: number) => (kind === 'fake' ? clock.advanceAsync(ms) : realSleep(ms));

    beforeEach(() => {
      if (kind === 'fake') clock.install();
    });

    it('give a handle that converts to its id, whatever the hint', () => {
      const handle = nodeTimeout(jest.fn(), 1);
      const id = handle[Symbol.toPrimitive]();
      expect(Number.isInteger(id)).toBe(true);
      expect([Number(handle), String(handle)]).toEqual([id, String(id)]);
    });

    const ways: Record<string, (handle: NodeJS.Timeout) => void> = {
      'the id as a number': (handle) => clearTimeout(Number(handle)),
      'the id as a string': (handle) => clearInterval(String(Number(handle))),
      'Symbol.dispose': (handle) => handle[Symbol.dispose](),
    };
    for (const [way, end] of Object.entries(ways)) {
      it(`end for good by ${way}`, async () => {
        const [ended, kept] = [jest.fn(), jest.fn()];
        nodeTimeout(kept, 1);
        for (const handle of [nodeTimeout(ended, 1), nodeInterval(ended, 1)]) {
          end(handle);
          handle.refresh();
        }
        await pass(5);
        expect(ended).not.toHaveBeenCalled();
        expect(kept).toHaveBeenCalledTimes(1);
      });
    }

    it('call back with the handle as `this`', async () => {
      const callback = jest.fn();
      const handle = nodeTimeout(callback, 1);
      await pass(5);
      expect(callback.mock.contexts[0]).toBe(handle);
    });

    it('can be promisified, with a value', async () => {
      const { signal } = new AbortController();
      const sleep = promisify(setTimeout);
      const results = Promise.all([sleep(1), sleep(2, 'value', { signal, ref: true })]);
      await pass(5);
      expect(await results).toEqual([undefined, 'value']);
      expect(getEventListeners(signal, 'abort')).toEqual([]);
    });

    for (const when of ['before', 'after']) {
      it(`reject a promisified call whose signal aborts ${when} it`, async () => {
        const controller = new AbortController();
        if (when === 'before') controller.abort('reason');
        const result = promisify(setTimeout)(60_000, 'value', { signal: controller.signal });
        controller.abort('reason');
        await expect(result).rejects.toMatchObject({
          name: 'AbortError',
          code: 'ABORT_ERR',
          cause: 'reason',
        });
        expect(clock.pending()).toBe(0);
      });
    }

    it('reject a promisified call with bad options', async () => {
      for (const options of [null, 1, [], { signal: {} }, { signal: null }, { ref: 1 }]) {
        const result = promisify(setTimeout)(1, 'value', options as never);
        await expect(result).rejects.toMatchObject({ code: 'ERR_INVALID_ARG_TYPE' });
      }
    });
  });
}

describe('the fake timer functions', () => {
  it('keep the own properties of the real ones', () => {
    const describeAll = () =>
      [setTimeout, setInterval, clearTimeout, clearInterval, Date.now].map((each) => ({
        name: each.name,
        length: each.length,
        keys: new Set(Reflect.ownKeys(each)),
      }));
    const real = describeAll();
    clock.install();
    expect(describeAll()).toEqual(real);
  });

  it('make a promisified call wait for the clock', async () => {
    clock.install();
    const done = jest.fn();
    void promisify(setTimeout)(2).then(done);
    await realSleep(10);
    await clock.advanceAsync(1);
    expect(done).not.toHaveBeenCalled();
    await clock.advanceAsync(1);
    expect(done).toHaveBeenCalledTimes(1);
  });

  it('leave a promisified function to real time once they are uninstalled', async () => {
    clock.install();
    const sleep = promisify(setTimeout);
    clock.uninstall();
    expect(await sleep(1, 'value')).toBe('value');
  });
});
