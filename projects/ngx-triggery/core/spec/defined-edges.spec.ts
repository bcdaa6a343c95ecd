import { abortable, defineEvent, defineTrigger, retrying, typed, waitFor } from 'ngx-triggery/core';
import { NEVER, of, throwError } from 'rxjs';
import {
  drain,
  history,
  libraryError,
  newRuntime,
  rule,
  stateOf,
  takeErrors,
  throwing,
  thrownBy,
} from './harness';

const go = defineEvent('go');
const stop = defineEvent('stop');
const answered = defineEvent('answered', typed<number>());
const other = defineEvent('other');
const boom = new Error('boom');

function define(config: object) {
  return defineTrigger({ id: 'job', events: [go], handler() {}, ...config });
}

/** Starts one run, and gives a function that tells its result so far. */
function start(config: (runtime: ReturnType<typeof newRuntime>) => object) {
  const runtime = newRuntime();
  const trigger = define({ cancelOn: [stop], ...config(runtime) });
  const result = runtime.result(trigger, go);
  return { runtime, trigger, result: () => stateOf(result) };
}

const completed = (value: unknown) => ({ outcome: 'completed', value });

describe("defineTrigger's config", () => {
  const creator = Object.assign(() => ({}), { type: '[Books] Load' });

  it.each<[string, object, string]>([
    ['events', { events: [go, 'stop'] }, 'defineEvent'],
    ['events', { events: [() => 'go'] }, 'defineEvent'],
    ['events', { events: [{ name: 7 }] }, 'defineEvent'],
    ['events', { events: [null] }, 'defineEvent'],
    ['conditions', { conditions: 'user' }, 'object of getters'],
    ['actions', { actions: 'save' }, 'object of functions'],
    ['timeout', { timeout: '5' }, 'number of ms'],
    ['timeout', { timeout: 2 ** 31 }, 'number of ms'],
  ])('is refused for "%s" in %p', (field, config, fix) => {
    expect(thrownBy(() => define(config))).toEqual(libraryError(`"${field}" of`, fix));
  });

  it.each([
    { concurrency: 'queue', limit: Infinity },
    { timeout: 0 },
    { timeout: 2 ** 31 - 1 },
    { actions: { queueUp() {}, unqueue() {} } },
  ])('may be %p', (config) => {
    expect(define(config).id).toBe('job');
  });

  it("may list an action creator, whose type is the event's name", () => {
    expect(define({ events: [creator, go] }).events).toEqual(['[Books] Load', 'go']);
  });
});

describe('fire', () => {
  it.each([null, undefined, 7])('takes %p for an event that nobody hears', async (event) => {
    const runtime = newRuntime({ triggers: [rule()] });
    expect(await stateOf(runtime.fire(event as never))).toBe('skipped');
  });
});

describe('an abortable action', () => {
  it.each<[string, () => unknown]>([
    ['a value', () => 7],
    ['a promise', async () => 7],
    ['an Observable', () => of(6, 7)],
  ])('gives what comes of %s, and its signal then stays as it is', async (_, give) => {
    let given!: AbortSignal;
    const find = abortable((_: void, signal) => {
      given = signal;
      return give();
    });
    const { result } = start(() => ({
      actions: { find },
      handler: ({ actions }: any) => actions.find(),
    }));
    expect(await result()).toEqual(completed(7));
    expect(given.aborted).toBe(false);
  });

  it.each<[string, () => unknown]>([
    ['a promise', () => Promise.reject(boom)],
    ['an Observable', () => throwError(() => boom)],
  ])('fails with the error of %s, which is no abort', async (_, give) => {
    let given!: AbortSignal;
    const find = abortable((_: void, signal) => {
      given = signal;
      return give();
    });
    const { result } = start(() => ({
      actions: { find },
      handler: ({ actions }: any) => actions.find().catch((error: unknown) => error),
    }));
    expect(await result()).toEqual(completed(boom));
    expect(given.aborted).toBe(false);
  });
});

