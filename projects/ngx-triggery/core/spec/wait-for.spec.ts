import { defineEvent, typed, waitFor } from 'ngx-triggery/core';
import { switchMap, timer } from 'rxjs';
import { advance, bare, drain, go, libraryError, next, sleep, stateOf, thrownBy } from './harness';

const answered = defineEvent('answered', typed<number>());

describe('waitFor, when answers have come already', () => {
  /** An action fires `next`, and then answers 1 and 2. The handler then waits as `wait` says. */
  function asked(wait: (signal: AbortSignal) => Promise<unknown>) {
    const { runtime, trigger } = bare({
      async handler({ actions, signal }) {
        await actions.out('question');
        return wait(signal);
      },
    });
    runtime.registerAction(trigger, 'out', () => {
      runtime.fireSync(next);
      runtime.fireSync(answered, 1);
      runtime.fireSync(answered, 2);
    });
    return stateOf(runtime.result(trigger, go));
  }

  it('passes over other events, and those that where turns down', async () => {
    const result = await asked((signal) =>
      waitFor(answered, signal, { where: ({ payload }) => payload !== 1 }),
    );
    expect(result).toEqual({ outcome: 'completed', value: { name: 'answered', payload: 2 } });
  });

  it('gives each to one wait, in order', async () => {
    const result = await asked(async (signal) => [
      (await waitFor(answered, signal)).payload,
      (await waitFor(answered, signal)).payload,
    ]);
    expect(result).toEqual({ outcome: 'completed', value: [1, 2] });
  });
});

it('waitFor says what to pass in place of no signal', () => {
  expect(thrownBy(() => waitFor(answered, undefined as never))).toEqual(
    libraryError('"signal" for waitFor', 'that the handler was given'),
  );
});

it('waitFor looks back no further than a fire that the handler made after an await', async () => {
  const { runtime, trigger } = bare({
    async handler({ fire, signal }) {
      await sleep(10);
      fire(next, 'question');
      return (await waitFor(answered, signal)).payload;
    },
  });
  const result = runtime.result(trigger, go);
  await drain();
  runtime.fire(answered, 1);
  await advance(10);
  runtime.fire(answered, 2);
  expect(await stateOf(result)).toEqual({ outcome: 'completed', value: 2 });
});

it('waitFor hears an answer that came between two fires of one stretch of the handler', async () => {
  const { runtime, trigger } = bare({
    async handler({ fire, signal }) {
      fire(answered, 1);
      fire(next, 'question');
      await sleep(10);
      return (await waitFor(answered, signal)).payload;
    },
  });
  const result = runtime.result(trigger, go);
  await advance(10);
  expect(await stateOf(result)).toEqual({ outcome: 'completed', value: 1 });
});

it("waitFor looks back from inside a handler's Observable too", async () => {
  const { runtime, trigger } = bare({
    handler: ({ signal }) => timer(10).pipe(switchMap(() => waitFor(answered, signal))),
  });
  const result = runtime.result(trigger, go);
  await advance(5);
  runtime.fire(answered, 1);
  await advance(5);
  expect(await stateOf(result)).toMatchObject({ value: { payload: 1 } });
});
