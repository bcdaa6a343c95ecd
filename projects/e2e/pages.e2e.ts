import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { expect, test } from './strict-test';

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

        await expect(page.getByRole('region', { name: 'Rules' })).toContainText('export const');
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
