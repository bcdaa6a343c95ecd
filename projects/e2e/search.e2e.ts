import type { Page } from '@playwright/test';
import { expect, expectReports, test } from './strict-test';

const itemsOf = (page: Page, name: string) =>
  page.getByRole('list', { name }).getByRole('listitem');

/** Types a query whose request gets no answer. */
async function startStalledSearch(page: Page, query: string) {
  const url = `**/elements.json?q=${query}`;
  await page.route(url, () => undefined);
  const sent = page.waitForRequest(url);
  await page.getByRole('searchbox').fill(query);
  return sent;
}

test.beforeEach(async ({ page }) => {
  await page.goto('/search');
  await page.getByRole('switch', { name: 'Slow' }).uncheck();
});

test('finds elements by name or symbol, and says when there are none', async ({ page }) => {
  await page.getByRole('searchbox').fill('Au');
  await expect(itemsOf(page, 'Results')).toHaveText([/Gold/]);

  await page.getByRole('searchbox').fill('kryptonite');
  await expect(page.getByText('Nothing found')).toBeVisible();
  await expect(itemsOf(page, 'Results')).toHaveCount(0);
});

test('a new query aborts the request before it', async ({ page }) => {
  const stale = await startStalledSearch(page, 'ne');
  await expect(page.getByText('Searching…')).toBeVisible();

  await page.getByRole('searchbox').fill('neo');

  await expect(itemsOf(page, 'Results')).toHaveText([/Neon/, /Neodymium/]);
  await expect(page.getByText('2 found')).toBeVisible();
  await expect(itemsOf(page, 'Requests')).toHaveText([/q=neo\s*done/, /q=ne\s*cancelled/]);
  await expect.poll(() => stale.failure()?.errorText).toBe('net::ERR_ABORTED');
});

test('leaving the page aborts its request', async ({ page }) => {
  const request = await startStalledSearch(page, 'ne');

  await page.getByRole('link', { name: 'Analytics' }).click();

  await expect.poll(() => request.failure()?.errorText).toBe('net::ERR_ABORTED');
});

test('a failure is shown, and trying again works', async ({ page, problems }) => {
  await page.getByRole('switch', { name: 'Server down' }).check();
  await page.getByRole('searchbox').fill('iron');
  await expect(page.getByRole('alert')).toContainText('The search failed');
  await expectReports(problems, /^ERROR/);
  await expect(page.getByText('Searching…')).toBeHidden();

  await page.getByRole('switch', { name: 'Server down' }).uncheck();
  await page.getByRole('button', { name: 'Search', exact: true }).click();
  await expect(itemsOf(page, 'Results')).toHaveText([/Iron/]);
  await expect(page.getByRole('alert')).toBeHidden();
});

test('a request that hangs is aborted, and shown as a failure', async ({ page, problems }) => {
  await page.clock.install();
  await page.getByRole('switch', { name: 'No answer' }).check();
  await page.getByRole('searchbox').fill('ne');
  await expect(itemsOf(page, 'Requests')).toHaveText([/pending/]);
  await page.clock.fastForward(5000);

  await expect(page.getByRole('alert')).toContainText('The search failed');
  await expect(page.getByText('Searching…')).toBeHidden();
  await expect(itemsOf(page, 'Requests')).toHaveText([/cancelled/]);
  await expectReports(problems, /TimeoutError/);
});
