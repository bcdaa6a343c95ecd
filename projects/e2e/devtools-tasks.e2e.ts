// Tasks, attempts and secrets, in development mode.
import { expect, test } from './devtools-test';
import { expectReports } from './strict-test';

test.use({ mode: 'development' });

test('a task has a name, and each of its runs says what it waits for', async ({
  page,
  devtools,
}) => {
  const { panel, launcher, rows, details, filter, tab } = devtools;
  const table = await page.evaluateHandle(() => window.app.addMore());
  await table.evaluate(({ save, remove }) => {
    save(1);
    save(2);
    remove(1);
    remove.flush(1).catch(reportError);
    remove(3);
  });
  await launcher.click();
  await expect(rows).toHaveText([
    /waiting.*Table: api.remove \(task#2\).*waits for its debounce to end/,
    /waiting.*waits for its turn in its lane, behind run-1 of "Table: api.save \(task#1\)"/,
    /waiting.*call → Table: api.save.*waits for room in its lane, whose limit is taken by run-1/,
    /paused.*waits for its next attempt.*attempt 1 failed: Error: Row 1 is locked/,
  ]);

  await rows.last().click();
  await table.evaluate(({ save }) => save.retry(1));
  await expect(details).toContainText('ended in an error after 2 attempts');
  await expect(details.getByRole('listitem')).toHaveText([
    /attempt 1\s*failed.*Row 1 is locked/s,
    /attempt 2\s*failed.*Row 1 is locked/s,
  ]);
  await filter.fill('errored');
  await expect(rows).toHaveText([/errored.*2 attempts · Error: Row 1 is locked/]);
  await tab('Graph').click();
  await expect(panel.locator('.trigger title').last()).toHaveText('Table: api.remove (task#2)');
});

test('a failure that the handler caught is named, and found as failed', async ({
  page,
  devtools,
}) => {
  const { launcher, rows, details, filter } = devtools;
  await page.evaluate(async () => {
    const { runtime } = window.app;
    window.app.addMore();
    await runtime.fire('search:typed', 'gold');
    await runtime.fire('search:typed', 'iron');
    await runtime.fire('file:queued', { name: 'film.mov' });
  });
  await launcher.click();
  await expect(rows).toHaveCount(3);
  await filter.fill('failed');
  await expect(rows).toHaveText([
    /caught.*send-file.*3 attempts · attempt 3 failed: Error: The server is down/,
    /caught.*search.*find failed: Error: No answer.*gave "failed"/,
  ]);
  await rows.last().click();
  await expect(details.locator('.finding')).toHaveText(
    /but the action "find" failed with Error: No answer/,
  );
});

test('a dropped call is named, and a skip by when has a fix', async ({ page, devtools }) => {
  const { launcher, rows, details } = devtools;
  await page.evaluate(async () => {
    const { runtime, createTrigger } = window.app;
    const when = ({ event }: any) => event.payload;
    const handler = async ({ actions }: any) => {
      await Promise.resolve();
      actions.show();
    };
    const handle = createTrigger<any>({ id: 'late', events: ['woke'], when, handler }, runtime);
    runtime.registerAction('late', 'show', () => undefined);
    void runtime.fireSync('woke', true);
    handle.cancel();
    await runtime.fire('woke', false);
  });
  await launcher.click();
  await expect(rows).toHaveText([/skipped.*when/, /aborted.*show \(dropped\)/]);
  await rows.first().click();
  await expect(details).toContainText('check "when" against the payload');
  await rows.last().click();
  await expect(details).toContainText('Its call of "show" came after the abort, and was dropped.');
});

test('under Pause, a timed call that goes out changes no row', async ({ page, devtools }) => {
  const { launcher, rows, filter, button } = devtools;
  await page.evaluate(() => {
    const { runtime, createTrigger } = window.app;
    const handler = ({ actions }: any) => actions.debounce(600_000).save();
    createTrigger<any>({ id: 'autosave', events: ['edited'], handler }, runtime);
    runtime.registerAction('autosave', 'save', () => Promise.reject(new Error('Disk full')));
    void runtime.fire('edited');
  });
  await launcher.click();
  await button('Pause').click();
  await page.evaluate(() => dispatchEvent(new Event('pagehide')));
  // Filtering reads the rows again.
  await filter.fill('autosave');
  await expect(rows).toHaveText([/completed.*save \(waiting\)/]);
  await button('Resume').click();
  await expect(rows).toHaveText([/errored.*Disk full/]);
});

test('secrets reach neither the panel nor the Redux extension, which hides no warning', async ({
  page,
  devtools,
  problems,
}) => {
  const { panel, launcher, rows, details, tab, button, card } = devtools;
  const secrets = /hunter2|tok-7f3a9|DE02/;
  const sent: unknown[] = [];
  await page.exposeFunction('noteAction', (action: unknown) => sent.push(action));
  await page.addInitScript(
    'window.__REDUX_DEVTOOLS_EXTENSION__ = { connect: () => ({ init() {}, send: noteAction }) }',
  );
  await page.reload();
  await launcher.click();
  await page.evaluate(async () => {
    const { runtime } = window.app;
    window.app.addMore();
    await runtime.fire('login:entered', { email: 'ada@example.com', password: 'hunter2' });
  });
  await rows.click();
  await button('Copy as test').click();
  await expect(details).toContainText('"token": "[hidden]", "iban": "[hidden]"}');
  await expect(details).toContainText('"Bearer [hidden]"');
  expect(await details.getByRole('textbox').inputValue()).not.toMatch(secrets);
  expect(await panel.innerHTML()).not.toMatch(secrets);
  await tab('Triggers').click();
  await expect(card('log-in')).toContainText('ada@example.com');
  expect(await panel.innerHTML()).not.toMatch(secrets);
  expect(JSON.stringify(sent)).toContain('ada@example.com');
  expect(JSON.stringify(sent)).not.toMatch(secrets);

  await page.evaluate(() => void window.app.runtime.fire('login:enterd'));
  await expectReports(problems, /No trigger hears the event "login:enterd"/);
});
