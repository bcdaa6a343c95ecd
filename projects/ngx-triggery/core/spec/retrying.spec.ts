import { retrying } from 'ngx-triggery/core';
import { NEVER } from 'rxjs';
import { libraryError, throwing, thrownBy } from './harness';

const boom = new Error('boom');

describe('retrying', () => {
  const { signal } = new AbortController();

  it('makes one attempt if told so', async () => {
    const attempt = jest.fn(throwing(boom));
    await expect(retrying(attempt, signal, { times: 1 })).rejects.toBe(boom);
    expect(attempt).toHaveBeenCalledTimes(1);
  });

  it('takes Infinity, and no fraction', async () => {
    expect(await retrying(() => 7, signal, { times: Infinity })).toBe(7);
    expect(thrownBy(() => retrying(() => 7, signal, { times: 1.5 }))).toEqual(
      libraryError('"times"', 'whole number'),
    );
  });

  it('names itself when it has no signal', () => {
    expect(thrownBy(() => retrying(() => 7, undefined as never))).toEqual(
      libraryError('"signal" for retrying'),
    );
  });

  it("doesn't ask when about an abort", async () => {
    const controller = new AbortController();
    const when = jest.fn();
    const result = retrying(() => NEVER, controller.signal, { when });
    controller.abort(boom);
    await expect(result).rejects.toBe(boom);
    expect(when).not.toHaveBeenCalled();
  });
});
