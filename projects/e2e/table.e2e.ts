import type { Page } from '@playwright/test';
import { expect, expectReports, test, watch } from './strict-test';

const region = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
const title = (page: Page, id: number) => page.getByRole('textbox', { name: `Title of row ${id}` });
const connected = (page: Page) => page.getByRole('switch', { name: 'Connected' });
const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const signIn = (page: Page, name: string) => page.getByRole('radio', { name }).check();

const expectOutbox = (page: Page, ...writes: RegExp[]) =>
  expect(region(page, 'Outbox').getByRole('listitem')).toHaveText(
    writes.length ? writes : ['Nothing is waiting.'],
  );

/** All that the server has accepted. Rows don't wait for each other, so the order is left out. */
const expectArrived = (page: Page, ...writes: string[]) =>
  expect
    .poll(async () => (await region(page, 'Server').getByRole('listitem').allInnerTexts()).sort())
    .toEqual(writes.length ? writes.sort() : ['Nothing has arrived.']);

async function edit(page: Page, id: number, text: string) {
  await title(page, id).fill(text);
  await title(page, id).press('Enter');
}

async function openTab(page: Page, problems: string[]) {
  const tab = await page.context().newPage();
  await watch(tab, problems);
  await tab.goto('/table');
  return tab;
}

test.beforeEach(({ page }) => page.goto('/table'));

test('an edit arrives, and the server still has it after a reload', async ({ page }) => {
  await edit(page, 1, '<b>Launch</b>');
  await expectArrived(page, 'Ada saved row 1 “<b>Launch</b>”');
  await expectOutbox(page);

  await page.reload();
  await expect(title(page, 1)).toHaveValue('<b>Launch</b>');
  await button(page, 'Restore rows').click();
  await expect(title(page, 1)).toHaveValue('Plan the launch');
});

test("offline edits outlive reloads, and each row's newest arrives once", async ({ page }) => {
  await connected(page).uncheck();
  await edit(page, 1, 'First');
  await edit(page, 1, 'Second');
  await edit(page, 2, 'Other');
  const waiting = [/row 1 “Second”.*paused.*stored/, /row 2 “Other”.*paused.*stored/];
  await expectOutbox(page, ...waiting);

  for (let reloads = 0; reloads < 2; reloads++) {
    await page.reload();
    await expectOutbox(page, ...waiting);
    await expect(title(page, 1)).toHaveValue('Second');
  }
  await expectArrived(page);

  await connected(page).check();
  await expectOutbox(page);
  await expectArrived(page, 'Ada saved row 1 “Second”', 'Ada saved row 2 “Other”');
});

test('a write whose answer is lost in a reload is carried out once', async ({ page }) => {
  await page.clock.install({ time: 0 });
  await page.clock.pauseAt(3_600_000);
  await edit(page, 1, 'Once');
  await expect(async () => {
    await page.clock.runFor(50);
    await expect(page.getByText('Ada saved row 1')).toBeVisible({ timeout: 50 });
  }).toPass({ intervals: [0] });
  await expectOutbox(page, /running.*stored/);

  await page.reload();
  await expect(async () => {
    await page.clock.runFor(20);
    await expect(region(page, 'Outbox')).toContainText('running', { timeout: 50 });
  }).toPass({ intervals: [0] });
  await page.clock.resume();
  await expectOutbox(page);
  await expectArrived(page, 'Ada saved row 1 “Once”');
});

test('stored edits go out while another page is open', async ({ page }) => {
  await connected(page).uncheck();
  await edit(page, 1, 'From afar');
  await expectOutbox(page, /stored/);
  await page.goto('/analytics');
  await page.evaluate(() => localStorage.setItem('table:connected', 'true'));
  await page.reload();

  await expect.poll(() => page.evaluate(() => JSON.stringify(localStorage))).toContain('From afar');
});

test("a second tab shows the first one's edits, and sends them once that is closed", async ({
  page,
  problems,
}) => {
  await connected(page).uncheck();
  const tab = await openTab(page, problems);
  await edit(tab, 1, 'There');
  await expect(title(page, 1)).toHaveValue('There');
  await edit(page, 2, 'Here');
  for (const one of [page, tab]) await expectOutbox(one, /There.*stored/, /Here.*stored/);

  await tab.close();
  await connected(page).check();
  await expectOutbox(page);
  await expectArrived(page, 'Ada saved row 1 “There”', 'Ada saved row 2 “Here”');
});

