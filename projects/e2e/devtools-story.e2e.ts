import { appUrl, expect, test, useTheApp } from './devtools-test';

test("an error's stack and cause unfold", async ({ page, devtools }) => {
  const { launcher, rows, details } = devtools;
  await page.evaluate(async () => {
    const { runtime, createTrigger } = window.app;
    const handler = () => Promise.reject(new Error('No sync', { cause: new TypeError('Offline') }));
    createTrigger<any>({ id: 'sync', events: ['woke'], handler }, runtime);
    await runtime.fire('woke');
  });
  await launcher.click();
  await rows.first().click();
  await details.locator('summary').click();
  await expect(details.locator('details pre')).toHaveText(
    /^Error: No sync\s+at .*Caused by TypeError: Offline\s+at /s,
  );
});

test('runs in flight show their age and what they wait for', async ({ page, devtools }) => {
  const { launcher, rows, details } = devtools;
  await page.evaluate(() => {
    const { runtime, defineEvent, defineTrigger } = window.app;
    const edited = defineEvent('edited');
    const save = () => new Promise((resolve) => addEventListener('online', () => resolve('saved')));
    runtime.addTrigger(
      defineTrigger({
        id: 'autosave',
        events: [edited],
        concurrency: 'queue',
        actions: { save },
        handler: ({ actions }) => actions.save(),
      }),
    );
    void runtime.fire(edited);
    void runtime.fire(edited);
  });
  await launcher.click();
  await expect(rows).toHaveText([
    /waiting.*waits for its turn, behind run-1/,
    /running.*waits for the action "save".*(?<!<)[1-9] s$/,
  ]);
  await rows.last().click();
  await page.evaluate(() => dispatchEvent(new Event('online')));
  await expect(details).toContainText(/completed.*Result\s*"saved"/s);
});

test('an event that nobody heard is listed, and a slip is shown where it belongs', async ({
  page,
  devtools,
}) => {
  const { launcher, rows, tab, card } = devtools;
  await page.getByRole('button', { name: 'Buy' }).click();
  await page.evaluate(() => void window.app.runtime.fire('cart:sumbitted', { items: 1 }));
  await page.evaluate(() => void window.app.runtime.fire('search:requested'));
  await launcher.click();
  await expect(rows.nth(0)).toHaveText(/^\s*unheard\s*search:requested →\s+nobody\s*$/);
  await expect(rows.nth(1)).toHaveText(/unheard.*"items": 1.*did you mean cart:submitted\?/);
  await tab('Triggers').click();
  await expect(card('checkout')).toContainText('"cart:sumbitted" was fired');
  await expect(card('upload')).not.toContainText('nearest');
});

test('a debounced call that fails makes its run errored', async ({ page, devtools }) => {
  const { launcher, rows, filter } = devtools;
  await page.evaluate(() => {
    const { runtime, createTrigger } = window.app;
    const handler = ({ event, actions }: any) => actions.debounce(50).save(event.payload);
    createTrigger<any>({ id: 'autosave', events: ['edited'], handler }, runtime);
    runtime.registerAction('autosave', 'save', () => Promise.reject(new Error('Disk full')));
    void runtime.fire('edited', 'a');
    void runtime.fire('edited', 'ab');
  });
  await launcher.click();
  await expect(rows).toHaveText([/errored.*"ab".*Disk full/, /completed.*"a".*save \(replaced\)/]);
  await filter.fill('errored');
  await expect(rows).toHaveText([/"ab"/]);
});

test("a card gives its own trigger's outcome", async ({ devtools }) => {
  const { launcher, tab, card } = devtools;
  await launcher.click();
  await tab('Triggers').click();
  await card('loyalty').getByRole('switch').click();
  await card('loyalty').getByRole('textbox').fill('{"id": 1}');
  await card('loyalty').getByRole('button', { name: 'Fire' }).click();
  await expect(card('receipt')).toContainText('completed');
  await expect(card('loyalty').getByRole('status')).toHaveText(
    'Fired "order:placed": skipped (disabled).',
  );
});

