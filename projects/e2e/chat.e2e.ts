import type { Page } from '@playwright/test';
import { expect, test } from './strict-test';

const row = (page: Page, channel: string) => page.getByRole('group', { name: channel });
const panel = (page: Page, channel: string) => page.getByRole('region', { name: channel });
const toasts = (page: Page) => page.getByRole('log', { name: 'Notifications' }).locator('p');
const chimes = (page: Page) => page.getByText('Chimes:');
const receive = (page: Page, channel: string, amount = 'one') =>
  row(page, channel)
    .getByRole('button', { name: `Receive ${amount}` })
    .click();

/** Waits for the page to render, and for its observers to report on what it rendered. */
async function settle(page: Page) {
  await page.clock.runFor(20);
  await page.evaluate(
    () => new Promise((resolve) => new IntersectionObserver(resolve).observe(document.body)),
  );
  await page.clock.runFor(20);
}

async function elapse(page: Page, ms: number) {
  await settle(page);
  await page.clock.runFor(ms);
  await settle(page);
}

async function write(page: Page, channel: string, text: string) {
  await panel(page, channel).getByRole('textbox').fill(text);
  await page.keyboard.press('Enter');
}

/** Playwright keeps every tab visible, so this tells the page what the browser would. */
const setVisibility = (page: Page, value: DocumentVisibilityState) =>
  page.evaluate((value) => {
    Object.defineProperty(document, 'visibilityState', { value, configurable: true });
    document.dispatchEvent(new Event('visibilitychange'));
  }, value);

test.use({ viewport: { width: 1280, height: 1100 } });

// The clock stands still unless a test moves it, so no result depends on the machine's speed.
test.beforeEach(async ({ page }) => {
  await page.clock.install({ time: 0 });
  await page.goto('/chat');
  await expect(panel(page, '#design')).toBeVisible();
  await page.clock.pauseAt(3_600_000);
});

test.afterEach(({ page }) => page.clock.resume());

test("a draft goes to its own panel's channel, with no toast or chime", async ({ page }) => {
  const [general, design] = [panel(page, '#general'), panel(page, '#design')];
  await general.getByRole('textbox').fill('Still writing');
  await design.getByRole('textbox').fill('<b>Hello</b>');
  await design.getByRole('button', { name: 'Send' }).click();
  await elapse(page, 1000);

  await expect(design.getByRole('listitem').last()).toHaveText('You<b>Hello</b>');
  await expect(design.getByRole('textbox')).toHaveValue('');
  await expect(general.getByRole('listitem')).toHaveCount(1);
  await expect(general.getByRole('textbox')).toHaveValue('Still writing');
  await expect(toasts(page)).toHaveCount(0);
  await expect(chimes(page)).toHaveText('Chimes: 0');
});

