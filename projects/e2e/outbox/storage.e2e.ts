// The database is upgraded, deleted, full or refused.
import { INSECURE_HOST } from './browser';
import { DATABASE } from './site';
import { eventually, expect, expectDrained, expectReports, inBothBrowsers, test } from './test';

inBothBrowsers(() => {
  test('an old tab does not block an upgrade, and loses nothing by it', async ({
    site,
    server,
  }) => {
    server.answer = () => 'stall';
    const tab = await site.open('A');
    await tab.write(['a1', 'a2']);
    await eventually(server.open, ['A:a1']);
    // As a later release might: a new store, and a run in a new format.
    const upgrade = (name: string) =>
      new Promise((resolve) => {
        const request = indexedDB.open(name, 2);
        request.onblocked = () => resolve('blocked');
        request.onerror = () => resolve(request.error?.name);
        request.onupgradeneeded = () => {
          const runs = request.transaction!.objectStore('runs');
          const first = runs.get(1);
          request.result.createObjectStore('more');
          first.onsuccess = () => {
            const later = { position: 3, format: 2, idempotencyKey: 'later', tab: '' };
            runs.add({ ...first.result, ...later, key: 'b', payload: { name: 'b1' } });
          };
        };
        request.onsuccess = () => {
          request.result.close();
          resolve('upgraded');
        };
      });
    expect(await (await site.tool()).evaluate(upgrade, DATABASE)).toBe('upgraded');
    expect(await tab.write(['a3', 'b2'])).toEqual(['a3', 'b2']);
    server.recover();
    await eventually(site.onDisk, ['b1', 'b2']);
    await tab.reload();
    await eventually(tab.states, ['b1 paused', 'b2 waiting']);
    expect(server.sent()).toEqual(['A:a1', 'A:a2', 'A:a3']);
  });

  test('a payload that cannot be cloned is reported, and still sent in its turn', async ({
    site,
    server,
  }) => {
    server.answer = () => 'stall';
    const tab = await site.open('A');
    await tab.run((app) => {
      app.fire({ name: 'a1' });
      app.fire({ name: 'a2', onDone: () => undefined });
      app.fire({ name: 'a3' });
    });
    await expectReports(site, /can't store a run of "save".*DataCloneError$/);
    await eventually(tab.states, ['a1 running', 'a2 waiting unstored', 'a3 waiting']);
    expect(await site.onDisk()).toEqual(['a1', 'a3']);
    server.recover();
    await expectDrained(site, tab);
    expect(server.sent()).toEqual(['A:a1', 'A:a2', 'A:a3']);
  });

  test('where storage is refused, that is reported, and writes go out in order', async ({
    site,
    server,
  }) => {
    server.answer = () => 'stall';
    const tab = await site.open('A', 'sandbox&user=ann&at-start=a1&at-start=a2');
    await eventually(tab.states, ['a1 running unstored', 'a2 waiting unstored']);
    await eventually(server.open, ['A:a1']);
    server.recover(() => 200);
    await eventually(server.accepted, ['a1', 'a2']);
    const unstored = /can't store .*SecurityError/;
    await expectReports(site, /can't read .*SecurityError/, unstored, unstored);
  });
});

test('a frozen tab does not block an upgrade', async ({ site, server }) => {
  server.answer = () => 'stall';
  const tab = await site.open('A');
  await tab.write(['a1']);
  await eventually(server.open, ['A:a1']);
  await tab.setLifecycle('frozen');
  await eventually(server.open, []);
  const upgrade = (name: string) =>
    new Promise((resolve) => {
      const request = indexedDB.open(name, 2);
      request.onblocked = request.onerror = request.onsuccess = ({ type }: Event) => resolve(type);
    });
  expect(await (await site.tool()).evaluate(upgrade, DATABASE)).toBe('success');
  server.recover();
  await tab.setLifecycle('active');
  await eventually(server.accepted, ['a1']);
  await expectDrained(site, tab);
});

test('on a page that is not secure, the report names the fix, and writes go out', async ({
  site,
  server,
}) => {
  await site.open('A', 'at-start=a1', `http://${INSECURE_HOST}:${server.port}`);
  await eventually(server.accepted, ['a1']);
  await expectReports(
    site,
    /can't read .*Web Locks need HTTPS/,
    /can't store .*Web Locks need HTTPS/,
  );
});

test('a write that the full disk has no room for is reported and sent, and costs no other its place on the disk', async ({
  site,
  server,
}) => {
  server.answer = () => 'stall';
  const session = await (await site.tool()).createCDPSession();
  await session.send('Storage.overrideQuotaForOrigin', { origin: server.origin, quotaSize: 1e6 });
  const tab = await site.open('A');
  await tab.write(['a1']);
  await tab.run((app) => {
    app.fire({ name: 'a2', file: new File([new Uint8Array(2e6)], 'film.mov') });
    app.fire({ name: 'a3' });
  });
  await eventually(tab.states, ['a1 running', 'a2 waiting unstored', 'a3 waiting']);
  await expectReports(site, /can't store a run of "save".*QuotaExceededError/);
  expect(await site.onDisk()).toEqual(['a1', 'a3']);
  server.recover();
  await expectDrained(site, tab);
  expect(server.sent()).toEqual(['A:a1', 'A:a2', 'A:a3']);
});

test('an open tab lets its database be deleted, forgets those writes, and stores the next', async ({
  site,
  server,
}) => {
  server.answer = () => 'stall';
  const [a, b] = [await site.open('A'), await site.open('B')];
  await a.write(['a1', 'a2']);
  await eventually(b.states, ['a1 running', 'a2 waiting']);
  const remove = (name: string) =>
    new Promise((resolve) => {
      const request = indexedDB.deleteDatabase(name);
      request.onblocked = request.onerror = request.onsuccess = ({ type }: Event) => resolve(type);
    });
  expect(await (await site.tool()).evaluate(remove, DATABASE)).toBe('success');
  for (const tab of [a, b]) await eventually(tab.states, []);
  await eventually(server.open, []);
  expect(await a.write(['a3'])).toEqual(['a3']);
  await eventually(b.states, ['a3 running']);
  server.recover();
  await expectDrained(site, a, b);
  expect(server.accepted()).toEqual(['a3']);
});
