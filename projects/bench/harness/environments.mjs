// Where lanes run. An environment has a `title`, `close()`, and `open(bundle)`, which gives a lane:
// `prepare(plan)`, `sample()`, `inspect(method, parameters)` for the DevTools protocol, `close()`.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { chromiumLaunchOptions } from '../../tooling/chromium.mjs';

export const environments = { node: startNode, chromium: startChromium };

function startNode() {
  return { title: `Node ${process.versions.node}`, open: openProcess, close() {} };
}

async function openProcess(bundle) {
  const child = fork(path.join(import.meta.dirname, 'node-lane.mjs'), {
    execArgv: ['--expose-gc'],
  });
  const exited = once(child, 'exit');
  const died = exited.then(([code, signal]) => {
    throw new Error(`Its process ended (${signal ?? `exit ${code}`}).`);
  });
  async function call(...message) {
    child.send(message, () => {}); // If sending fails, `died` has the cause.
    const [{ result }] = await Promise.race([died, once(child, 'message')]);
    return result;
  }

  await call('load', bundle);
  return {
    prepare: (plan) => call('prepare', plan),
    sample: () => call('sample'),
    inspect: (method, parameters) => call('inspect', method, parameters),
    async close() {
      child.kill();
      await exited;
    },
  };
}

async function startChromium() {
  const { chromium } = await import('@playwright/test');
  const browser = await chromium.launch(
    chromiumLaunchOptions(['--js-flags=--expose-gc', '--enable-precise-memory-info']),
  );
  return {
    title: `Chromium ${browser.version()}`,
    open: (bundle) => openPage(browser, bundle),
    close: () => browser.close(),
  };
}

async function openPage(browser, bundle) {
  // Each page made this way has a context, and so a process, of its own.
  const page = await browser.newPage();
  const session = await page.context().newCDPSession(page);
  let failure;
  page.on('pageerror', (error) => (failure ??= error));
  await page.addScriptTag({ path: bundle, type: 'module' });
  await page.waitForFunction(() => globalThis.lane, undefined, { polling: 10 });

  async function call(method, argument) {
    const result = await page.evaluate(([m, a]) => globalThis.lane[m](a), [method, argument]);
    if (failure) throw failure;
    return result;
  }
  return {
    prepare: (plan) => call('prepare', plan),
    sample: () => call('sample'),
    inspect: (method, parameters) => session.send(method, parameters),
    close: () => page.close(),
  };
}
