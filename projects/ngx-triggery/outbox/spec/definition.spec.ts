import { Component, Injectable, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  defineEvent,
  defineTrigger,
  injectAction,
  injectEvent,
  injectStatus,
  injectTask,
  provideTriggers,
  TriggerRuntime,
  typed,
} from 'ngx-triggery';
import { createRuntime } from 'ngx-triggery/core';
import { defineOutbox } from 'ngx-triggery/outbox';
import { createOutboxStorage, provideTriggerTesting } from 'ngx-triggery/testing';
import { NEVER } from 'rxjs';
import { childInjector, inRoot, owned, provide } from '../../spec/harness';
import { clock, describeOutbox, drain, onDisk, openTab, outbox, reported, states } from './kit';

const edited = defineEvent('edited', typed<string>());
const config = { id: 'save', events: [edited], concurrency: 'queue', lane: outbox } as const;
const handler = () => undefined;

describe('defineOutbox', () => {
  const user = () => 'ann';
  const inOutbox = { concurrency: 'queue', lane: defineOutbox('plain', { user }) } as const;
  beforeEach(() => provide(provideTriggerTesting()));

  it.each([
    [() => defineOutbox('', { user }), /Invalid "name" of outbox "". Pass a string/],
    [() => defineOutbox(7 as never, { user }), /Invalid "name"/],
    [() => defineOutbox('rows', undefined as never), /Invalid "user"/],
    [() => defineOutbox('rows', {} as never), /Invalid "user"/],
    [() => defineOutbox('rows', { user, limit: 0 }), /Invalid "limit"/],
    [() => defineTrigger({ ...config, scope: 'row', handler }), /can't have a scope/],
    [
      () => defineTrigger({ ...config, concurrency: 'take-latest', handler }),
      /A lane keeps writes/,
    ],
    [() => inRoot(() => injectTask(handler, inOutbox)), /needs an id/],
    [() => createRuntime({ triggers: [defineTrigger({ ...config, handler })] }), /Angular app/],
  ])('refuses what could not come back: %#', (make, message) => {
    expect(make).toThrow(message);
  });

  it('refuses two living tasks of one id', () => {
    const make = () => inRoot(() => injectTask(handler, { ...inOutbox, id: 'save' }));
    make();
    expect(make).toThrow(/"save" in outbox "plain".*no other rule has/);
  });

  it('leaves the other rules of an app with no session alone', () => {
    const other = jest.fn();
    inRoot(() => injectTask(handler, { ...inOutbox, id: 'save' }));
    inRoot(() => injectTask(other, { concurrency: 'queue' }))();
    expect(other).toHaveBeenCalledTimes(1);
  });

  it("refuses a component's task", () => {
    @Component({ template: '' })
    class Row {
      readonly save = injectTask(handler, { ...inOutbox, id: 'save' });
    }
    expect(() => TestBed.createComponent(Row)).toThrow(/Put it in a service/);
  });
});

describe('the test kit', () => {
  it('plays a reload, and `whenIdle()` waits for the storage', async () => {
    const rowWrites = defineOutbox('rows', { user: signal('ann') });
    const put = jest.fn<unknown, [string]>(() => NEVER);
    @Injectable({ providedIn: 'root' })
    class Rows {
      readonly save = injectTask((row: string) => put(row), {
        id: 'save',
        concurrency: 'queue',
        lane: rowWrites,
      });
    }
    const storage = createOutboxStorage();
    const load = () =>
      TestBed.resetTestingModule()
        .configureTestingModule({ providers: [provideTriggerTesting({ storage })] })
        .inject(Rows);

    ['one', 'two'].forEach(load().save);
    put.mockReturnValue(Promise.resolve('saved'));
    const { save } = load();
    await TestBed.inject(TriggerRuntime).whenIdle();
    expect(put.mock.calls).toEqual([['one'], ['two']]);
    expect([save.pending(), save.value()]).toEqual([false, 'saved']);
  });

  it('is named by the error of a test that lacks it', async () => {
    const lane = defineOutbox('rows', { user: () => 'ann' });
    const put = jest.fn();
    inRoot(() => injectTask(put, { id: 'save', concurrency: 'queue', lane }))();
    await drain();
    expect(put).toHaveBeenCalledTimes(1);
    expect(reported()).toEqual(Array(2).fill(expect.stringMatching(/add provideTriggerTesting/)));
  });
});

describeOutbox(
  'its ports',
  () => {
    const withRule = (
      tab: ReturnType<typeof openTab>,
      trigger: Parameters<typeof provideTriggers>[0],
    ) => childInjector([provideTriggers(trigger)], tab.injector);

    it('calls the present performer of an action after a reload', async () => {
      const actions = { put: typed<(text: string) => Promise<void>>() };
      const save = defineTrigger({
        ...config,
        actions,
        handler: ({ event, actions }) => actions.put(event.payload),
      });
      const first = openTab('A');
      owned(() => injectEvent(edited)('a1'), withRule(first, save));
      first.close();
      const put = jest.fn(() => Promise.resolve());
      owned(() => injectAction(save, 'put', put), withRule(openTab('B'), save));
      expect(await onDisk()).toEqual([]);
      expect(put.mock.calls).toEqual([['a1']]);
    });

    it('waits if the rule no longer has its event', async () => {
      const first = openTab('A');
      owned(
        () => injectEvent(edited)('a1'),
        withRule(first, defineTrigger({ ...config, handler })),
      );
      first.close();
      const tab = openTab('B');
      withRule(tab, defineTrigger({ ...config, events: [defineEvent('other')], handler }));
      expect(await states(tab.status())).toEqual(['a1 paused']);
    });

    it('keeps as failed a run that lacks a required condition', async () => {
      const save = defineTrigger({
        ...config,
        conditions: { token: typed<string>() },
        required: ['token'],
        handler,
      });
      const { value: status } = owned(
        () => {
          injectEvent(edited)('a1');
          return injectStatus(save);
        },
        withRule(openTab('A'), save),
      );
      expect(await states(status)).toEqual(['a1 failed']);
      expect(await onDisk()).toEqual(['a1']);
    });

    it('fails a timed call, which would outlive its stored run', async () => {
      const put = jest.fn();
      const save = defineTrigger({
        ...config,
        actions: { put },
        handler: ({ actions }) => actions.debounce(10).put(),
      });
      owned(() => injectEvent(edited)('a1'), withRule(openTab('A'), save));
      expect(await onDisk()).toEqual(['a1']);
      expect(reported()).toEqual([expect.stringMatching(/can't store actions.debounce/)]);
    });

    it('lets a call be deferred, which no rule owes', async () => {
      const put = jest.fn();
      const save = defineTrigger({
        ...config,
        actions: { put },
        handler: ({ actions }) => actions.defer(10).put(),
      });
      owned(() => injectEvent(edited)('a1'), withRule(openTab('A'), save));
      await clock.advanceAsync(10);
      expect([put.mock.calls.length, await onDisk()]).toEqual([1, []]);
    });

    it('hands the runs of a replaced trigger to the new one', async () => {
      const tab = openTab('A');
      const runtime = tab.injector.get(TriggerRuntime);
      const put = jest.fn();
      runtime.addTrigger(defineTrigger({ ...config, handler: () => NEVER }));
      runtime.fire(edited, 'a1');
      await drain();
      runtime.addTrigger(
        defineTrigger({ ...config, handler: ({ event }) => void put(event.payload) }),
      );
      expect(await onDisk()).toEqual([]);
      expect(put.mock.calls).toEqual([['a1']]);
    });

    it('leaves the runs of a disposed trigger to another tab', async () => {
      const put = jest.fn();
      const runtime = openTab('A').injector.get(TriggerRuntime);
      const handle = runtime.addTrigger(defineTrigger({ ...config, handler: () => NEVER }));
      withRule(
        openTab('B'),
        defineTrigger({ ...config, handler: ({ event }) => void put(event.payload) }),
      );
      runtime.fire(edited, 'a1');
      await drain();
      handle.dispose();
      expect(await onDisk()).toEqual([]);
      expect(put.mock.calls).toEqual([['a1']]);
    });
  },
  ['trigger'],
);
