import type { Page } from '@playwright/test';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { expect, test as base } from './strict-test';

export { expect };

const root = path.resolve(__dirname, '../..');
const source = 'projects/e2e/devtools-app';
const output = 'tmp/devtools-app';

function build() {
  if (process.env['E2E_SKIP_BUILD'] && fs.existsSync(path.join(root, output))) return;
  const options = [
    `--browser=${source}/main.ts`,
    `--ts-config=${source}/tsconfig.json`,
    '--configuration=development',
    `--output-path=${output}`,
  ];
  const ng = require.resolve('@angular/cli/bin/ng.js');
  execFileSync(process.execPath, [ng, 'build', 'demo', ...options], { cwd: root });
}

async function freePort() {
  const probe = net.createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as net.AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

export function partsOf(page: Page) {
  const panel = page.getByRole('complementary', { name: 'Trigger devtools' });
  return {
    panel,
    launcher: panel.getByRole('button', { name: 'Open trigger devtools' }),
    rows: panel.getByRole('treeitem'),
    details: panel.getByRole('group', { name: 'Run details' }),
    filter: panel.getByRole('textbox', { name: 'Filter' }),
    tab: (name: string) => panel.getByRole('tab', { name }),
    button: (name: string) => panel.getByRole('button', { name, exact: true }),
    card: (name: string) => panel.getByRole('group', { name, exact: true }),
  };
}

interface Fixtures {
  devtools: ReturnType<typeof partsOf>;
  mode: 'production' | 'development';
}

/**
 * A test of the page in devtools-app, served under the demo's policy. One build serves both modes,
 * since it leaves `ngDevMode` to the page. The demo's tests have the panel in a minified build.
 */
export const test = base.extend<Fixtures, { appUrl: string }>({
  mode: ['production', { option: true }],
  appUrl: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      build();
      const port = await freePort();
      const args = ['projects/e2e/serve.mjs', `${output}/browser`, `${port}`];
      const server = spawn(process.execPath, args, { cwd: root, stdio: 'inherit' });
      const url = `http://127.0.0.1:${port}`;
      try {
        await expect(() => fetch(url)).toPass({ timeout: 60_000 });
        await use(url);
      } finally {
        server.kill();
      }
    },
    { scope: 'worker', timeout: 600_000 },
  ],
  devtools: async ({ page, appUrl, mode }, use) => {
    const parts = partsOf(page);
    if (mode === 'production') await page.addInitScript('globalThis.ngDevMode = false');
    await page.goto(appUrl);
    await expect(parts.launcher).toBeVisible();
    await use(parts);
  },
});

/** Leaves a run of each outcome, a cascade, and an action that nobody performs. */
export async function useTheApp(page: Page) {
  await page.evaluate(async () => {
    const { runtime } = window.app;
    void runtime.fire('file:dropped', 'draft.pdf');
    await runtime.fire('file:dropped', 'film.mov');
    await runtime.fire('cart:submitted', { items: 2, coupon: { code: 'SPRING', percent: 10 } });
    await runtime.whenIdle();
  });
}
