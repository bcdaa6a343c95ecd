import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { injectStatus, injectTask } from 'ngx-triggery';
import { explain, runToTest } from 'ngx-triggery/devtools';
import { defineOutbox } from 'ngx-triggery/outbox';
import { createOutboxStorage, provideTriggerTesting } from 'ngx-triggery/testing';
import { Subject } from 'rxjs';
import { showPanel } from './panel';

type Row = { id: number; password?: string };

describe('the devtools, with an outbox', () => {
  const user = signal<string | null>(null);
  const lane = defineOutbox('rows', { user });
  let storage = createOutboxStorage();
  let requests: Subject<string>[];

  beforeEach(() => {
    user.set('ann');
    storage = createOutboxStorage();
  });

  /** Loads the page again, with what the last one stored. */
  async function load() {
    TestBed.resetTestingModule();
    TestBed.configureTestingModule({
      providers: [provideTriggerTesting({ storage, onError() {} })],
    });
    requests = [];
    const panel = await showPanel([]);
    const send: (row: Row) => Subject<string> = () => requests[requests.push(new Subject()) - 1]!;
    const options = { id: 'save', concurrency: 'queue', key: (row: Row) => row.id, lane } as const;
    return {
      ...panel,
      told: () => explain(panel.runtime, 'save').split('\n'),
      addTask: () => TestBed.runInInjectionContext(() => injectTask(send, options)),
      /** Not whenIdle(), which would wait for the open requests. */
      async look() {
        await new Promise((resolve) => setTimeout(resolve));
        panel.intervals.forEach((callback) => callback());
      },
      press(name: string) {
        panel.find(name).click();
      },
      stored: () => panel.texts('.stored-run :is(.badge, .finding)'),
    };
  }

  it("lists each stored run with its user, its state and why it isn't going out", async () => {
    const page = await load();
    const save = page.addTask();
    for (const id of [1, 1, 2, 3]) save({ id, password: 'hunter2' });
    await page.look();
    requests[1]?.error({ name: 'HttpErrorResponse', message: 'Refused', status: 422 });
    requests[2]?.error({ status: 503 });
    await page.look();
    expect(page.texts('[role=treeitem] .result')).toContain('waits for an earlier run of its key');

    page.press('Outbox');
    expect(page.stored()).toEqual([
      ...['running', 'It is going out.'],
      ...['waiting', 'It waits for an earlier run of its key.'],
      ...['failed', 'It waits for somebody to retry or discard it.'],
      ...['paused', 'It waits for its next attempt.'],
    ]);
    expect(page.texts('.tag').slice(0, 3)).toEqual(['outbox rows', 'user ann', 'key 1']);
    expect(page.texts('trigger-devtools-value')[0]).toBe(
      'payload {"id": 1, "password": "[hidden]"}',
    );
    expect(page.texts('.stored-run:last-child .bad')[0]).toContain('error {"status": 503}');
    expect(page.told()).toEqual(
      expect.arrayContaining([
        'It failed with HttpErrorResponse: Refused (status 422). Its outbox keeps a failed run, to be retried or discarded.',
        'It has 4 runs in the outbox "rows".',
        'One of the user "ann" for the key 2 has failed with HttpErrorResponse: Refused (status 422). It waits for somebody to retry or discard it.',
      ]),
    );

    user.set('bob');
    await page.look();
    expect(page.texts('.stored-run .finding')).toEqual(
      Array(4).fill('It waits for its user to sign in.'),
    );
    expect(() => page.find('Retry')).toThrow();
    expect(page.told()[1]).toContain('It stays in its outbox until they are back.');
    page.press('Runs');
    expect(page.texts('[role=treeitem] .result').slice(0, 3)).toEqual(
      Array(3).fill('session-ended'),
    );
  });

  it('gives the status of a failure from before a reload, and no stack of its own', async () => {
    let page = await load();
    page.addTask()({ id: 1 });
    await page.look();
    requests[0]?.error({ name: 'HttpErrorResponse', message: 'Refused', status: 422 });
    await page.look();

    page = await load();
    page.addTask();
    await page.look();
    expect(page.told().at(-1)).toContain('has failed with HttpErrorResponse (status 422).');
    expect(page.told().join()).not.toContain('was thrown');
  });

  it('wakes a paused run', async () => {
    const page = await load();
    page.addTask()({ id: 1 });
    await page.look();
    requests[0]?.error({ status: 503 });
    page.press('Outbox');
    await page.look();

    page.press('Retry');
    await page.look();
    expect([requests.length, page.stored()[0]]).toEqual([2, 'running']);
  });

  it('retries a failed run, and discards one for good', async () => {
    let page = await load();
    const save = page.addTask();
    save({ id: 1 });
    await page.look();
    requests[0]?.error({ status: 422 });
    page.press('Outbox');
    await page.look();

    page.press('Retry');
    await page.look();
    expect([requests.length, save.error(), ...page.stored()]).toEqual([
      2,
      undefined,
      'running',
      'It is going out.',
    ]);

    page.press('Discard');
    await page.look();
    expect([requests[1]?.observed, save.pending()]).toEqual([false, false]);
    expect(page.told()[1]).toContain('it was discarded from its outbox');
    expect(page.told()).toContain('Its payload was {"id": 1}.');

    page = await load();
    page.addTask();
    await page.look();
    expect(requests).toEqual([]);
  });

  it('tells of a run that came back before its rule, and knows its payload once it goes out', async () => {
    let page = await load();
    page.addTask()({ id: 7 });
    await page.look();

    page = await load();
    TestBed.runInInjectionContext(() => injectStatus(lane));
    await page.look();
    expect(page.told().at(-1)).toContain('It waits for its rule, "save", to be created.');
    page.press('Triggers');
    expect(page.texts('.card')).toEqual([]);

    page.addTask();
    await page.look();
    requests[0]?.next('saved');
    requests[0]?.complete();
    await page.look();
    page.press('Runs');
    expect(page.texts('[role=treeitem] :is(.names, .payload)')).toEqual([
      'call → save',
      '{"id": 7}',
    ]);
    expect(runToTest(page.runtime, page.runtime.inspect())).toMatch(
      /outbox needs a user[^]*\{ id: 7 \}/,
    );
  });
});