describe('a call', () => {
  it('runs its finally, and keeps its result', async () => {
    const tidy = jest.fn();
    const { result } = start(() => ({
      actions: { find: async () => 7 },
      handler: ({ actions }: any) => actions.find().finally(tidy),
    }));
    expect(await result()).toEqual(completed(7));
    expect(tidy).toHaveBeenCalledTimes(1);
  });

  it('rejects when its reactor leaves, so the handler announces no success', async () => {
    const announce = jest.fn();
    const { runtime, trigger, result } = start(() => ({
      actions: { find: typed() },
      async handler({ actions }: any) {
        await actions.find();
        announce();
      },
    }));
    const owner = runtime.registerAction<any>(trigger, 'find', () => NEVER, { abortable: true });
    await drain();
    owner.unregister();
    expect(await result()).toEqual({ outcome: 'aborted', reason: 'reactor-left' });
    expect(announce).not.toHaveBeenCalled();
  });

  it("gives the handler its first reactor's failure, and reports the second's", async () => {
    const second = new Error('second');
    const { runtime, trigger, result } = start(() => ({
      actions: { save: throwing(boom) },
      handler: ({ actions }: any) => actions.save().catch(() => undefined),
    }));
    runtime.subscribeAction<any>(trigger, 'save', throwing(second));
    expect(await result()).toEqual({ outcome: 'errored', error: second });
    expect(takeErrors()).toEqual([second]);
  });

  it('has its failure reported if it is made after the handler has returned', async () => {
    let late!: () => void;
    const { result } = start(() => ({
      actions: { save: throwing(boom), hold: () => new Promise(() => undefined) },
      handler({ actions }: any) {
        actions.hold();
        late = actions.save;
      },
    }));
    expect(await result()).toBe('pending');
    late();
    expect(takeErrors()).toEqual([boom]);
  });
});

describe('when', () => {
  it('skips a run whose required condition is missing, and names that', async () => {
    const { runtime } = start(() => ({
      conditions: { user: typed() },
      required: ['user'],
      when: ({ conditions }: any) => conditions.user.isAdmin,
    }));
    await drain();
    expect(history(runtime)).toEqual(['skipped:missing-required-condition:user']);
  });

  it('reads a required condition that is there, and an optional one that is not', async () => {
    const { result } = start(() => ({
      conditions: { user: () => 'ada', muted: typed() },
      required: ['user'],
      when: ({ conditions }: any) => conditions.user === 'ada' && conditions.muted === undefined,
    }));
    expect(await result()).toEqual(completed(undefined));
  });
});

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

describe('waitFor, when answers have come already', () => {
  /** Its action makes these fires. The handler then waits as `wait` says. */
  function asked(fires: unknown[], wait: (signal: AbortSignal) => Promise<unknown>) {
    return start((runtime) => ({
      actions: {
        ask() {
          for (const n of fires) runtime.fireSync(n === other ? 'other' : 'answered', n);
        },
      },
      async handler({ actions, signal }: any) {
        await actions.ask();
        return wait(signal);
      },
    }));
  }

  it('passes over other events, and those that where turns down', async () => {
    const { result } = asked([other, 1, 2], async (signal) => {
      const where = ({ payload }: { payload: number }) => payload !== 1;
      return (await waitFor(answered, signal, { where })).payload;
    });
    expect(await result()).toEqual(completed(2));
  });

  it('gives each to one wait, in order', async () => {
    const { result } = asked([1, 2], async (signal) => [
      (await waitFor(answered, signal)).payload,
      (await waitFor(answered, signal)).payload,
    ]);
    expect(await result()).toEqual(completed([1, 2]));
  });

  it('says what to pass in place of no signal', () => {
    expect(thrownBy(() => waitFor(answered, undefined as never))).toEqual(
      libraryError('"signal" for waitFor', 'that the handler was given'),
    );
  });
});
