import type { Page } from '@playwright/test';
import { appUrl, expect, partsOf, test } from './devtools-test';

async function openOutbox(page: Page) {
  const { launcher, tab, card } = partsOf(page);
  const notes = await page.evaluateHandle(() => window.app.openNotes());
  await launcher.click();
  await tab('Outbox').click();
  return { notes, area: card('Stored runs'), runs: card('save-note') };
}

test('stored runs are listed after a reload and in another tab, and can be retried and discarded', async ({
  page,
  devtools,
}) => {
  let { notes, area, runs } = await openOutbox(page);
  await expect(area).toContainText('No run is stored.');
  await notes.evaluate(({ save }) =>
    ['refused', 'unreachable', 'third', 'fourth'].forEach((note) => save(note)),
  );
  const listed = [
    /failed.*user ann.*retry or discard it\..*"refused".*422/s,
    /paused.*waits for its next attempt\..*"unreachable"/s,
    /waiting.*an earlier run of its key\.\s*payload "third"/s,
    /waiting.*an earlier run of its key\.\s*payload "fourth"/s,
  ];
  await expect(runs).toHaveText(listed);
  await page.reload();
  ({ notes, area, runs } = await openOutbox(page));
  await expect(runs).toHaveText(listed);

  const other = await page.context().newPage();
  await other.goto(appUrl);
  const there = await openOutbox(other);
  await expect(there.runs.nth(1)).toContainText('its next attempt in another tab');
  await there.runs.nth(2).getByRole('button', { name: 'Discard' }).dblclick();
  await expect(there.area).toBeFocused();
  await expect(runs).toHaveText([/refused/, /unreachable/, /fourth/]);
  await other.close();

  await notes.evaluate(({ server }) => server.user.set('bob'));
  await expect(runs).toHaveText(Array(3).fill(/user ann.*waits for its user to sign in/s));
  await notes.evaluate(({ server }) => server.user.set('ann'));
  await expect(runs.nth(1)).toContainText('waits for its next attempt.');

  await notes.evaluate(({ server }) =>
    Object.assign(server.statuses, { refused: 0, unreachable: 0 }),
  );
  await devtools.filter.fill('paused');
  await devtools.button('Retry').click();
  await devtools.filter.clear();
  await expect(runs).toHaveText([/refused/]);
  await devtools.button('Retry').click();
  await expect(area).toContainText('No run is stored.');
  expect(await notes.evaluate(({ server }) => server.saved)).toEqual([
    'unreachable',
    'fourth',
    'refused',
  ]);
});
