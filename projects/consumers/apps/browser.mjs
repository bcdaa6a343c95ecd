import { chromium, expect } from '@playwright/test';
import path from 'node:path';
import { chromiumLaunchOptions } from '../../tooling/chromium.mjs';

/** Opens a production build in Chromium, straight from its folder, and uses the counter. */
export async function useCounter(folder) {
  const browser = await chromium.launch(chromiumLaunchOptions());
  try {
    const page = await browser.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await page.route('**', (route) => {
      const { pathname } = new URL(route.request().url());
      return route.fulfill({ path: path.join(folder, pathname === '/' ? 'index.html' : pathname) });
    });

    await page.addInitScript(noteGreetings);

    await page.goto('http://localhost/', { waitUntil: 'networkidle' });
    await expect(page.locator('output')).toHaveText('counted 1');
    await page.getByRole('button', { name: 'Count', exact: true }).dispatchEvent('click');
    await expect(page.locator('output')).toHaveText('counted 2');
    await page.keyboard.press('a');
    await page.locator('body').dispatchEvent('message');
    await expect(page.locator('output')).toHaveText('counted 4');
    await expect(page.locator('trigger-devtools button').first()).toBeAttached();
    await expect(page.locator('#greeting')).toHaveText('Hello from the browser');
    // If a server rendered it, hydration has kept that element.
    expect(await page.evaluate('greetings.size')).toBe(1);
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
  }
}

/** Runs in the page before it is parsed, and gathers each element that has been the greeting. */
function noteGreetings() {
  const { document, MutationObserver } = globalThis;
  globalThis.greetings = new Set();
  const note = () =>
    document.querySelectorAll('#greeting').forEach((p) => globalThis.greetings.add(p));
  new MutationObserver(note).observe(document, { childList: true, subtree: true });
}
