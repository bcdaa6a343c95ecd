// One tab, and the page or the browser goes away.
import { eventually, expect, expectDrained, inBothBrowsers, test } from './test';

inBothBrowsers(() => {
  test('a reload neither doubles nor loses writes, and each goes out once at start-up', async ({
    site,
    server,
  }) => {
    server.answer = () => 'stall';
    const tab = await site.open('A');
    expect(await tab.write(['a1', 'a2', 'b1'])).toEqual(['a1', 'a2', 'b1']);
    for (const loads of [1, 2, 3]) {
      if (loads > 1) await tab.reload();
      await eventually(() => server.log.length, 2 * loads);
      await eventually(server.open, ['A:a1', 'A:b1']);
      expect(await tab.states()).toEqual(['a1 running', 'a2 waiting', 'b1 running']);
      expect(await site.onDisk()).toEqual(['a1', 'a2', 'b1']);
    }
    server.recover();
    await expectDrained(site, tab);
    expect(server.accepted().sort()).toEqual(['a1', 'a2', 'b1']);
    expect(server.log).toHaveLength(7);
    expect(new Set(server.log.map((request) => request.idempotencyKey)).size).toBe(3);
  });

  test('writes at start-up and during a replay go behind the stored ones', async ({
    site,
    server,
  }) => {
    server.answer = () => 'stall';
    const first = await site.open('A');
    await first.write(['a1', 'a2']);
    await first.close();
    const tab = await site.open('B', 'at-start=a3');
    await eventually(server.open, ['B:a1']);
    await tab.write(['a4']);
    server.recover();
    await tab.write(['a5']);
    await expectDrained(site, tab);
    expect(server.accepted()).toEqual(['a1', 'a2', 'a3', 'a4', 'a5']);
  });

  test('a write in flight at a reload leaves nothing busy, and is not sent after it is done', async ({
    site,
    server,
  }) => {
    server.answer = () => 'stall';
    const tab = await site.open('A');
    await tab.write(['a1']);
    await eventually(server.open, ['A:a1']);
    await tab.reload();
    await eventually(() => server.log.length, 2);
    expect(await tab.run(({ status }) => status.pending())).toBe(true);
    server.recover();
    expect(await tab.run(({ status }) => status.flush())).toBe(true);
    expect(await tab.run(({ status }) => status.pending())).toBe(false);
    await expectDrained(site, tab);
    await tab.reload();
    await tab.write(['a2']);
    await expectDrained(site, tab);
    expect(server.sent()).toEqual(['A:a1', 'A:a1', 'A:a2']);
  });

  test('a write that is fired as its page reloads arrives', async ({ site, server }) => {
    const tab = await site.open('A');
    await tab.write(['a1']);
    await expectDrained(site, tab);
    await tab.run((app) => addEventListener('pagehide', () => app.fire({ name: 'a2' })));
    await tab.reload();
    await eventually(server.accepted, ['a1', 'a2']);
  });

  test('what was stored outlives a killed browser', async ({ site, server }) => {
    server.answer = () => 'stall';
    const first = await site.open('A');
    expect(await first.write(['a1', 'a2'])).toEqual(['a1', 'a2']);
    await site.kill();
    await eventually(server.open, []);
    server.recover();
    const tab = await site.open('B');
    await tab.signIn('ann');
    await eventually(server.accepted, ['a1', 'a2']);
    await expectDrained(site, tab);
  });

  test('a File, a Date and a Map come back', async ({ site, server }) => {
    server.answer = () => 'stall';
    const first = await site.open('A');
    await first.run((app) =>
      app.fire({
        name: 'a1',
        file: new File(['Grüße'], 'note.txt', { type: 'text/plain', lastModified: 5 }),
        at: new Date('2020-02-03T04:05:06Z'),
        tags: new Map([['red', 2]]),
      }),
    );
    await eventually(server.open, ['A:a1']);
    await first.close();
    await site.open('B');
    await eventually(server.open, ['B:a1']);
    expect(server.log.at(-1)?.content).toEqual({
      file: 'note.txt text/plain 5',
      body: 'Grüße',
      at: '2020-02-03T04:05:06.000Z',
      tags: 'red,2',
    });
  });

  test('a write whose rule is not there yet keeps its place until the rule comes', async ({
    site,
    server,
  }) => {
    server.answer = () => 'stall';
    const tab = await site.open('A');
    await tab.run((app) => app.addRule('lazy'));
    await tab.write(['a1'], 'lazy');
    await tab.write(['a2']);
    await eventually(server.open, ['A:a1']);
    await tab.reload();
    await eventually(server.open, []);
    server.recover();
    await tab.write(['b1']);
    await eventually(tab.states, ['a1 paused', 'a2 waiting']);
    expect(server.accepted()).toEqual(['b1']);
    await tab.run((app) => app.addRule('lazy'));
    await expectDrained(site, tab);
    expect(server.accepted()).toEqual(['b1', 'a1', 'a2']);
  });
});
