// One tab, and the network or the server goes wrong.
import { normally, type Answer } from './server';
import { eventually, expect, expectDrained, expectReports, inBothBrowsers, test } from './test';

inBothBrowsers(() => {
  test('writes wait while connections are refused, though the browser says it is online', async ({
    site,
    server,
  }) => {
    const tab = await site.open('A');
    await server.stop();
    await tab.write(['a1', 'a2']);
    await eventually(tab.states, ['a1 paused', 'a2 waiting']);
    expect(await tab.run(() => navigator.onLine)).toBe(true);
    await server.start();
    await eventually(server.accepted, ['a1', 'a2']);
    await expectDrained(site, tab);
  });

  test('a refused write blocks no other, and is kept as failed until it is retried', async ({
    site,
    server,
  }) => {
    server.answer = ({ name }) => (name === 'a1' ? 422 : 200);
    const tab = await site.open('A');
    await tab.write(['a1', 'a2']);
    await expectReports(site, /^422$/);
    await eventually(site.onDisk, ['a1']);
    server.answer = normally;
    await tab.reload();
    await tab.write(['a3']);
    await eventually(tab.states, ['a1 failed']);
    await tab.run(({ status }) => status.retry());
    await expectDrained(site, tab);
    expect(server.sent()).toEqual(['A:a1', 'A:a2', 'A:a3', 'A:a1']);
    expect(server.log[3]?.idempotencyKey).toBe(server.log[0]?.idempotencyKey);
  });
});

test('a dropped connection, a 401 and a 503 remove nothing, and the repeats have one idempotency key', async ({
  site,
  server,
}) => {
  const answers: Answer[] = ['accept-and-drop', 'drop', 401, 503];
  server.answer = () => answers.shift() ?? 200;
  const tab = await site.open('A');
  await tab.write(['a1', 'a2']);
  await expectDrained(site, tab);
  expect(server.sent()).toEqual([...Array(5).fill('A:a1'), 'A:a2']);
  expect(new Set(server.log.map((request) => request.idempotencyKey)).size).toBe(2);
});

test('writes whose session has expired are kept through a reload, and go after the next sign-in', async ({
  site,
  server,
}) => {
  const tab = await site.open('A');
  await tab.run(async () => void (await fetch('/session?user=')));
  await tab.write(['a1', 'a2']);
  await eventually(() => server.log[0]?.answer, 401);
  await tab.reload();
  expect(await site.onDisk()).toEqual(['a1', 'a2']);
  await tab.signIn('ann');
  await expectDrained(site, tab);
  expect(server.accepted()).toEqual(['a1', 'a2']);
});

test('`online`, focus and a retry at once send each write once, in order', async ({
  site,
  server,
}) => {
  const tab = await site.open('A');
  await tab.page.setOfflineMode(true);
  await tab.write(['a1', 'a2', 'a3']);
  await eventually(tab.states, ['a1 paused', 'a2 waiting', 'a3 waiting']);
  await tab.run((app) =>
    addEventListener('online', () => {
      dispatchEvent(new Event('focus'));
      document.dispatchEvent(new Event('visibilitychange'));
      app.status.retry();
      app.fire({ name: 'a4' });
    }),
  );
  await tab.page.setOfflineMode(false);
  await eventually(server.accepted, ['a1', 'a2', 'a3', 'a4']);
  await expectDrained(site, tab);
  expect(server.log).toHaveLength(4);
});

test('a write that was replaced or cancelled is not sent, even after a reload', async ({
  site,
  server,
}) => {
  server.answer = () => 'stall';
  const tab = await site.open('A');
  await tab.write(['a1', 'b1'], 'overwrite');
  await eventually(server.open, ['A:a1', 'A:b1']);
  for (const name of ['a2', 'a3', 'b2']) await tab.write([name], 'overwrite');
  await tab.run(({ status }) => status.cancel('b'));
  await eventually(site.onDisk, ['a1', 'a3']);
  await tab.reload();
  await eventually(server.open, ['A:a3']);
  server.recover();
  await expectDrained(site, tab);
  expect(server.sent().sort()).toEqual(['A:a1', 'A:a3', 'A:b1']);
});
