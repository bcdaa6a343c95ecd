import { test as base, expect } from '@playwright/test';
import fs from 'node:fs';
import path from 'node:path';
import { Browser, type Product } from './browser';
import { Server } from './server';
import { Site } from './site';

export { expect };

/** What build.mjs wrote. */
const SCRIPT = path.resolve(__dirname, '../../../tmp/outbox-page.js');

interface Fixtures {
  product: Product;
  server: Server;
  site: Site;
}

interface WorkerFixtures {
  browsers: Record<Product, Browser>;
}

/* eslint-disable no-empty-pattern -- Playwright reads a fixture's needs from this pattern */

/** A test with a server and an origin of its own. It fails on any error that a page reports and it doesn't expect. */
export const test = base.extend<Fixtures, WorkerFixtures>({
  product: ['Chromium', { option: true }],
  browsers: [
    async ({}, use) => {
      const browsers = { Chromium: new Browser('Chromium'), Firefox: new Browser('Firefox') };
      await use(browsers);
      for (const browser of Object.values(browsers)) await browser.dispose();
    },
    { scope: 'worker' },
  ],
  server: async ({}, use) => {
    const server = new Server(fs.readFileSync(SCRIPT, 'utf8'));
    await server.start();
    await use(server);
    await server.stop();
  },
  site: async ({ browsers, product, server }, use) => {
    const site = new Site(browsers[product], server);
    await use(site);
    await site.close();
    expect(site.problems).toEqual([]);
  },
});

/** Declares the same tests for Chromium and for Firefox. */
export function inBothBrowsers(declare: () => void) {
  for (const product of ['Chromium', 'Firefox'] as const) {
    test.describe(product, () => {
      test.use({ product });
      declare();
    });
  }
}

/** Waits until what it reads equals what is expected. */
export function eventually(read: () => unknown, expected: unknown) {
  return expect.poll(read, { intervals: [20] }).toEqual(expected);
}

/** Waits for the pages to have reported just these errors, given in alphabetical order, and takes them out. */
export async function expectReports({ problems }: Site, ...patterns: RegExp[]) {
  const expected = patterns.map((pattern) => expect.stringMatching(pattern));
  await eventually(() => [...problems].sort(), expected);
  problems.length = 0;
}

/** Waits until nothing is left, in a tab's status or on the disk. */
export async function expectDrained(site: Site, ...tabs: { states: () => unknown }[]) {
  for (const tab of tabs) await eventually(tab.states, []);
  await eventually(site.onDisk, []);
}
