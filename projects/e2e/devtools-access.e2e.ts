import AxeBuilder from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { expect, test, useTheApp } from './devtools-test';

test('every part works by keyboard', async ({ page, devtools }) => {
  const { panel, launcher, rows, details, filter, tab, button, card } = devtools;
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press('Tab', 'Enter', 'Tab');
  await expect(launcher).toBeFocused();
  await press('Enter');
  await expect(tab('Runs')).toBeFocused();

  await press('Tab');
  await expect(filter).toBeFocused();
  await page.keyboard.type('loyalty');
  await expect(rows).toHaveText([/checkout/, /loyalty/]);
  await press('Tab', 'Space');
  await expect(button('Resume')).toBeFocused();

  await press('Tab', 'Tab', 'Tab', 'Tab');
  await expect(panel.getByRole('tree')).toBeFocused();
  await press('ArrowDown');
  await expect(details).toContainText('"items": 2');
  await press('ArrowRight');
  await expect(details).toContainText('"membership" was missing');
  await expect(rows.nth(1)).toHaveAttribute('aria-selected', 'true');
  await press('ArrowLeft');
  await expect(rows.nth(0)).toHaveAttribute('aria-selected', 'true');
  await press('Tab', 'Tab');
  await expect(button('Copy as test')).toBeFocused();
  await press('Tab', 'Enter');
  await expect(details).toBeHidden();
  await expect(panel.getByRole('tree')).toBeFocused();

  await press('Shift+Tab', 'Shift+Tab', 'Shift+Tab', 'Enter');
  await expect(rows).toHaveCount(0);
  await press('Shift+Tab', 'Shift+Tab', 'Shift+Tab', 'ArrowRight');
  await expect(tab('Triggers')).toBeFocused();
  await press('Tab');
  await page.keyboard.type('loyalty');
  await expect(card('checkout')).toBeHidden();
  await press('Tab', 'Tab', 'Tab', 'Space');
  await expect(card('loyalty').getByRole('switch')).not.toBeChecked();
  await press('Tab', 'Tab');
  await page.keyboard.type('{"id": 7}');
  await press('Enter');
  await expect(page.getByRole('main')).toContainText('Order 7');

  await press('Escape');
  await expect(launcher).toBeFocused();
});

test('the panel docks and resizes, and the page makes room', async ({ page, devtools }) => {
  const { panel, launcher, button } = devtools;
  const html = page.locator('html');
  const box = () => panel.boundingBox();
  await page.setViewportSize({ width: 1200, height: 800 });
  await launcher.click();
  await expect.poll(box).toEqual({ x: 0, y: 460, width: 1200, height: 340 });
  await expect(html).toHaveCSS('padding-bottom', '340px');

  await panel.getByRole('separator').press('ArrowUp');
  await expect.poll(box).toMatchObject({ height: 372 });
  await page.mouse.move(600, 428);
  await page.mouse.down();
  await page.mouse.move(600, 300);
  await page.mouse.up();
  await page.mouse.move(600, 301);
  await expect.poll(box).toMatchObject({ height: 500 });

  await button('Dock to the right').click();
  await expect.poll(box).toEqual({ x: 720, y: 0, width: 480, height: 800 });
  await expect(html).toHaveCSS('padding-bottom', '0px');
  await expect(html).toHaveCSS('padding-right', '480px');

  await page.setViewportSize({ width: 390, height: 400 });
  await expect.poll(box).toEqual({ x: 0, y: 60, width: 390, height: 340 });
  await button('Close trigger devtools').click();
  await expect(html).toHaveCSS('padding', '0px');
});

test("the app's global styles don't reach the panel", async ({ page, devtools }) => {
  await devtools.launcher.click();
  const before = await devtools.button('Clear').boundingBox();
  await page.evaluate(() => {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync('button { padding: 40px !important } body { letter-spacing: 9px }');
    document.adoptedStyleSheets = [sheet];
  });
  await expect(page.getByRole('button', { name: 'Buy' })).toHaveCSS('padding', '40px');
  expect(await devtools.button('Clear').boundingBox()).toEqual(before);
});

