// The panel on the demo's pages, used to hunt bugs.
import { partsOf } from './devtools-test';
import { expect, expectReports, test } from './strict-test';

test('with every destination off, the run shows why nothing was sent', async ({ page }) => {
  const { launcher, rows, details } = partsOf(page);
  await page.goto('/analytics');
  for (const name of ['Segment', 'GA4']) await page.getByRole('switch', { name }).uncheck();
  await page.getByRole('button', { name: 'Share' }).click();
  await launcher.click();
  await rows.click();
  await expect(details).toContainText(
    'destinations {"segment": false, "ga4": false, "amplitude": false}',
  );
});

test("the panel outlives the app's template errors", async ({ page, problems }) => {
  const { launcher, rows, details, tab, button, card } = partsOf(page);
  await page.goto('/analytics');
  await page.getByRole('button', { name: 'Share' }).click();
  await launcher.click();
  await tab('Triggers').click();
  const box = card('analytics').getByRole('textbox');
  await expect(box).toHaveValue('{"name": "share"}');

  await box.clear();
  await card('analytics').getByRole('button', { name: 'Fire' }).click();
  await expect.poll(() => problems.join()).toContain('TypeError');
  await expect(card('analytics').getByRole('status')).toHaveText('Fired "ui:event": completed.');
  await expect(card('analytics')).not.toContainText('share');
  await tab('Runs').click();
  await expect(rows).toHaveCount(2);
  await rows.first().click();
  await expect(details.locator('pre')).toHaveText('undefined');
  await button('Close trigger devtools').click();
  await expect(launcher).toBeFocused();
  await expect(page.locator('html')).toHaveCSS('padding-bottom', '0px');

  await page.goto('about:blank');
  expect(problems.splice(0).filter((text) => !text.includes("reading 'name'"))).toEqual([]);
});

test('a search with the server down is told from one that worked', async ({ page, problems }) => {
  const { launcher, rows } = partsOf(page);
  await page.goto('/search');
  await launcher.click();
  await page.getByRole('switch', { name: 'Slow' }).uncheck();
  await page.getByRole('searchbox').fill('gold');
  await expect(rows).toHaveText([/completed.*call → search.*gave \[.*"Au"/]);
  await page.getByRole('switch', { name: 'Server down' }).check();
  await page.getByRole('searchbox').fill('iron');
  await expect(rows.first()).toHaveText(/errored.*"iron".*HttpErrorResponse/);
  await expectReports(problems, /ERROR/);
});

test('uploads with the server down are failed, with their attempts and their error', async ({
  page,
  problems,
}) => {
  const { launcher, rows, details, filter } = partsOf(page);
  await page.clock.install();
  await page.goto('/uploads');
  await page.getByRole('switch', { name: 'Server down' }).check();
  await page.getByRole('button', { name: 'Upload six files' }).click();
  await page.clock.runFor(5000);
  await launcher.click();
  await filter.fill('failed');
  await expect(rows).toHaveText(Array(6).fill(/errored.*3 attempts · Error: The server is down/));
  await rows.first().click();
  await expect(details.getByRole('listitem')).toHaveText(
    [1, 2, 3].map((n) => new RegExp(`attempt ${n}\\s*failed.*The server is down`, 's')),
  );
  await expectReports(problems, /The server is down/, 6);
});

test("the table's writes say why they aren't going out, after a reload too", async ({
  page,
  problems,
}) => {
  const { launcher, tab, card } = partsOf(page);
  await page.goto('/table');
  await page.getByRole('textbox').first().clear();
  await page.keyboard.press('Enter');
  await expectReports(problems, /^ERROR/);
  await page.getByRole('switch', { name: 'Connected' }).uncheck();
  await page.getByRole('textbox').last().fill('Later');
  await page.keyboard.press('Enter');
  await expect(page.getByText('stored', { exact: true })).toHaveCount(2);

  await page.reload();
  await launcher.click();
  await tab('Outbox').click();
  await expect(card('save-row')).toHaveText([
    /failed.*user Ada.*error HttpErrorResponse \(status 422\)/s,
    /paused.*"Later".*error HttpErrorResponse: Http failure response for \/rows\/4: 0/s,
  ]);
});

test('a filter that finds a run keeps what that caused', async ({ page }) => {
  const { launcher, rows, filter } = partsOf(page);
  await page.goto('/chat');
  await page.getByRole('region', { name: '#design' }).getByRole('textbox').fill('Hello');
  await page.keyboard.press('Enter');
  await launcher.click();
  await filter.fill('send');
  await expect(rows).toHaveText([/draft:submitted → send/, /message:received → notify/]);
});

test('at phone width the button covers no control, wherever the page is scrolled to', async ({
  page,
}) => {
  await page.setViewportSize({ width: 400, height: 800 });
  await page.goto('/uploads');
  await page.getByRole('button', { name: 'Upload six files' }).click();
  await expect(page.getByRole('main').getByRole('button', { name: 'Cancel' })).toHaveCount(7);
  const edges = await page
    .getByRole('main')
    .getByRole('button')
    .evaluateAll((buttons) => buttons.map((button) => button.getBoundingClientRect().right));
  const launcher = (await partsOf(page).launcher.boundingBox())!;
  expect(Math.max(...edges)).toBeLessThanOrEqual(launcher.x);
});

test('leaving Search in mid-request blames nobody', async ({ page }) => {
  const { launcher, rows, details } = partsOf(page);
  await page.route('**/elements.json?q=ne', () => undefined);
  await page.goto('/search');
  await launcher.click();
  await page.getByRole('searchbox').fill('ne');
  await expect(rows).toHaveText([/running.*waits for its handler to end/]);
  await page.getByRole('link', { name: 'Analytics' }).click();
  await expect(rows).toHaveText([/aborted.*disposed/]);
  await rows.click();
  await expect(details).toContainText('its owner was destroyed');
  await expect(details).not.toContainText('nobody');
});

test('the page makes room once, and its toasts stay clear', async ({ page }) => {
  const { panel, launcher, button } = partsOf(page);
  const height = () => page.locator('html').evaluate((html) => html.scrollHeight);
  await page.goto('/chat');
  await expect(page.getByRole('region', { name: 'Rules' })).toContainText('export const');
  const before = await height();
  await launcher.click();
  await expect.poll(height).toBe(before + 340);

  await button('Dock to the right').click();
  const releases = page.getByRole('group', { name: '#releases' });
  await releases.getByRole('button', { name: 'Receive one' }).click();
  const toast = (await page
    .getByRole('log', { name: 'Notifications' })
    .locator('p')
    .boundingBox())!;
  expect(toast.x + toast.width).toBeLessThan((await panel.boundingBox())!.x);
});
