import { test as base, expect, type Page } from '@playwright/test';

export { expect };

/** Adds a page's policy violations, uncaught errors, and console errors and warnings to `problems`. */
export async function watch(page: Page, problems: string[]) {
  page.on('pageerror', (error) => problems.push(`uncaught: ${error.message}`));
  page.on('console', (message) => {
    if (['error', 'warning'].includes(message.type())) problems.push(message.text());
  });
  // Chromium logs nothing for a blocked eval() whose exception is caught.
  await page.addInitScript(() => {
    document.addEventListener('securitypolicyviolation', (event) =>
      console.error(`violation: ${event.effectiveDirective} ${event.blockedURI}`),
    );
  });
}

/** Waits for exactly `count` problems that match, and takes them out. */
export async function expectReports(problems: string[], pattern: RegExp, count = 1) {
  await expect.poll(() => problems).toEqual(Array(count).fill(expect.stringMatching(pattern)));
  problems.length = 0;
}

/**
 * Playwright's `test`, failing on any policy violation, uncaught error, or console error or warning.
 * A test that causes one on purpose takes it out of `problems`.
 */
export const test = base.extend<{ problems: string[] }>({
  problems: [
    async ({ page }, use) => {
      const problems: string[] = [];
      await watch(page, problems);
      await use(problems);
      // A violation is reported in a later task than its cause.
      await page.evaluate(
        () => new Promise((resolve) => requestIdleCallback(resolve, { timeout: 100 })),
      );
      expect(problems).toEqual([]);
    },
    { auto: true },
  ],
});
