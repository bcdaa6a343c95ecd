// Runs Jest specs in this process, on Jest's own parts, without its sandbox and start-up.
import { ModernFakeTimers } from '@jest/fake-timers';
import { expect } from 'expect';
import { afterEach, beforeEach, describe, getState, it, resetState } from 'jest-circus';
import { ModuleMocker } from 'jest-mock';
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';

const TEST_TIMEOUT_MS = 20_000;
const { setTimeout, clearTimeout } = globalThis;
const { now } = Date;
let deadline = Infinity;

const mocker = new ModuleMocker(globalThis);
// Node itself, and the link to Stryker, run on the two that stay real.
const clock = new ModernFakeTimers({
  global: globalThis,
  config: { fakeTimers: { doNotFake: ['nextTick', 'setImmediate'] } },
});
const jest = Object.assign(clock, {
  fn: mocker.fn.bind(mocker),
  spyOn: mocker.spyOn.bind(mocker),
  replaceProperty: mocker.replaceProperty.bind(mocker),
});
// Globals, because some specs run the source of a generated test.
Object.assign(globalThis, { jest, expect, describe, it, beforeEach, afterEach });

/** Returns a function that loads the bundled specs afresh, with the code under test. */
export function compileSpecs(script) {
  const require = createRequire(import.meta.url);
  const declare = compileFunction(script, ['require']);

  return () => {
    resetState();
    declare(require);
    return testsIn(getState().rootDescribeBlock, []);
  };
}

function testsIn(block, around) {
  const blocks = [...around, block];
  return block.children.flatMap((child) => {
    if (child.children) return testsIn(child, blocks);
    const hooks = (type, path) =>
      path.flatMap((each) => each.hooks).filter((hook) => hook.type === type);
    const steps = [
      ...hooks('beforeEach', blocks),
      child,
      ...hooks('afterEach', blocks.toReversed()),
    ];
    return {
      file: blocks[2].name,
      name: [...blocks.slice(3), child].map(({ name }) => name).join(' '),
      steps: steps.map(({ fn }) => fn),
    };
  });
}

/** Whether the present step of a test is over its time. In an endless loop, no timer could tell. */
export function isOverdue() {
  return now() > deadline;
}

/** Runs a test with its hooks, and returns why it failed, if it did. */
export async function failureOf({ steps }) {
  let failure;
  const fail = (error) => (failure ??= `${error?.message ?? error}`);
  process.on('unhandledRejection', fail).on('uncaughtException', fail);
  for (const step of steps) {
    let timer;
    deadline = now() + TEST_TIMEOUT_MS;
    const tooLate = new Promise((_, reject) => {
      timer = setTimeout(reject, TEST_TIMEOUT_MS, 'The test timed out');
    });
    await Promise.race([(async () => step())(), tooLate]).catch(fail);
    clearTimeout(timer);
    deadline = Infinity;
  }
  // Node tells of a rejection only after this turn, and it mustn't count against the next mutant.
  await new Promise(setImmediate);
  process.off('unhandledRejection', fail).off('uncaughtException', fail);
  mocker.restoreAllMocks();
  return failure;
}
