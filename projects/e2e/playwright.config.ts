import { defineConfig } from '@playwright/test';
import { chromiumLaunchOptions } from '../tooling/chromium.mjs';
import { demoUrl, servers } from './servers';

export default defineConfig({
  testMatch: '*.{e2e,spec}.ts',
  outputDir: '../../test-results',
  forbidOnly: !!process.env['CI'],
  workers: 2,
  reporter: 'list',
  timeout: 60_000,
  expect: { timeout: 10_000 },
  use: { baseURL: demoUrl, launchOptions: chromiumLaunchOptions() },
  webServer: servers,
});
