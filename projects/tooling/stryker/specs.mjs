// Runs Jest specs in this process, on Jest's own parts, without its sandbox and start-up.
import { ModernFakeTimers } from '@jest/fake-timers';
import { buildSync } from 'esbuild';
import { expect } from 'expect';
import { afterEach, beforeEach, describe, getState, it, resetState } from 'jest-circus';
import { ModuleMocker } from 'jest-mock';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { compileFunction } from 'node:vm';

const TEST_TIMEOUT_MS = 5000;
const { setTimeout, clearTimeout } = globalThis;

const mocker = new ModuleMocker(globalThis);
// Node itself, and the link to Stryker, run on the two that stay real.
const clock = new ModernFakeTimers({
  global: globalThis,
  config: { fakeTimers: { doNotFake: ['nextTick', 'setImmediate'] } },
});
const jest = Object.assign(clock, { fn: mocker.fn.bind(mocker), spyOn: mocker.spyOn.bind(mocker) });

/** Bundles the specs. Returns a function that loads them afresh, with the code under test. */
export function compileSpecs({ setup, files, alias }) {
  const requireOf = (file) => `require(${JSON.stringify(resolve(file))})`;
  const suites = files.map(
    (file) => `describe(${JSON.stringify(file)}, () => void ${requireOf(file)})`,
  );
  const { outputFiles } = buildSync({
    stdin: { contents: [requireOf(setup), ...suites].join(';'), resolveDir: '.' },
    // Stryker's sandbox: esbuild would use the folder in which it was imported.
    absWorkingDir: process.cwd(),
    alias,
    bundle: true,
    packages: 'external',
    platform: 'node',
    target: 'es2022',
    write: false,
  });
  const require = createRequire(import.meta.url);
  const scope = { require, jest, expect, describe, it, beforeEach, afterEach };
  const declare = compileFunction(outputFiles[0].text, Object.keys(scope));

  return () => {
    resetState();
    declare(...Object.values(scope));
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
      file: blocks[1].name,
      name: [...blocks.slice(2), child].map(({ name }) => name).join(' '),
      steps: steps.map(({ fn }) => fn),
    };
  });
}

/** Runs a test with its hooks, and returns why it failed, if it did. */
export async function failureOf({ steps }) {
  let failure;
  const fail = (error) => (failure ??= `${error?.message ?? error}`);
  process.on('unhandledRejection', fail).on('uncaughtException', fail);
  for (const step of steps) {
    let timer;
    const tooLate = new Promise((_, reject) => {
      timer = setTimeout(reject, TEST_TIMEOUT_MS, 'The test timed out');
    });
    await Promise.race([(async () => step())(), tooLate]).catch(fail);
    clearTimeout(timer);
  }
  // Node tells of a rejection only after this turn, and it mustn't count against the next mutant.
  await new Promise(setImmediate);
  process.off('unhandledRejection', fail).off('uncaughtException', fail);
  mocker.restoreAllMocks();
  return failure;
}
