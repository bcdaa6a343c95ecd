// What the kernel does differently where Angular's build has set `ngServerMode`.
import { createRuntime, defineTrigger, sleep, waitFor } from 'ngx-triggery/core';
import { advance, drain, go, into, next, stateOf } from './harness';

afterEach(() => Reflect.deleteProperty(globalThis, 'ngServerMode'));

describe.each([true, false, undefined])('with ngServerMode %s', (ngServerMode) => {
  beforeEach(() => Object.assign(globalThis, { ngServerMode }));

  it(`a debounce ${ngServerMode ? 'takes no time, and is waited for' : 'takes its time'}`, async () => {
    const sent: unknown[] = [];
    const search = defineTrigger({
      id: 'search',
      events: [go],
      debounce: 300,
      handler: into(sent),
    });
    const runtime = createRuntime({ triggers: [search] });
    runtime.fireSync(go);
    const idle = runtime.whenIdle();
    expect(await stateOf(idle)).toBe(ngServerMode ? 'pending' : undefined);
    await advance(0);
    expect([sent.length, await stateOf(idle)]).toEqual([ngServerMode ? 1 : 0, undefined]);
    runtime.dispose();
  });

  it(`work beside a wait counts ${ngServerMode ? 'until the next timer' : 'for some microtasks'} after its end`, async () => {
    const asker = defineTrigger({
      id: 'asker',
      events: [go],
      concurrency: 'queue',
      handler: ({ signal }) => Promise.all([waitFor(next, signal), sleep(10, signal)]),
    });
    const runtime = createRuntime({ triggers: [asker] });
    runtime.fireSync(go);
    const idle = runtime.whenIdle();
    await drain();
    jest.advanceTimersToNextTimer();
    expect(await stateOf(idle)).toBe(ngServerMode ? 'pending' : undefined);
    await advance(1);
    expect(await stateOf(idle)).toBe(undefined);
    runtime.dispose();
  });
});
