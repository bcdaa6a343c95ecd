import { expect, test } from './devtools-test';

test('at 1,000 runs a second the list stays bounded and all responds', async ({
  page,
  devtools,
}) => {
  const { panel, launcher, rows, details, filter, tab, button, card } = devtools;
  await launcher.click();
  await page.getByRole('button', { name: 'Buy' }).click();
  await page.evaluate(() => {
    // By the clock, so that a slow page gets no fewer.
    const start = performance.now();
    let count = 0;
    setInterval(() => {
      while (count < performance.now() - start) void window.app.runtime.fire('echo', ++count);
    }, 10);
  });
  const newest = async () => Number(await rows.first().locator('.payload').textContent());
  await expect.poll(newest, { timeout: 30_000 }).toBeGreaterThan(5000);
  await expect(rows).toHaveCount(100);
  expect(await panel.locator('*').count()).toBeLessThan(1500);

  // The focus and the chosen run outlast their row.
  const tree = panel.getByRole('tree');
  await tree.press('ArrowDown');
  const chosen = await details.locator('pre').innerText();
  await expect.poll(newest).toBeGreaterThan(Number(chosen) + 500);
  await expect(tree).toBeFocused();
  await expect(details.locator('pre')).toHaveText(chosen);

  await button('Pause').click();
  await expect(button('Resume')).toBeVisible();
  const frozen = await newest();
  const fired = () => page.evaluate(() => window.app.runtime.inspect()?.payload);
  await expect.poll(fired).toBeGreaterThan(frozen + 1000);
  expect(await newest()).toBe(frozen);
  await button('Resume').click();
  await expect.poll(newest).toBeGreaterThan(frozen + 1000);

  // The flood hasn't pushed out the one run of a quiet trigger.
  await filter.fill('checkout');
  await expect(rows).toHaveText([/checkout/, /receipt/, /loyalty/]);
  await page.getByRole('button', { name: 'Buy' }).click();
  await expect(page.getByRole('main')).toContainText('Order 2');
  await expect(rows).toHaveCount(6);

  await filter.fill('echo');
  await tab('Triggers').click();
  await card('echo').getByRole('switch').click();
  await expect(card('echo')).toContainText('was skipped: the trigger was disabled');
});

test('markup in a payload, a name or an error stays text', async ({ page, devtools }) => {
  const { panel, launcher, rows, details, tab, card } = devtools;
  const markup = '<img src=x onerror=alert(1)>';
  await page.evaluate(async (text) => {
    const { runtime, createTrigger } = window.app;
    const handler = () => Promise.reject(new Error(text));
    createTrigger<any>({ id: text, events: [text], handler }, runtime);
    await runtime.fire(text, { [text]: text });
  }, markup);

  await launcher.click();
  await expect(rows).toContainText([`${markup} → ${markup}`]);
  await rows.first().click();
  await expect(details).toContainText(`"${markup}": "${markup}"`);
  await expect(panel.locator('img')).toHaveCount(0);
  await tab('Triggers').click();
  await expect(card(markup)).toContainText(`Error: ${markup}`);
  await expect(panel.locator('img')).toHaveCount(0);
  await tab('Graph').click();
  await expect(panel.locator('.trigger text').last()).toHaveText(markup);
  await expect(panel.locator('img')).toHaveCount(0);
});

test('cyclic, huge and platform payloads are shown in brief', async ({ page, devtools }) => {
  const { launcher, rows, details } = devtools;
  await page.evaluate(async () => {
    const cyclic: Record<string, unknown> = { name: 'loop' };
    cyclic['self'] = cyclic;
    // Shared branches: 2^64 leaves for anything that walks it all.
    let wide: unknown = 'leaf';
    for (let level = 0; level < 64; level++) wide = [wide, wide];
    const huge = { text: 'x'.repeat(50_000_000), list: new Array(5_000_000).fill(1), wide };
    const platform = [window, document.body, new MouseEvent('click'), new Uint8Array(1e7)];
    for (const payload of [platform, huge, cyclic]) await window.app.runtime.fire('echo', payload);
  });

  await launcher.click();
  await expect(rows.locator('.payload')).toHaveText([
    '{"name": "loop", "self": [Circular]}',
    /^.{60,300}$/,
    '[[Window], [HTMLBodyElement], [MouseEvent], [Uint8Array]]',
  ]);
  await rows.nth(1).click();
  await expect(details).toContainText('(49999500 more)');
  await expect(details).toContainText('(4999950 more)');
  expect((await details.innerText()).length).toBeLessThan(20_000);
});
