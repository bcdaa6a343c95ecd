// What a browser does to a tab, played on the test kit's storage. The browser tests play it for real.
import type { ɵConnect, ɵListener } from 'ngx-triggery/outbox';
import { take } from '../../spec/harness';
import {
  browser,
  clock,
  describeOutbox,
  drain,
  onDisk,
  openTab,
  reported,
  server,
  states,
  type Options,
} from './kit';

/** A tab with the rule `save`, and a hand on its link to the browser. */
function openTapped(name: string, user = 'ann', options: Options = {}, openedAt?: number) {
  const { storage } = browser;
  const link = {
    isDeaf: false,
    isMute: false,
    format: 1,
    recordsRead: 0,
    isConnected: true,
    page: undefined as unknown as ɵListener,
  };
  const ɵconnect: ɵConnect = (outbox, page, teardown) => {
    const onMessage: ɵListener['onMessage'] = (message) => link.isDeaf || page.onMessage(message);
    const real = (storage.ɵconnect as ɵConnect)(outbox, { onMessage } as ɵListener, teardown);
    link.page = page;
    teardown.add(() => (link.isConnected = false));
    return {
      ...real,
      openedAt: openedAt ?? real.openedAt,
      broadcast: (message) => link.isMute || real.broadcast(message),
      disk: {
        append: (run, insteadOf) => real.disk.append({ ...run, format: link.format }, insteadOf),
        amend: (position, changes) => real.disk.amend(position, changes),
        erase: (position) => real.disk.erase(position),
        stake: (claim) => real.disk.stake(claim),
        async fetchRuns(positions, after) {
          const runs = await real.disk.fetchRuns(positions, after);
          link.recordsRead += runs.length;
          return runs;
        },
      },
    };
  };
  browser.storage = { error: undefined, ɵconnect };
  const tab = openTab(name, user);
  const save = tab.rule('save', options);
  browser.storage = storage;
  return Object.assign(link, tab, { save });
}

describeOutbox('in a page that is frozen', () => {
  it('leaves its runs to another tab, and catches up when it is back', async () => {
    const [a, b] = [openTapped('A'), openTapped('B')];
    a.save('a1');
    await drain();
    a.page.onSleep(true);
    a.isDeaf = true;
    expect(await server.answerAll()).toEqual(['B:a1']);
    b.save('b1');
    await drain();
    a.isDeaf = false;
    a.page.onSleep(false);
    expect(await states(a.save)).toEqual(['b1 running']);
    a.save('a2');
    expect(await server.open()).toEqual(['B:b1', 'A:a2']);
  });

  it('sends nothing afterwards if somebody else has signed in meanwhile', async () => {
    const [a, b] = [openTapped('A'), openTapped('B')];
    a.save('a1');
    await drain();
    a.page.onSleep(true);
    a.isDeaf = true;
    await clock.advanceAsync(1);
    b.user.set('bob');
    await drain();
    server.requests = [];
    a.page.onSleep(false);
    expect(await server.sent()).toEqual([]);
    expect(await states(a.save)).toEqual(['a1 paused']);
  });

  it('finds that another tab has retried its failed run, and lists that once', async () => {
    const [a, b] = [openTapped('A'), openTapped('B')];
    a.save('a1');
    await server.fail('a1', 422);
    a.isDeaf = true;
    b.save.retry();
    await drain();
    a.isDeaf = false;
    b.save('b1');
    expect(await states(a.save)).toEqual(['a1 waiting', 'b1 running']);
    expect(await server.answerAll()).toEqual(['B:a1,B:b1']);
    expect([await states(a.save), reported()]).toEqual([[], [422]]);
  });
});

