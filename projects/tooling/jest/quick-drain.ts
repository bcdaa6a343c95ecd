// The test kit drains microtasks by passing 10,000 turns, which was a quarter of the specs' time.
// Node can tell when none is left. The kit's own specs, the recipes and `test:built` keep the real one.
import { runInThisContext } from 'node:vm';

// A spec's own `process` is a copy, whose `nextTick` fake timers replace.
const realProcess = runInThisContext('process') as NodeJS.Process;

/** A tick that is asked for in a microtask comes after all microtasks, and before any timer. */
function drain(): Promise<void> {
  return Promise.resolve().then(() => new Promise((resolve) => realProcess.nextTick(resolve)));
}

if (/ngx-triggery.((ngrx|outbox|devtools).)?spec/.test(expect.getState().testPath ?? '')) {
  jest.doMock('../../ngx-triggery/core/testing/src/flush-microtasks', () => ({
    flushMicrotasks: drain,
    passTurns: drain,
  }));
}
