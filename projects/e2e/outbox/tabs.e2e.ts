// Several tabs, with the browser's own Web Locks and BroadcastChannel.
import type { Server } from './server';
import { DATABASE, type Site } from './site';
import { eventually, expect, expectDrained, inBothBrowsers, test } from './test';

/** Tab A has `a1` in flight and `a2` behind it, and B knows of both. */
async function stallInA(site: Site, server: Server) {
  server.answer = () => 'stall';
  const [b, a] = [await site.open('B'), await site.open('A')];
  await a.write(['a1', 'a2']);
  await eventually(server.open, ['A:a1']);
  await eventually(b.states, ['a1 running', 'a2 waiting']);
  return { a, b };
}

async function expectTakeover(server: Server) {
  await eventually(server.open, ['B:a1']);
  server.recover();
  await eventually(server.sent, ['A:a1', 'B:a1', 'B:a2']);
  expect(server.log[1]?.idempotencyKey).toBe(server.log[0]?.idempotencyKey);
}

inBothBrowsers(() => {
  test('every tab stores and sends its own writes, and a key has one order', async ({
    site,
    server,
  }) => {
    const { a, b } = await stallInA(site, server);
    expect(await b.write(['a3', 'b1'])).toEqual(['a3', 'b1']);
    await a.write(['a4']);
    for (const tab of [a, b]) {
      await eventually(
        async () => (await tab.states()).sort(),
        ['a1 running', 'a2 waiting', 'a3 waiting', 'a4 waiting', 'b1 running'],
      );
    }
    await eventually(server.open, ['A:a1', 'B:b1']);
    server.recover();
    await expectDrained(site, a, b);
    expect(server.sent()).toEqual(['A:a1', 'B:b1', 'A:a2', 'B:a3', 'A:a4']);
  });

  test('just one tab takes over each write of a tab that is closed', async ({ site, server }) => {
    const { a, b } = await stallInA(site, server);
    const c = await site.open('C');
    await eventually(c.states, ['a1 running', 'a2 waiting']);
    await a.close();
    await eventually(server.open, [expect.stringMatching(/[BC]:a1/)]);
    server.recover();
    await expectDrained(site, b, c);
    expect(server.log.map(({ name }) => name)).toEqual(['a1', 'a1', 'a2']);
  });
});

test('a request in flight stays with its tab while others open, get the focus and close', async ({
  site,
  server,
}) => {
  const { a, b } = await stallInA(site, server);
  const c = await site.open('C');
  await eventually(c.states, ['a1 running', 'a2 waiting']);
  await b.page.bringToFront();
  await b.run(({ status }) => status.retry());
  await b.close();
  await c.write(['c1']);
  await eventually(server.open, ['A:a1', 'C:c1']);
  server.recover();
  await expectDrained(site, a, c);
  expect(server.sent()).toEqual(['A:a1', 'C:c1', 'A:a2']);
});

test('another tab takes over from one that crashes', async ({ site, server }) => {
  const { a, b } = await stallInA(site, server);
  await a.crash();
  await expectTakeover(server);
  await expectDrained(site, b);
});

test('a frozen tab keeps no lock, and repeats nothing when it thaws', async ({ site, server }) => {
  const { a, b } = await stallInA(site, server);
  await a.setLifecycle('frozen');
  await expectTakeover(server);
  await expectDrained(site, b);
  await a.setLifecycle('active');
  await a.write(['a3']);
  await expectDrained(site, a, b);
  expect(server.sent().slice(3)).toEqual(['A:a3']);
});

test('what a tab fires or changes as it freezes holds up no other', async ({ site, server }) => {
  const { a, b } = await stallInA(site, server);
  await a.run((app) =>
    document.addEventListener('freeze', () => {
      app.fire({ name: 'a3' });
      app.endSession();
      app.user.set('ann');
    }),
  );
  await a.setLifecycle('frozen');
  server.recover();
  await eventually(() => server.accepted().includes('a3'), true);
  expect(await b.write(['b1'])).toEqual(['b1']);
  await expectDrained(site, b);
});

test('a tab that freezes while it removes a finished write keeps no lock', async ({
  site,
  server,
}) => {
  const { a, b } = await stallInA(site, server);
  // A transaction that keeps itself busy, and so holds up the removal.
  const hold = await (
    await site.tool()
  ).evaluateHandle(async (name) => {
    const request = indexedDB.open(name);
    await new Promise((resolve) => (request.onsuccess = resolve));
    const runs = request.result.transaction('runs', 'readwrite').objectStore('runs');
    const hold = { isOver: false };
    const spin = () => hold.isOver || (runs.count().onsuccess = spin);
    await new Promise((resolve) => (runs.count().onsuccess = () => resolve(spin())));
    return hold;
  }, DATABASE);
  server.recover();
  await eventually(a.states, ['a2 waiting']);
  await a.setLifecycle('frozen');
  await hold.evaluate((hold) => (hold.isOver = true));
  await eventually(server.sent, ['A:a1', 'B:a2']);
  await expectDrained(site, b);
});

// Firefox doesn't cache these pages at all.
test('a page in the back-forward cache keeps no lock', async ({ site, server }) => {
  const { a, b } = await stallInA(site, server);
  await a.run(() =>
    addEventListener('pagehide', ({ persisted }) =>
      sessionStorage.setItem('cached', `${persisted}`),
    ),
  );
  await a.page.goto(`${server.origin}/elsewhere`);
  expect(await a.page.evaluate(() => sessionStorage.getItem('cached'))).toBe('true');
  await expectTakeover(server);
  await expectDrained(site, b);
  await a.goBack();
  await a.write(['a3']);
  await expectDrained(site, a, b);
  expect(server.sent().slice(3)).toEqual(['A:a3']);
});

test('a page that comes back from that cache goes on sending', async ({ site, server }) => {
  server.answer = () => 'stall';
  const tab = await site.open('A');
  await tab.write(['a1', 'a2']);
  await eventually(server.open, ['A:a1']);
  const loadedAt = await tab.run(() => performance.timeOrigin);
  await tab.page.goto(`${server.origin}/elsewhere`);
  await eventually(server.open, []);
  server.recover();
  await tab.goBack();
  expect(await tab.run(() => performance.timeOrigin)).toBe(loadedAt);
  await expectDrained(site, tab);
  expect(server.sent()).toEqual(['A:a1', 'A:a1', 'A:a2']);
});