describeOutbox('whose message is lost', () => {
  it.each(['older', 'newer'])('sends the last write of a tab that died, in the %s', async (age) => {
    const older = openTapped('A');
    await drain();
    const newer = openTapped('B');
    await drain();
    const dying = age === 'older' ? newer : older;
    dying.isMute = true;
    dying.save('a1');
    dying.close();
    expect(await server.answerAll()).toEqual([dying === older ? 'B:a1' : 'A:a1']);
  });

  it("doesn't replace another tab's run, which may be in flight unheard of", async () => {
    const options = { concurrency: 'keep-latest' } as const;
    const [a, b] = [openTapped('A', 'ann', options), openTapped('B', 'ann', options)];
    await drain();
    b.isDeaf = true;
    a.save('a1');
    await drain();
    b.save('a2');
    await drain();
    b.isDeaf = false;
    expect(await server.answerAll()).toEqual(['A:a1', 'B:a2']);
  });

  it("doesn't overtake an earlier run that it hasn't heard of", async () => {
    const [a, b] = [openTapped('A'), openTapped('B')];
    await drain();
    b.isDeaf = true;
    a.save('a1');
    b.save('a2');
    await drain();
    b.isDeaf = false;
    expect(await server.answerAll()).toEqual(['A:a1', 'B:a2']);
  });
});

describeOutbox('with an old word on who is signed in', () => {
  it('does not believe a page that began to load before the last sign-in', async () => {
    const loadedAt = Date.now();
    await clock.advanceAsync(10);
    const bobs = openTapped('A', 'bob');
    await clock.advanceAsync(10);
    const anns = openTapped('B', 'ann', {}, loadedAt);
    anns.save('a1');
    bobs.save('b1');
    expect(await server.sent()).toEqual(['A:b1']);

    anns.user.set('cat');
    anns.save('c1');
    expect(await server.open()).toEqual(['B:c1']);
  });

  it('believes a sign-in after the clock was put back', async () => {
    openTapped('A', 'bob', {}, Date.now() + 60_000);
    await drain();
    openTapped('B').save('a1');
    expect(await server.sent()).toEqual(['B:a1']);
  });
});

describeOutbox('and its disk', () => {
  it('reads one record for a fire, however many wait', async () => {
    const tab = openTapped('A');
    ['a1', 'a2', 'a3', 'a4'].forEach(tab.save);
    await drain();
    tab.recordsRead = 0;
    tab.save('b1');
    await drain();
    expect(tab.recordsRead).toBe(1);
  });

  it('lets go of the browser when the app ends', async () => {
    const tab = openTapped('A');
    await drain();
    tab.close();
    await drain();
    expect(tab.isConnected).toBe(false);
  });

  it('lists a run of a later release, and holds its key for it', async () => {
    const later = openTapped('A');
    later.format = 2;
    later.save('a1');
    later.close();
    const tab = openTapped('B');
    ['a2', 'b1'].forEach(tab.save);
    expect(await server.sent()).toEqual(['B:b1']);
    expect(await onDisk()).toEqual(['a1', 'a2', 'b1']);
  });

  it('reports a removal that fails, with its cause', async () => {
    const tab = openTapped('A');
    const cause = new Error('Gone.');
    tab.save('a1');
    await drain();
    browser.storage.error = cause;
    await server.answer('a1');
    browser.storage.error = undefined;
    const [error] = take('errors');
    expect(error).toMatchObject({
      message: expect.stringMatching(/update a run of "save"/),
      cause,
    });
  });

  it("puts a run that it couldn't store between those of another tab, by the clock", async () => {
    const [a, b] = [openTapped('A'), openTapped('B')];
    const unstorable = () => 'a2';
    await drain();
    a.isDeaf = true;
    b.save('a1');
    await clock.advanceAsync(1);
    a.save(unstorable);
    await clock.advanceAsync(1);
    a.isDeaf = false;
    b.save('a3');
    await drain();
    expect(a.save.runs().map(({ payload }) => payload)).toEqual(['a1', unstorable, 'a3']);
    expect(reported()).toEqual([expect.stringMatching(/DataCloneError/)]);
  });
});