test('only a closed channel toasts, once however many panels are open', async ({ page }) => {
  await receive(page, '#general');
  await receive(page, '#releases');
  await settle(page);
  await expect(toasts(page)).toHaveText([/#releases/]);

  await row(page, '#general').getByRole('switch').uncheck();
  await row(page, '#releases').getByRole('switch').check();
  await receive(page, '#general');
  await receive(page, '#releases');
  await settle(page);
  await expect(panel(page, '#general')).toHaveCount(0);
  await expect(toasts(page)).toHaveText([/#releases/, /#general/]);

  await elapse(page, 5000);
  await expect(toasts(page)).toHaveCount(0);
});

test('a burst chimes once', async ({ page }) => {
  await page.getByRole('switch', { name: 'Sound' }).check();
  await receive(page, '#general', 'a burst');
  await elapse(page, 700);
  await expect(panel(page, '#general').getByRole('listitem')).toHaveCount(6);
  await expect(chimes(page)).toHaveText('Chimes: 0');

  await elapse(page, 5000);
  await expect(chimes(page)).toHaveText('Chimes: 1');
});

test('each channel is marked read after its own two seconds in view', async ({ page }) => {
  await receive(page, '#general');
  await elapse(page, 1000);
  await receive(page, '#design');
  await elapse(page, 700);
  await expect(row(page, '#general')).toContainText('1 unread');

  await elapse(page, 300);
  await expect(row(page, '#general')).not.toContainText('unread');
  await expect(row(page, '#design')).toContainText('1 unread');

  await elapse(page, 1000);
  await expect(row(page, '#design')).not.toContainText('unread');
});

test('a panel that closes in time leaves its channel unread', async ({ page }) => {
  await receive(page, '#general');
  await elapse(page, 1500);
  await row(page, '#general').getByRole('switch').uncheck();
  await elapse(page, 5000);
  await expect(row(page, '#general')).toContainText('1 unread');

  await row(page, '#general').getByRole('switch').check();
  await elapse(page, 2000);
  await expect(row(page, '#general')).not.toContainText('unread');
});

test('a message that is scrolled out of view stays unread', async ({ page }) => {
  const messages = panel(page, '#general').getByRole('listitem');
  await receive(page, '#general', 'a burst');
  await elapse(page, 1000);
  await messages.first().scrollIntoViewIfNeeded();
  await elapse(page, 5000);
  await expect(row(page, '#general')).toContainText('5 unread');

  await messages.last().scrollIntoViewIfNeeded();
  await elapse(page, 2000);
  await expect(row(page, '#general')).not.toContainText('unread');
});

test('a channel is marked read after a long reply of your own', async ({ page }) => {
  await receive(page, '#general');
  await write(page, '#general', 'A long reply. '.repeat(100));
  await elapse(page, 1000);
  await expect(row(page, '#general')).toContainText('1 unread');

  await elapse(page, 1000);
  await expect(row(page, '#general')).not.toContainText('unread');
});

test('a channel is marked read while messages keep coming', async ({ page }) => {
  for (let round = 0; round < 2; round++) {
    await receive(page, '#general');
    await elapse(page, 1200);
    await receive(page, '#general');
    await settle(page);
    await expect(row(page, '#general')).toContainText('2 unread');

    await elapse(page, 800);
    await expect(row(page, '#general')).not.toContainText('unread');
  }
});

test('a channel stays unread while the tab is hidden', async ({ page }) => {
  await receive(page, '#general');
  await elapse(page, 1500);
  await setVisibility(page, 'hidden');
  await receive(page, '#design');
  await elapse(page, 5000);
  await setVisibility(page, 'visible');
  await elapse(page, 1500);
  await expect(page.getByText('1 unread')).toHaveCount(2);

  await elapse(page, 500);
  await expect(page.getByText('1 unread')).toHaveCount(0);
});

test("your own message is scrolled to, and another's is not", async ({ page }) => {
  const messages = panel(page, '#general').getByRole('listitem');
  await receive(page, '#general', 'a burst');
  await elapse(page, 1000);
  await messages.first().scrollIntoViewIfNeeded();
  await receive(page, '#general');
  await settle(page);
  await expect(messages).toHaveCount(7);
  await expect(messages.first()).toBeInViewport();

  await write(page, '#general', 'Thanks');
  await settle(page);
  await expect(messages.filter({ hasText: 'Thanks' })).toBeInViewport({ ratio: 0.9 });
});

test('the same panels are open after a visit to another page', async ({ page }) => {
  await page.clock.resume();
  await row(page, '#general').getByRole('switch').uncheck();
  await row(page, '#releases').getByRole('switch').check();
  await page.getByRole('link', { name: 'Search' }).click();
  await expect(page.getByRole('searchbox')).toBeVisible();
  await page.getByRole('link', { name: 'Chat' }).click();

  await expect(panel(page, '#').getByRole('heading')).toHaveText(['#design', '#releases']);
});

test("on a phone, toasts cover neither the heading nor the page's links", async ({ page }) => {
  await page.setViewportSize({ width: 320, height: 640 });
  await receive(page, '#releases', 'a burst');
  await elapse(page, 500);
  await page.evaluate(() => scrollTo(0, 0));
  await expect(toasts(page)).toHaveCount(3);

  const heading = (await page.getByRole('heading', { level: 1 }).boundingBox())!;
  expect((await toasts(page).first().boundingBox())!.y).toBeGreaterThan(heading.y + heading.height);
  await expect(toasts(page).last()).toBeInViewport({ ratio: 1 });
});
