import type { Page } from '@playwright/test';
import { expect, test } from './strict-test';

const receivedBy = (page: Page, name: string) =>
  page.getByRole('group', { name, exact: true }).getByRole('listitem');

test('an event goes to the destinations that are on at the click', async ({ page }) => {
  await page.goto('/analytics');
  await page.getByRole('button', { name: 'Add to cart' }).click();
  await expect(receivedBy(page, 'Segment')).toHaveText(['add_to_cart']);
  await expect(receivedBy(page, 'GA4')).toHaveText(['add_to_cart']);
  await expect(receivedBy(page, 'Amplitude')).toHaveCount(0);

  await page.getByRole('switch', { name: 'GA4' }).uncheck();
  await page.getByRole('switch', { name: 'Amplitude' }).check();
  await page.getByRole('button', { name: 'Share' }).click();
  await expect(receivedBy(page, 'Segment')).toHaveText(['share', 'add_to_cart']);
  await expect(receivedBy(page, 'GA4')).toHaveText(['add_to_cart']);
  await expect(receivedBy(page, 'Amplitude')).toHaveText(['share']);
});

test('coming back to the page does not send an event twice', async ({ page }) => {
  await page.goto('/');
  await page.getByRole('link', { name: 'Search' }).click();
  await expect(page.getByRole('searchbox')).toBeVisible();
  await page.getByRole('link', { name: 'Analytics' }).click();
  await page.getByRole('button', { name: 'Share' }).click();
  await expect(receivedBy(page, 'Segment')).toHaveText(['share']);
});
