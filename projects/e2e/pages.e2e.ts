import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { expect, expectReports, test } from './strict-test';

/** Brings each page to a state that shows most of its parts. */
const pages = {
  analytics: (page: Page) => page.getByRole('button', { name: 'Add to cart' }).click(),
  async chat(page: Page) {
    await page.getByRole('textbox').first().fill('Hello');
    await page.keyboard.press('Enter');
    for (const button of await page.getByRole('button', { name: 'Receive one' }).all()) {
      await button.click();
    }
  },
  async search(page: Page) {
    await page.getByRole('searchbox').fill('i');
    await expect(page.getByText(/\d+ found/)).toBeVisible();
  },
  async uploads(page: Page) {
    await page.getByRole('button', { name: 'Upload six files' }).click();
    await page.getByRole('button', { name: 'Cancel talk.mp4' }).click();
    await expect(page.getByText('done', { exact: true }).first()).toBeVisible();
  },
  async table(page: Page) {
    await page.getByRole('textbox').first().fill('Saved');
    await page.keyboard.press('Enter');
    await expect(page.getByText('Ada saved')).toBeVisible();
    await page.getByRole('switch', { name: 'Connected' }).uncheck();
    await page.getByRole('textbox').first().fill('W'.repeat(60));
    await page.getByRole('button', { name: 'Delete row 2' }).click();
  },
};

for (const [colorScheme, width] of [
  ['light', 1280],
  ['dark', 320],
] as const) {
  test.describe(`${colorScheme}, ${width} pixels wide`, () => {
    test.use({ colorScheme, viewport: { width, height: 800 } });

    for (const [name, use] of Object.entries(pages)) {
      test(`${name} shows its rule and the devtools, fits, and is accessible`, async ({ page }) => {
        await page.goto(`/${name}`);
        await use(page);

        await expect(page.getByRole('region', { name: 'Rules' })).toContainText(
          /defineTrigger|injectTask/,
        );
        await expect(page.getByRole('button', { name: 'Open trigger devtools' })).toBeVisible();
        expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
        // To preload, axe would itself make <style> elements that the policy refuses.
        const { violations } = await new AxeBuilder({ page }).options({ preload: false }).analyze();
        expect(
          violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
        ).toEqual([]);
      });
    }
  });
}

test.describe("when a page's code fails to load", () => {
  /** Drops the script that holds the Uploads page, until the function that it returns is called. */
  async function breakUploads(page: Page) {
    await page.route('**/chunk-*.js', async (route) => {
      const response = await route.fetch();
      const isUploads = (await response.text()).includes('Upload six files');
      await (isUploads ? route.abort() : route.fulfill({ response }));
    });
    return () => page.unrouteAll({ behavior: 'wait' });
  }

  const failure = /ERR_FAILED|Failed to fetch dynamically imported module/;

  test('a first visit says so, and Try again opens the page', async ({ page, problems }) => {
    const mend = await breakUploads(page);
    await page.goto('/uploads');
    await expect(page.getByRole('alert')).toContainText('That page could not be loaded');
    await expectReports(problems, failure, 2);

    await mend();
    await page.getByRole('link', { name: 'Try again' }).click();
    await expect(page.getByRole('heading', { name: 'Uploads' })).toBeVisible();
  });

  test('a link says so, until another page is opened', async ({ page, problems }) => {
    await breakUploads(page);
    await page.goto('/analytics');
    await page.getByRole('link', { name: 'Uploads' }).click();
    await expect(page.getByRole('alert')).toContainText('That page could not be loaded');
    await expectReports(problems, failure, 2);

    await page.getByRole('link', { name: 'Search' }).click();
    await expect(page.getByRole('searchbox')).toBeVisible();
    await expect(page.getByRole('alert')).toBeHidden();
  });

  test("the app's own script leaves a word too", async ({ page, problems }) => {
    await page.route('**/main-*.js', (route) => route.abort());
    await page.goto('/');
    await expect(page.getByText('If this stays, reload the page.')).toBeVisible();
    await expectReports(problems, failure);
  });
});

test("the table's start-up doesn't break a browser that blocks localStorage", async ({ page }) => {
  await page.addInitScript(() =>
    Object.defineProperty(window, 'localStorage', {
      get() {
        throw new DOMException('Access is denied.', 'SecurityError');
      },
    }),
  );
  await page.goto('/analytics');
  await page.getByRole('button', { name: 'Share' }).click();
  await expect(page.getByRole('group', { name: 'GA4' }).getByRole('listitem')).toHaveText('share');
});
