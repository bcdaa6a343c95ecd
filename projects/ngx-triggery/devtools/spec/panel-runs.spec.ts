import { ApplicationRef, afterEveryRender, inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { TriggerRuntime } from 'ngx-triggery';
import { showPanel } from './panel';
import { rule } from './rules';

const payloads = '[role=treeitem] .payload';

describe('the list of runs', () => {
  it('shows outcome, names, payload, conditions, actions and duration', async () => {
    const panel = await showPanel([
      rule({
        conditions: { muted: () => false },
        handler({ conditions, actions }) {
          if (conditions.muted) return;
          for (const name of ['show', 'show', 'log'] as const) void actions[name]?.(1);
        },
      }),
    ]);
    expect(panel.texts('.empty')[0]).toContain('No runs yet');
    panel.runtime.registerAction('inbox', 'show', () => undefined);
    await panel.fire('message:new', { id: 1 });
    expect(panel.texts('[role=treeitem] > *')).toEqual([
      'completed',
      'message:new → inbox',
      '{"id": 1}',
      'muted',
      'show ×2 no reactor: log',
      expect.stringMatching(/^[\d.]+ m?s$/),
    ]);
  });

  it('shows why a run was skipped or failed', async () => {
    const handler = () => Promise.reject(new Error('offline'));
    const panel = await showPanel([rule({ required: ['user'] }), rule({ id: 'sync', handler })], {
      config: { onError() {} },
    });
    await panel.fire('message:new');
    expect(panel.texts('[role=treeitem] .result')).toEqual([
      'Error: offline',
      'missing-required-condition:user',
    ]);
  });

  it('adds a timed call to its run once it has gone out', async () => {
    const panel = await showPanel([rule({ handler: ({ actions }) => actions.defer(0).show(1) })]);
    await new Promise((resolve) => {
      panel.runtime.registerAction('inbox', 'show', resolve);
      void panel.runtime.fire('message:new');
    });
    await panel.poll();
    expect(panel.texts('[role=treeitem] .result')).toEqual(['show']);
  });

  it('holds the runs from before it was rendered or opened, newest first', async () => {
    const before = (runtime: TriggerRuntime) => runtime.fire('message:new', 1);
    const panel = await showPanel([rule()], { open: false, before });
    await panel.fire('message:new', 2);
    await panel.click('Open trigger devtools');
    expect(panel.texts(payloads)).toEqual(['2', '1']);
    expect(panel.fixture.componentInstance.open()).toBe(true);
  });

  it('says that the inspector is off', async () => {
    const panel = await showPanel([rule()], { config: { inspector: false } });
    expect(panel.texts('.empty')[0]).toMatch(/inspector is off.*withInspector\(\)/);
  });

  describe.each(['fire', 'fireSync'] as const)('a cascade made with %s', (fire) => {
    const step = (id: string, next?: string) =>
      rule({
        id,
        events: [id[0]!],
        handler: () => void (next && inject(TriggerRuntime)[fire](next)),
      });
    const steps = [step('a', 'b'), step('b1', 'c'), step('b2'), step('c')];

    it('is a tree', async () => {
      const panel = await showPanel(steps);
      await panel.fire('a');
      await panel.fire('c');
      expect(panel.outline()).toEqual(['c', 'a', '  b1', '    c', '  b2']);
    });

    it('keeps all that a run caused, if the filter finds it', async () => {
      const panel = await showPanel(steps);
      await panel.fire('a');
      await panel.type('Filter', 'b1');
      expect(panel.outline()).toEqual(['a', '  b1', '    c']);
    });

    it('keeps the causes of a run that the filter finds', async () => {
      const panel = await showPanel(steps);
      await panel.fire('a');
      await panel.type('Filter', 'B2 completed');
      expect(panel.outline()).toEqual(['a', '  b2']);
      await panel.type('Filter', 'b2 errored');
      expect(panel.texts('.empty')).toEqual(['No run matches the filter.']);
    });
  });

  it('nests a fire made after an await, but starts a new tree for each round of polling', async () => {
    const later = (id: string) =>
      rule({
        id,
        events: [id],
        concurrency: 'take-every',
        async handler({ event, actions }) {
          await Promise.resolve();
          void actions.show?.(event.payload);
        },
      });
    const panel = await showPanel([later('poll'), later('load')]);
    const { runtime } = panel;
    runtime.registerAction('poll', 'show', (round) => void runtime.fire('load', round));
    runtime.registerAction(
      'load',
      'show',
      (round) => void (round === 1 && runtime.fire('poll', 2)),
    );
    await panel.fire('poll', 1);
    expect(panel.outline()).toEqual(['poll', '  load', 'poll', '  load']);
  });

  it('pauses, and shows what it missed on resuming', async () => {
    const panel = await showPanel([rule()]);
    await panel.fire('message:new', 1);
    await panel.click('Pause');
    await panel.fire('message:new', 2);
    expect(panel.texts(payloads)).toEqual(['1']);
    await panel.click('Resume');
    expect(panel.texts(payloads)).toEqual(['2', '1']);
  });

  it('changes no row and no detail during a pause', async () => {
    const panel = await showPanel([
      rule({ handler: ({ actions }) => actions.debounce(1e6).show(1) }),
    ]);
    panel.runtime.registerAction('inbox', 'show', () => undefined);
    await panel.fire('message:new');
    await panel.choose(0);
    await panel.click('Pause');
    const before = panel.texts('[role=treeitem], dl');
    await panel.fire('message:new');
    expect(panel.texts('[role=treeitem], dl')).toEqual(before);

    await panel.click('Resume');
    expect(panel.texts('[role=treeitem] .result')).toEqual(['show (waiting)', 'show (replaced)']);
    expect(panel.texts('dl')[0]).toContain('was replaced');
    panel.runtime.dispose();
  });

  it('clears its own list only', async () => {
    const panel = await showPanel([rule()]);
    await panel.fire('message:new', 1);
    await panel.choose(0);
    await panel.click('Clear');
    expect(panel.texts(payloads)).toEqual([]);
    expect(panel.runtime.getInspectorBuffer()).toHaveLength(1);
    await panel.fire('message:new', 2);
    expect(panel.texts(payloads)).toEqual(['2']);
  });

  it('shows the newest 100 of a flood, and still finds a quiet trigger', async () => {
    const panel = await showPanel([rule(), rule({ id: 'quiet', events: ['once'] })]);
    void panel.runtime.fire('once');
    for (let count = 1; count <= 5000; count++) void panel.runtime.fire('message:new', count);
    await panel.poll();
    expect(panel.texts(payloads)).toHaveLength(100);
    expect(panel.texts(payloads)[0]).toBe('5000');
    await panel.type('Filter', 'quiet');
    expect(panel.outline()).toEqual(['quiet']);
  });

  it('explains the chosen run', async () => {
    const panel = await showPanel([rule({ required: ['user'], conditions: { user: () => null } })]);
    await panel.fire('message:new', { id: 1 });
    await panel.choose(0);
    expect(panel.texts('.finding')[0]).toContain('the required condition "user" was null');
    expect(panel.all('pre')[0]?.textContent).toBe('{\n  "id": 1\n}');
  });

  it('starts no change detection while nothing changes', async () => {
    const panel = await showPanel([rule()]);
    await panel.fire('message:new');
    const rendered = jest.fn();
    afterEveryRender(rendered, { injector: TestBed.inject(ApplicationRef).injector });
    await panel.fixture.whenStable();
    rendered.mockClear();
    panel.intervals.forEach((callback) => callback());
    await panel.fixture.whenStable();
    expect(rendered).not.toHaveBeenCalled();
  });
});
