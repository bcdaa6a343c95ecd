// Tabs share their cookies, so a write that goes out late goes out as whoever is signed in then.
import type { Server } from './server';
import { DATABASE } from './site';
import { eventually, expect, expectDrained, inBothBrowsers, test } from './test';

const sentAs = ({ log }: Server) => log.map(({ name, cookieUser }) => `${name} as ${cookieUser}`);

inBothBrowsers(() => {
  test("a user's writes wait on the disk while the next user is signed in", async ({
    site,
    server,
  }) => {
    server.answer = () => 'stall';
    const tab = await site.open('A');
    await tab.write(['a1', 'a2']);
    await eventually(server.open, ['A:a1']);
    await tab.signOut();
    await eventually(server.open, []);
    server.recover();
    await tab.signIn('bob');
    await tab.reload();
    await tab.write(['a3']);
    await eventually(tab.states, []);
    await eventually(site.onDisk, ['a1', 'a2']);
    await tab.signOut();
    await tab.signIn('ann');
    await expectDrained(site, tab);
    expect(sentAs(server)).toEqual(['a1 as ann', 'a3 as bob', 'a1 as ann', 'a2 as ann']);
  });

  test('a tab stops sending when another signs out, though its app has not noticed', async ({
    site,
    server,
  }) => {
    server.answer = () => 'stall';
    const [a, b] = [await site.open('A'), await site.open('B')];
    await a.write(['a1']);
    await eventually(server.open, ['A:a1']);
    await b.signOut();
    await eventually(server.open, []);
    server.recover();
    await b.signIn('bob');
    expect(await a.write(['b1'])).toEqual(['b1']);
    await a.run(({ status }) => status.retry());
    await b.write(['a2']);
    await eventually(b.states, []);
    expect(await a.states()).toEqual(['a1 paused', 'b1 paused']);
    await b.signOut();
    await b.signIn('ann');
    await expectDrained(site, a, b);
    expect(sentAs(server).sort()).toEqual(['a1 as ann', 'a1 as ann', 'a2 as bob', 'b1 as ann']);
  });
});

test('a tab that was frozen while the user changed sends nothing when it thaws', async ({
  site,
  server,
}) => {
  server.answer = () => 'stall';
  const [b, a] = [await site.open('B'), await site.open('A')];
  await a.write(['a1']);
  await eventually(server.open, ['A:a1']);
  await a.setLifecycle('frozen');
  await eventually(server.open, ['B:a1']);
  await b.signOut();
  await eventually(server.open, []);
  await b.signIn('bob');
  server.recover();
  await a.setLifecycle('active');
  await a.write(['c1']);
  await eventually(a.states, ['a1 paused', 'c1 paused']);
  await b.write(['b1']);
  await eventually(b.states, []);
  expect(sentAs(server)).toEqual(['a1 as ann', 'a1 as ann', 'b1 as bob']);
});

test('if the cookie changes before any tab knows, a server that compares `meta.user` loses nothing by a 401', async ({
  site,
  server,
}) => {
  server.answer = ({ user, cookieUser }) => (user === cookieUser ? 200 : 401);
  const tab = await site.open('A');
  await tab.run(async () => void (await fetch('/session?user=bob')));
  await tab.write(['a1']);
  await eventually(() => sentAs(server)[0], 'a1 as bob');
  await tab.run((app) => app.user.set('bob'));
  expect(await site.onDisk()).toEqual(['a1']);
  await tab.signOut();
  await tab.signIn('ann');
  await expectDrained(site, tab);
  expect(server.accepted()).toEqual(['a1']);
  expect(sentAs(server).at(-1)).toBe('a1 as ann');
});

test('a sign-out that every tab follows does not echo', async ({ site, server }) => {
  const tabs = [await site.open('A'), await site.open('B'), await site.open('C')];
  for (const [index, tab] of tabs.entries()) {
    await tab.write([`a${index}`]);
    await tab.run((app) => {
      new BroadcastChannel('app').onmessage = app.endSession;
    });
  }
  await expectDrained(site, ...tabs);
  const tool = await site.tool();
  const heard = await tool.evaluateHandle((name) => {
    const messages: { type: string; claim?: { user: string | null } }[] = [];
    new BroadcastChannel(name).onmessage = ({ data }) => messages.push(data);
    return messages;
  }, DATABASE);

  await tabs[0]!.signOut();
  await tabs[0]!.run(() => new BroadcastChannel('app').postMessage('signed out'));
  for (const tab of tabs) await eventually(() => tab.run((app) => app.user()), null);
  // An echo would go on through this, and would stop Bob's tab.
  await tabs[1]!.signIn('bob');
  await tabs[1]!.write(['b1']);
  await expectDrained(site, ...tabs);
  const claims = await heard.evaluate((messages) => messages.filter(({ type }) => type === 'user'));
  expect(claims.map(({ claim }) => claim?.user)).toEqual([null, 'bob']);
  expect(sentAs(server).at(-1)).toBe('b1 as bob');
});
