import { TestBed } from '@angular/core/testing';
import { TriggerRuntime } from 'ngx-triggery';
import { createInspector, defineEvent, defineTrigger, typed, waitFor } from 'ngx-triggery/core';

import { useMode } from '../../core/spec/modes';
import { showPanel } from './panel';

const go = defineEvent('go', typed<unknown>());
const next = defineEvent('next');

function job(config: object) {
  return defineTrigger({ id: 'job', events: [go], handler() {}, ...config });
}

const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

beforeEach(() => jest.spyOn(console, 'warn').mockImplementation(() => undefined));

describe('the panel', () => {
  it('lists an event that nobody heard, with its payload, and none that was heard', async () => {
    const panel = await showPanel([job({})]);
    await panel.fire('go', 1);
    await panel.fire('og', { id: 7 });
    expect(panel.texts('[role=treeitem]')).toEqual([
      expect.stringMatching(/unheard.*og.*\{"id": 7\}.*did you mean go\?/),
      expect.stringMatching(/completed.*job/),
    ]);
  });

  it('lists an answer as unheard only if no wait took it, and offers its name for a slip', async () => {
    const panel = await showPanel([job({ handler: ({ signal }: any) => waitFor(next, signal) })]);
    for (const name of ['go', 'nxet', 'next', 'next']) await panel.fire(name);
    expect(panel.texts('[role=treeitem]')).toEqual([
      expect.stringMatching(/unheard.*next/),
      expect.stringMatching(/completed.*job/),
      expect.stringMatching(/unheard.*nxet.*did you mean next\?/),
    ]);
    await panel.choose(0);
    expect(panel.texts('.finding')[0]).toContain('no wait took this fire');
  });

  it('keeps the last 100 events that nobody heard', async () => {
    const panel = await showPanel([]);
    for (let n = 0; n <= 100; n++) void panel.runtime.fire(`stray-${n}.`);
    await panel.poll();
    const matches = async (name: string) => {
      await panel.type('Filter', name);
      return panel.all('[role=treeitem]').length;
    };
    expect([await matches('stray-0.'), await matches('stray-1.')]).toEqual([0, 1]);
  });

  it("offers an event's last payload in its form", async () => {
    const panel = await showPanel([job({})]);
    await panel.fire('go', { id: 7 });
    await panel.click('Triggers');
    expect(panel.find('Payload as JSON').value).toBe('{"id": 7}');
  });

  it('tells the fires of a handler from those of a reactor, after a timer too', async () => {
    const fireFromApp = (name: string) => void TestBed.inject(TriggerRuntime).fire(name);
    const panel = await showPanel([
      job({
        actions: { now: () => fireFromApp('sent'), later: () => fireFromApp('sent-later') },
        handler({ actions, fire }: any) {
          actions.now();
          fire(next);
          actions.defer(0).later();
        },
      }),
    ]);
    await panel.fire('go');
    await pause(5);
    await panel.click('Graph');
    await panel.poll();
    expect(panel.texts('.node title')).toEqual(
      ['go', 'job'].concat(['now', 'sent'], ['later', 'sent-later'], 'next'),
    );
  });
});

describe('the panel in production', () => {
  // Angular compiles its components in development, as it has for the other tests.
  beforeEach(async () => {
    await showPanel([]);
    TestBed.resetTestingModule();
  });
  useMode({ ngDevMode: false, env: 'test' });
  const config = { inspector: createInspector };

  it('records values while it is on the page', async () => {
    const panel = await showPanel(
      [
        job({
          actions: { find: async (text: string) => [text] },
          handler: ({ actions }: any) => actions.find('dune'),
        }),
      ],
      { config },
    );
    await panel.fire('go');
    await panel.choose(0);
    expect(panel.texts('.steps li')).toEqual([
      expect.stringMatching(/find took .*with "dune".*gave \["dune"\]/),
    ]);
  });

  it('tells a condition that nobody gave from one that gave nothing', async () => {
    const conditions = { user: () => 'ada', draft: () => undefined };
    const handler = ({ conditions: { user, draft, theme } }: any) => void [user, draft, theme];
    const panel = await showPanel([job({ conditions, handler })], { config });
    await panel.fire('go');
    await panel.choose(0);
    expect(panel.texts('trigger-devtools-value')).toEqual([
      'user "ada"',
      'draft undefined',
      'theme nobody gave it',
    ]);
  });

  it('follows each timed call', async () => {
    const panel = await showPanel(
      [
        job({
          actions: { save: () => undefined, log: () => undefined, show: typed() },
          handler({ event, actions }: any) {
            if (event.payload) return void actions.debounce(60_000).log('replacement');
            actions.log('at once');
            actions.debounce(60_000).log('replaced');
            actions.defer(60_000).save('waiting');
            actions.defer(0).save('sent');
            actions.defer(0).show('unperformed');
          },
        }),
      ],
      { config: { ...config, onError() {} } },
    );
    const owner = panel.runtime.registerAction('job', 'show', () => undefined);
    void panel.runtime.fireSync('go');
    void panel.runtime.fireSync('go', true);
    owner.unregister();
    await pause(5);
    await panel.poll();
    await panel.choose(1);
    expect(panel.texts('.steps li')).toEqual([
      expect.stringMatching(/log.*"at once"/),
      expect.stringMatching(/log debounce\(60000\), was replaced by a call of run-2.*"replaced"/),
      expect.stringMatching(/save defer\(60000\), waits for its time.*"waiting"/),
      expect.stringMatching(/save defer\(0\), went out.*"sent"/),
      expect.stringMatching(/show defer\(0\), found no reactor.*"unperformed"/),
    ]);
  });
});