test('a fire by hand leaves its button in place, and its answer in view', async ({
  page,
  devtools,
}) => {
  const { launcher, tab, card } = devtools;
  await page.setViewportSize({ width: 1280, height: 800 });
  await page.evaluate(() => void window.app.addMore());
  await launcher.click();
  await tab('Triggers').click();
  // The second card is under one that grows with the same fire.
  await page.evaluate(() => {
    const { runtime, createTrigger } = window.app;
    createTrigger<any>({ id: 'audit', events: ['file:dropped'], handler() {} }, runtime);
  });
  for (const [name, json, outcome] of [
    ['checkout', '{"items": 2}', 'completed'],
    ['audit', '"film.mov"', 'completed'],
    ['search', '42', 'errored. TypeError'],
  ] as const) {
    const fire = card(name).getByRole('button', { name: 'Fire' });
    await card(name).getByRole('textbox').fill(json);
    await fire.evaluate((button) => button.scrollIntoView({ block: 'center' }));
    const before = await fire.boundingBox();
    await fire.click();
    await expect(card(name).getByRole('status')).toContainText(outcome);
    await expect(card(name === 'audit' ? 'upload' : name)).toContainText('Its last run');
    await expect(card(name).getByRole('status')).toBeInViewport({ ratio: 1 });
    expect(Math.abs((await fire.boundingBox())!.y - before!.y)).toBeLessThanOrEqual(1);
  }

  const last = card('audit');
  await last.getByRole('textbox').fill('{oops');
  await last.locator('form').evaluate((form) => form.scrollIntoView({ block: 'end' }));
  await last.getByRole('textbox').press('Enter');
  await expect(last.getByRole('alert')).toBeInViewport({ ratio: 1 });
});

test("at 400 px the graph's labels can be read", async ({ page, devtools }) => {
  const { panel, launcher, tab } = devtools;
  await page.setViewportSize({ width: 400, height: 800 });
  await useTheApp(page);
  await launcher.click();
  await tab('Graph').click();
  const size = await panel
    .locator('.node text')
    .first()
    .evaluate(
      (text: SVGTextElement) =>
        parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM()!.a,
    );
  expect(size).toBeGreaterThanOrEqual(11);
});

async function expectAccessible(page: Page) {
  // To preload, axe copies the style sheets inline, which the page's policy forbids.
  const { violations } = await new AxeBuilder({ page }).options({ preload: false }).analyze();
  expect(violations.map(({ id, nodes }) => [id, nodes.map(({ html }) => html)])).toEqual([]);
}

const looks = [
  { colorScheme: 'light', width: 1280, background: 'rgb(255, 255, 255)' },
  { colorScheme: 'dark', width: 1280, background: 'rgb(21, 23, 30)' },
  { colorScheme: 'light', width: 360, background: 'rgb(255, 255, 255)' },
] as const;

for (const { colorScheme, width, background } of looks) {
  test(`axe finds nothing: ${colorScheme}, ${width} px wide`, async ({ page, devtools }) => {
    const { panel, launcher, rows, details, tab, button, card } = devtools;
    test.slow();
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    await useTheApp(page);
    await expectAccessible(page);

    await launcher.click();
    await expect(panel).toHaveCSS('background-color', background);
    await button('Pause').click();
    await rows.first().click();
    await expect(details).toBeVisible();
    await expectAccessible(page);
    expect(await panel.evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);

    await tab('Triggers').click();
    await card('checkout').getByRole('switch').click();
    await card('checkout').getByRole('textbox').fill('{oops');
    await card('checkout').getByRole('button', { name: 'Fire' }).click();
    await expect(card('checkout').getByRole('alert')).toContainText("isn't JSON");
    await expectAccessible(page);

    await tab('Graph').click();
    await expect(panel.getByRole('listitem')).toHaveCount(5);
    await expectAccessible(page);

    await page.evaluate(() => window.app.openNotes().save('refused'));
    await tab('Outbox').click();
    await expect(button('Retry')).toBeVisible();
    await expectAccessible(page);
    expect(await panel.evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
  });
}
