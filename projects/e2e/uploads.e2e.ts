import type { Page } from '@playwright/test';
import { expect, expectReports, test } from './strict-test';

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
  await expectStates(page, 'running running running waiting waiting waiting');
  await expectConnections(page, 3);
  await expect(page.getByRole('progressbar', { name: 'notes' })).toHaveAttribute('value', '0.5');
  await expect(page.getByRole('progressbar', { name: 'slides' })).toHaveAttribute('value', '0.2');

  await page.clock.runFor(1000);
  await expectStates(page, 'done running running running waiting waiting');
  await expectConnections(page, 3);

  await page.clock.runFor(10_000);
  await expectStates(page, 'done done done done done done');
  await expect(page.getByRole('button', { name: 'Cancel all' })).toBeDisabled();
});

test('a cancelled file gives up its place, whether it is sent or waits', async ({ page }) => {
  await press(page, 'Cancel photo.jpg');
  await press(page, 'Cancel talk.mp4');
  await expectStates(page, 'running cancelled running cancelled running waiting');
  await expectConnections(page, 3);

  await press(page, 'Retry talk.mp4');
  await expectStates(page, 'running waiting running cancelled running waiting');
  await expect(page.getByRole('button', { name: 'Retry talk.mp4' })).toBeFocused();

  await page.clock.runFor(2000);
  await press(page, 'Cancel all');
  await expectStates(page, 'done cancelled cancelled cancelled cancelled cancelled');
  await expectConnections(page, 0);

  await press(page, 'Clear ended');
  await expect(files(page).getByRole('progressbar')).toHaveCount(0);
});

for (const width of [1280, 320]) {
  test(`a double click does what one click does, at ${width} pixels`, async ({ page }) => {
    await page.setViewportSize({ width, height: 1200 });
    /** The page renders between the clicks, as it does under a hand. */
    async function doubleClick(name: string) {
      await press(page, name);
      await page.mouse.down({ clickCount: 2 });
      await page.mouse.up({ clickCount: 2 });
      await page.clock.runFor(20);
    }

    await doubleClick('Cancel talk.mp4');
    await expectStates(page, 'running cancelled running running waiting waiting');
    await doubleClick('Retry talk.mp4');
    await expectStates(page, 'running waiting running running waiting waiting');

    await page.clock.runFor(20_000);
    await expectStates(page, 'done done done done done done');
    await expect(row(page, 'talk.mp4')).toContainText('attempt 2');
  });
}

test('a button keeps the focus when its work ends, and then does nothing', async ({ page }) => {
  for (const [name, ms] of [
    ['Cancel notes.pdf', 2100],
    ['Retry talk.mp4', 6000],
    ['Cancel all', 4000],
  ] as const) {
    const button = page.getByRole('button', { name });
    await button.focus();
    await page.clock.runFor(ms);
    await expect(button).toBeDisabled();
    await expect(button).toBeFocused();
    await page.keyboard.press('Enter');
  }
  await page.clock.runFor(20);
  await expectStates(page, 'done done done done done done');
  await expect(files(page)).not.toContainText('attempt');
});

test('a dropped connection is tried again unasked', async ({ page }) => {
  await page.getByRole('switch', { name: 'Flaky' }).check();
  await page.clock.runFor(1030);
  await expectStates(page, 'paused running running waiting waiting waiting');

  await page.clock.runFor(3000);
  await expect(row(page, 'notes.pdf')).toContainText(/done\s*attempt 2/);
});

test('a file fails after three attempts and says why, and Retry sends it again', async ({
  page,
  problems,
}) => {
  await page.getByRole('switch', { name: 'Server down' }).check();
  await page.clock.runFor(5000);
  await expectStates(page, 'failed failed failed failed failed failed');
  await expect(row(page, 'notes.pdf')).toContainText('attempt 3');
  await expect(row(page, 'notes.pdf').getByRole('alert')).toHaveText('The server is down.');
  await expectReports(problems, /The server is down/, 6);

  await page.getByRole('switch', { name: 'Server down' }).uncheck();
  await press(page, 'Retry notes.pdf');
  await page.clock.runFor(2030);
  await expectStates(page, 'done failed failed failed failed failed');
  await expect(row(page, 'notes.pdf').getByRole('alert')).toBeHidden();
});

test('uploads go on while the user is on another page', async ({ page }) => {
  await page.clock.resume();
  await page.getByRole('link', { name: 'Analytics' }).click();
  await expect(files(page)).toBeHidden();
  await page.clock.runFor(12_000);

  await page.getByRole('link', { name: 'Uploads' }).click();
  await expectStates(page, 'done done done done done done');
});