test('the filter finds values, errors, ids and unperformed actions', async ({ page, devtools }) => {
  const { launcher, rows, filter } = devtools;
  await useTheApp(page);
  await launcher.click();
  const caused = [/receipt/, /loyalty/];
  for (const [text, ...found] of [
    ['spring', /checkout/, ...caused],
    ['"ada"', /checkout/, ...caused],
    ['rangeerror film', /film.mov/],
    ['failed', /errored.*film.mov/, /errored.*draft.pdf/],
    ['run-1', /draft.pdf/],
    ['track', /no reactor: track/, ...caused],
  ] as const) {
    await filter.fill('nothing has this');
    await expect(rows).toHaveCount(0);
    await filter.fill(text);
    await expect(rows).toHaveText(found);
  }
});

test('each tab keeps its filter, its typing and its choice', async ({ page, devtools }) => {
  const { launcher, rows, details, filter, tab, card } = devtools;
  await useTheApp(page);
  await launcher.click();
  await filter.fill('spring');
  await expect(rows).toHaveCount(3);
  await rows.first().click();
  await tab('Triggers').click();
  await expect(filter).toHaveValue('');
  await expect(card('upload').getByRole('textbox')).toHaveValue('"film.mov"');
  await card('upload').getByRole('combobox').selectOption('file:pasted');
  await card('upload').getByRole('textbox').fill('"half typ');
  await tab('Runs').click();
  await expect(filter).toHaveValue('spring');
  await expect(details).toContainText('SPRING');
  await tab('Triggers').click();
  await expect(card('upload').getByRole('combobox')).toHaveValue('file:pasted');
  await expect(card('upload').getByRole('textbox')).toHaveValue('"half typ');
});

test('pausing, clearing and closing leave nothing false or lost', async ({ page, devtools }) => {
  const { panel, launcher, rows, details, filter, button } = devtools;
  await launcher.click();
  await button('Pause').click();
  await useTheApp(page);
  await expect(panel).toContainText('The list is paused');
  await button('Resume').click();

  await rows.first().click();
  await filter.fill('nothing has this');
  await button('Close run details').click();
  await expect(panel.locator('.runs')).toBeFocused();

  await filter.fill('');
  await rows.first().click();
  await button('Clear').click();
  await expect(details).toBeHidden();
  await expect(button('Clear')).toBeFocused();
});

test('an aborted row names its actions, and cut text has a tooltip', async ({ page, devtools }) => {
  const { launcher, rows } = devtools;
  const long = 'word '.repeat(20);
  await page.evaluate(async (text) => {
    const { runtime, createTrigger } = window.app;
    const handler = ({ actions }: any) => actions.load();
    const handle = createTrigger<any>({ id: 'feed', events: ['opened'], handler }, runtime);
    runtime.registerAction('feed', 'load', () => new Promise(() => undefined));
    void runtime.fireSync('opened', text);
    handle.cancel();
  }, long);
  await launcher.click();
  await expect(rows.locator('.result')).toHaveText('load · cancelled-by:handle');
  await expect(rows.locator('.result')).toHaveAttribute('title', 'load · cancelled-by:handle');
  await expect(rows.locator('.payload')).toHaveAttribute('title', `"${long}"`);
  await expect(rows.locator('.names')).toHaveAttribute('title', 'opened → feed');
});

