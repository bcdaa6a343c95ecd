// Each file in fixtures is a database that a release wrote, and that every later release must open.
// A dump of it, since a browser's own files are large and tied to its version. Never edit one.
import fs from 'node:fs';
import path from 'node:path';
import { dump, restore, type Dump } from './dump';
import { DATABASE } from './site';
import { eventually, expect, expectReports, inBothBrowsers, test } from './test';

function fixture(release: string): Dump {
  const file = path.join(path.dirname(test.info().file), `fixtures/${release}.json`);
  return JSON.parse(fs.readFileSync(file, 'utf8'));
}

inBothBrowsers(() => {
  test('the runs of a database that 0.3 wrote come back', async ({ site, server }) => {
    const database = fixture('0.3');
    await (await site.tool()).evaluate(restore, DATABASE, database);
    server.answer = () => 'stall';
    const tab = await site.open('B');
    await eventually(tab.states, ['c1 failed', 'a1 running', 'a2 waiting']);
    const statusOfFailure = await tab.run(({ status }) => (status.error('c') as Response).status);
    expect(statusOfFailure).toBe(422);
    server.recover();
    await eventually(tab.states, ['c1 failed']);
    await tab.run(({ status }) => status.retry());
    await eventually(tab.states, []);
    await tab.signOut();
    await tab.signIn('bob');
    await eventually(site.onDisk, []);

    const runs = database.stores.find(({ name }) => name === 'runs')!.records;
    const keyOf = (name: string) =>
      runs.find(({ value }) => value.payload.name === name)!.value.idempotencyKey;
    const sent = (name: string, user: string) => ({
      ...{ name, user, cookieUser: user, idempotencyKey: keyOf(name) },
      ...{ tab: 'B', answer: 200 },
    });
    const content = {
      file: 'note.txt text/plain 5',
      body: 'Grüße',
      at: '2020-02-03T04:05:06.000Z',
      tags: 'red,2',
    };
    expect(server.log).toEqual([
      sent('a1', 'ann'),
      { ...sent('a2', 'ann'), content },
      sent('c1', 'ann'),
      sent('b1', 'bob'),
    ]);
  });
});

// If this fails, the format has changed. Add the dump that it leaves in test-results as a new fixture.
test('this release writes what the newest fixture holds', async ({ site, server }) => {
  server.answer = ({ name }) => (name === 'c1' ? 422 : 'stall');
  const tab = await site.open('A');
  await tab.write(['c1', 'a1']);
  await tab.run((app) =>
    app.fire({
      name: 'a2',
      file: new File(['Grüße'], 'note.txt', { type: 'text/plain', lastModified: 5 }),
      at: new Date('2020-02-03T04:05:06Z'),
      tags: new Map([['red', 2]]),
    }),
  );
  await expectReports(site, /^422$/);
  await tab.signOut();
  await tab.signIn('bob');
  await tab.write(['b1'], 'overwrite');

  const written = await (await site.tool()).evaluate(dump, DATABASE);
  fs.writeFileSync(test.info().outputPath('database.json'), JSON.stringify(written, null, 2));
  expect(withoutChance(written)).toEqual(withoutChance(fixture('0.3')));
});

/** Keeps only the types of the random ids and the times. */
function withoutChance(database: Dump): unknown {
  const varies = ['idempotencyKey', 'tab', 'scheduledAt', 'since'];
  return JSON.parse(JSON.stringify(database), (key, value) =>
    varies.includes(key) ? typeof value : value,
  );
}
