import { NEVER } from 'rxjs';
import { bare, libraryError } from './harness';

function abortable() {
  let signal!: AbortSignal;
  const { runtime, handle } = bare({ handler: (run) => ((signal = run.signal), NEVER) });
  runtime.fireSync('go');
  return { signal, abort: () => handle.dispose() };
}

describe('the signal of a run', () => {
  it('is a real AbortSignal, whose reason says why', () => {
    const { signal, abort } = abortable();
    abort();
    expect(signal).toBeInstanceOf(AbortSignal);
    expect(signal.reason).toEqual(libraryError('disposed'));
  });

  it('calls a listener once with the event and itself, however often it was added', () => {
    const { signal, abort } = abortable();
    const listener = jest.fn();
    signal.addEventListener('abort', listener);
    signal.addEventListener('abort', listener);
    abort();
    expect(listener.mock.calls.map(([event]) => event.type)).toEqual(['abort']);
    expect(listener.mock.contexts[0]).toBe(signal);
  });

  it('takes an object as a listener', () => {
    const { signal, abort } = abortable();
    const listener = { handleEvent: jest.fn() };
    signal.addEventListener('abort', listener);
    abort();
    expect(listener.handleEvent).toHaveBeenCalledTimes(1);
  });

  it('forgets a listener that was removed, by hand or by its own signal', () => {
    const { signal, abort } = abortable();
    const [byHand, bySignal] = [jest.fn(), jest.fn()];
    const remover = new AbortController();
    signal.addEventListener('abort', byHand);
    signal.addEventListener('abort', bySignal, { signal: remover.signal });
    signal.removeEventListener('abort', byHand);
    remover.abort();
    abort();
    expect(byHand).not.toHaveBeenCalled();
    expect(bySignal).not.toHaveBeenCalled();
  });
});
