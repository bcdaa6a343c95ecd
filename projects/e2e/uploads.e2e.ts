import type { Page } from '@playwright/test';
import { expect, test } from './strict-test';

const files = (page: Page) => page.getByRole('list', { name: 'Files' });
const row = (page: Page, name: string) =>
  files(page).getByRole('listitem').filter({ hasText: name });
const expectStates = (page: Page, states: string) =>
  expect(files(page).getByRole('status')).toHaveText(states.split(' '));
const expectConnections = (page: Page, count: number) =>
  expect(page.getByText('Connections:')).toHaveText(`Connections: ${count}`);

/** Clicks, and lets the page render. */
async function press(page: Page, name: string) {
  await page.getByRole('button', { name }).click();
  await page.clock.runFor(20);
}

// The clock stands still unless a test moves it. The files take 2, 8, 5, 4, 6 and 3 seconds.
test.beforeEach(async ({ page }) => {
  await page.clock.install({ time: 0 });
  await page.goto('/uploads');
  await expect(files(page)).toBeVisible();
  await page.clock.pauseAt(3_600_000);
  await press(page, 'Upload six files');
});

test.afterEach(({ page }) => page.clock.resume());

test('sends three at a time, in order, and shows the progress of each', async ({ page }) => {
  await page.clock.runFor(1030);
  await expectStates(page, 'sending sending sending waiting waiting waiting');
  await expectConnections(page, 3);
  await expect(page.getByRole('progressbar', { name: 'notes' })).toHaveAttribute('value', '50');
  await expect(page.getByRole('progressbar', { name: 'slides' })).toHaveAttribute('value', '20');

  await page.clock.runFor(1000);
  await expectStates(page, 'done sending sending sending waiting waiting');
  await expectConnections(page, 3);

  await page.clock.runFor(10_000);
  await expectStates(page, 'done done done done done done');
  await expect(page.getByRole('button', { name: 'Cancel all' })).toBeDisabled();
});

test('a cancelled file gives up its place, whether it is sent or waits', async ({ page }) => {
  await press(page, 'Cancel photo.jpg');
  await press(page, 'Cancel talk.mp4');
  await expectStates(page, 'sending cancelled sending cancelled sending waiting');
  await expectConnections(page, 3);

  await press(page, 'Retry talk.mp4');
  await expectStates(page, 'sending waiting sending cancelled sending waiting');
  await expect(page.getByRole('button', { name: 'Cancel talk.mp4' })).toBeFocused();

  await page.clock.runFor(2000);
  await press(page, 'Cancel all');
  await expectStates(page, 'done cancelled cancelled cancelled cancelled cancelled');
  await expectConnections(page, 0);

  await press(page, 'Clear ended');
  await expect(files(page).getByRole('progressbar')).toHaveCount(0);
});

test('a dropped connection is tried again unasked', async ({ page }) => {
  await page.getByRole('switch', { name: 'Flaky' }).check();
  await page.clock.runFor(1030);
  await expectStates(page, 'retrying sending sending waiting waiting waiting');

  await page.clock.runFor(3000);
  await expect(row(page, 'notes.pdf')).toContainText(/done\s*attempt 2/);
});

test('a file fails after three attempts, and Retry sends it again', async ({ page }) => {
  await page.getByRole('switch', { name: 'Server down' }).check();
  await page.clock.runFor(5000);
  await expectStates(page, 'failed failed failed failed failed failed');
  await expect(row(page, 'notes.pdf')).toContainText('attempt 3');

  await page.getByRole('switch', { name: 'Server down' }).uncheck();
  await press(page, 'Retry notes.pdf');
  await page.clock.runFor(2030);
  await expectStates(page, 'done failed failed failed failed failed');
});

test('uploads go on while the user is on another page', async ({ page }) => {
  await page.clock.resume();
  await page.getByRole('link', { name: 'Analytics' }).click();
  await expect(files(page)).toBeHidden();
  await page.clock.runFor(12_000);

  await page.getByRole('link', { name: 'Uploads' }).click();
  await expectStates(page, 'done done done done done done');
});
