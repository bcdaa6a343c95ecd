import { defineConfig } from '@playwright/test';
import { chromiumLaunchOptions } from '../tooling/chromium.mjs';

const port = Number(process.env['E2E_PORT'] ?? 4300);
const baseURL = `http://127.0.0.1:${port}`;
const output = process.env['E2E_OUTPUT'] ?? 'dist/demo';
const build = `npm run build -- --output-path=${output}`;
const serve = `node projects/e2e/serve.mjs ${output}/browser ${port}`;

export default defineConfig({
  testMatch: '*.{e2e,spec}.ts',
  outputDir: '../../test-results',
  forbidOnly: !!process.env['CI'],
  workers: 1,
  reporter: 'list',
  timeout: 60_000,
  expect: { timeout: 10_000 },
  use: { baseURL, launchOptions: chromiumLaunchOptions() },
  webServer: {
    // E2E_SKIP_BUILD=1 tests the last build, which saves time while only the tests change.
    command: process.env['E2E_SKIP_BUILD'] ? serve : `${build} && ${serve}`,
    cwd: '../..',
    url: baseURL,
    timeout: 600_000,
  },
});