test("the graph shows fires, a node's paths, and what can't run", async ({ page, devtools }) => {
  const { panel, launcher, tab } = devtools;
  await page.evaluate(() => {
    const { runtime, defineEvent, defineTrigger } = window.app;
    const ticks = [0, 1, 2, 3].map((n) => defineEvent(`tick:${n}`));
    const tocks = [0, 1, 2].map((n) => defineEvent(`tock:${n}`));
    for (let n = 0; n < 19; n++) {
      const events = [ticks[n % 4]!, tocks[n % 3]!];
      const actions = { [`act${n}`]: () => undefined };
      runtime.addTrigger(defineTrigger({ id: `rule-${n}`, events, actions, handler() {} }));
    }
  });
  await page.getByRole('button', { name: 'Buy' }).click();
  await launcher.click();
  await tab('Graph').click();
  const lit = panel.locator('.node.lit title');
  await expect(panel.locator('.node.trigger')).toHaveCount(24);
  await expect(panel.locator('.trigger.idle title')).toHaveText([
    'loyalty (nobody gives "membership")',
  ]);
  await expect(panel.locator('.node.fired title')).toHaveText(['order:placed']);

  await panel.locator('.node.action', { hasText: 'showToast' }).hover();
  await expect(lit).toHaveText(
    'cart:submitted checkout placeOrder order:placed order:placed receipt showToast'.split(' '),
  );
  await panel.locator('.node.trigger', { hasText: 'rule-18' }).click();
  await tab('Graph').hover();
  await expect(lit).toHaveText(['tock:0', 'tick:2', 'rule-18', 'act18']);
  await expect(panel.locator('.edge.lit')).toHaveCount(3);
  await expect(panel.locator('.edge:not(.lit)').first()).toHaveCSS('opacity', '0.12');
  await panel.getByRole('group', { name: 'Events, triggers and actions' }).press('n');
  await expect(panel.locator('.node.chosen title')).toHaveText('act18');
});

test("the panel opens though the app's first render throws", async ({
  page,
  devtools,
  problems,
}) => {
  await page.goto(`${appUrl}/again#broken`);
  await devtools.launcher.click();
  await devtools.tab('Triggers').click();
  await expect(devtools.card('checkout')).toBeVisible();
  await page.goto('about:blank');
  expect(problems.splice(0).join()).toContain('A broken template');
});

test('a trace holds a bar for each run and action', async ({ page, browser, devtools }) => {
  await expect(devtools.launcher).toBeVisible();
  await browser.startTracing(page, { categories: ['devtools.timeline'] });
  await useTheApp(page);
  const { traceEvents } = JSON.parse(String(await browser.stopTracing()));
  const bars: any[] = traceEvents
    .filter((event: any) => event.name === 'TimeStamp')
    .map((event: any) => event.args.data)
    .filter((bar: any) => bar.trackGroup === 'ngx-triggery');
  expect(bars.map(({ track, message, color }) => `${track}: ${message}, ${color}`)).toEqual([
    'Runs: file:dropped → upload (aborted: superseded-by-latest), tertiary',
    'Runs: file:dropped → upload (errored), error',
    'Actions: checkout/placeOrder, secondary',
    'Runs: cart:submitted → checkout, primary',
    'Actions: receipt/showToast, secondary',
    'Runs: order:placed → receipt, primary',
    'Runs: order:placed → loyalty (skipped: missing-required-condition:membership), tertiary-light',
  ]);
  const [, , action, run] = bars;
  const times = [run.start, action.start, action.end, run.end];
  expect(times).toEqual([...times].sort((a, b) => a - b));
  expect(times[0]).toBeGreaterThan(0);
});

test('a clean-up that finds its reactor gone is not blamed', async ({ page, devtools }) => {
  const { launcher, rows, details } = devtools;
  await page.evaluate(() => {
    const { runtime, createTrigger } = window.app;
    const handler = ({ actions, signal }: any) => {
      signal.addEventListener('abort', () => actions.setLoading?.(false));
      return new Promise<void>(() => undefined);
    };
    createTrigger<any>({ id: 'find', scope: 'search', events: ['typed'], handler }, runtime);
    const scope = runtime.createScope('search');
    const token = scope.registerAction('find', 'setLoading', () => undefined);
    void scope.fireSync('typed');
    token.unregister();
    scope.dispose();
  });
  await launcher.click();
  await expect(rows.locator('.result')).toHaveText('disposed');
  await rows.click();
  await expect(details).toContainText(`"setLoading" after that action's reactor had left`);
});
