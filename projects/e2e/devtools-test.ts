import type { Page } from '@playwright/test';
import { appUrl } from './servers';
import { expect, test as base } from './strict-test';

export { appUrl, expect };

export function partsOf(page: Page) {
  const panel = page.getByRole('complementary', { name: 'Trigger devtools' });
  return {
    panel,
    launcher: panel.getByRole('button', { name: 'Open trigger devtools' }),
    rows: panel.getByRole('treeitem'),
    details: panel.getByRole('group', { name: 'Run details' }),
    filter: panel.getByRole('textbox', { name: 'Filter' }),
    tab: (name: string) => panel.getByRole('tab', { name }),
    button: (name: string) => panel.getByRole('button', { name, exact: true }),
    card: (name: string) => panel.getByRole('group', { name, exact: true }),
  };
}

interface Fixtures {
  devtools: ReturnType<typeof partsOf>;
  mode: 'production' | 'development';
}

/**
 * A test of the page in devtools-app, served under the demo's policy. One build serves both modes,
 * since it leaves `ngDevMode` to the page. The demo's tests have the panel in a minified build.
 */
export const test = base.extend<Fixtures>({
  mode: ['production', { option: true }],
  devtools: async ({ page, mode }, use) => {
    const parts = partsOf(page);
    if (mode === 'production') await page.addInitScript('globalThis.ngDevMode = false');
    await page.goto(appUrl);
    await expect(parts.launcher).toBeVisible();
    await use(parts);
  },
});

/** Leaves a run of each outcome, a cascade, and an action that nobody performs. */
export async function useTheApp(page: Page) {
  await page.evaluate(async () => {
    const { runtime } = window.app;
    void runtime.fire('file:dropped', 'draft.pdf');
    await runtime.fire('file:dropped', 'film.mov');
    await runtime.fire('cart:submitted', { items: 2, coupon: { code: 'SPRING', percent: 10 } });
    await runtime.whenIdle();
  });
}