test('of two tabs that edit one row, the later wins in both', async ({ page, problems }) => {
  await connected(page).uncheck();
  const tab = await openTab(page, problems);
  await edit(page, 1, 'Earlier');
  await expect(title(tab, 1)).toHaveValue('Earlier');
  await edit(tab, 1, 'Later');
  await expect(title(page, 1)).toHaveValue('Later');

  await connected(page).check();
  for (const one of [page, tab]) {
    await expectOutbox(one);
    await expect(title(one, 1)).toHaveValue('Later');
  }
});

test("one user's edit is neither shown to the next, nor sent as them", async ({
  page,
  problems,
}) => {
  await connected(page).uncheck();
  await edit(page, 1, 'By Ada');
  const tab = await openTab(page, problems);
  await expectOutbox(tab, /By Ada.*stored/);

  await signIn(tab, 'Grace');
  for (const one of [page, tab]) {
    await expectOutbox(one);
    await expect(title(one, 1)).toHaveValue('Plan the launch');
  }
  await connected(page).check();
  await edit(page, 2, 'By Grace');
  await expectOutbox(page);
  await expectArrived(page, 'Grace saved row 2 “By Grace”');

  await signIn(page, 'Ada');
  await expectArrived(tab, 'Ada saved row 1 “By Ada”', 'Grace saved row 2 “By Grace”');
  await expectOutbox(tab);
});

test('a refused edit goes back, blocks nothing, and is listed until it is discarded', async ({
  page,
  problems,
}) => {
  const refused = /row 1.*failed.*A row needs a title/;
  await edit(page, 1, '');
  await edit(page, 2, 'Fine');
  await expectArrived(page, 'Ada saved row 2 “Fine”');
  await expectOutbox(page, refused);
  await expect(title(page, 1)).toHaveValue('Plan the launch');
  await expectReports(problems, /^ERROR/);

  await page.reload();
  await expectOutbox(page, refused);
  await button(page, 'Discard Save row 1').press('Enter');
  await expectOutbox(page);
  await expect(region(page, 'Outbox')).toBeFocused();

  await edit(page, 3, 'Later');
  await expectArrived(page, 'Ada saved row 2 “Fine”', 'Ada saved row 3 “Later”');
  await page.reload();
  await edit(page, 4, 'Last');
  await expect(page.getByText('Ada saved row 4')).toBeVisible();
  await expectOutbox(page);
});

test('Retry sends a refused edit again, from any tab', async ({ page, problems }) => {
  await page.getByRole('switch', { name: 'Locked' }).check();
  await edit(page, 1, 'Let me in');
  await expectReports(problems, /^ERROR/);
  const tab = await openTab(page, problems);
  await expectOutbox(tab, /failed.*The table is locked/);

  await tab.getByRole('switch', { name: 'Locked' }).uncheck();
  await expect(page.getByRole('switch', { name: 'Locked' })).not.toBeChecked();
  await button(tab, 'Retry Save row 1').click();
  await expectArrived(page, 'Ada saved row 1 “Let me in”');
  for (const one of [page, tab]) await expectOutbox(one);
});

test('Discard takes back one waiting edit in all tabs, even with a double click', async ({
  page,
  problems,
}) => {
  await connected(page).uncheck();
  await edit(page, 1, 'Unwanted');
  await edit(page, 2, 'Wanted');
  const tab = await openTab(page, problems);
  await button(tab, 'Discard Save row 1').click();
  await expectOutbox(tab, /Wanted/);
  await tab.mouse.down({ clickCount: 2 });
  await tab.mouse.up({ clickCount: 2 });
  await expect(title(page, 1)).toHaveValue('Plan the launch');

  await connected(page).check();
  await expectOutbox(page);
  await expectArrived(page, 'Ada saved row 2 “Wanted”');
});

test('a delete can be undone, and otherwise arrives, through a reload', async ({ page }) => {
  await connected(page).uncheck();
  await button(page, 'Delete row 1').click();
  await button(page, 'Discard Delete row 1').click();
  await expect(title(page, 1)).toBeEditable();
  await edit(page, 2, 'Doomed');
  await button(page, 'Delete row 2').click();
  await expectOutbox(page, /Save row 2.*stored/, /Delete row 2.*stored/);

  await page.reload();
  await expect(title(page, 2)).not.toBeEditable();
  await connected(page).check();
  await title(page, 2).focus();
  await expectArrived(page, 'Ada saved row 2 “Doomed”', 'Ada deleted row 2 “Doomed”');
  await expect(region(page, 'Rows').getByRole('textbox')).toHaveCount(3);
  await expect(region(page, 'Rows')).toBeFocused();
});
