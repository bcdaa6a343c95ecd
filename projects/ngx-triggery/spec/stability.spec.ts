import { PendingTasks } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideTriggers, provideTriggery, TriggerRuntime, withIsolation } from 'ngx-triggery';
import { interval, tap } from 'rxjs';
import { becomesStable, childInjector, inZone, runtime, settle, take } from './harness';
import { boom, gate, noteClosed, notes, notesRule, pause, recorder } from './rules';

const HOUR = 3_600_000;
const type = () => void inZone(() => runtime().fire('typed', 'a'));

describe('stability', () => {
  it('is held by one task, taken at the fire, for any number of runs', async () => {
    const add = jest.spyOn(TestBed.inject(PendingTasks), 'add');
    const work = gate();
    runtime().addTrigger(notesRule({ concurrency: 'queue', handler: () => work.promise }));
    type();
    expect(add).toHaveBeenCalledTimes(1);
    type();
    expect(await becomesStable()).toBe(false);
    type();
    work.open();
    expect(await becomesStable()).toBe(true);
    expect(add).toHaveBeenCalledTimes(1);
  });

  it.each(['fire', 'fireSync'] as const)('waits for a reactor after %s', async (method) => {
    const work = gate();
    runtime().registerAction(notes, 'save', () => work.promise);
    runtime()[method]('typed');
    expect(await becomesStable()).toBe(false);
    work.open();
    expect(await becomesStable()).toBe(true);
  });

  it('has no gap between a run and the one that it causes', async () => {
    const [first, second] = [gate(), gate()];
    runtime().registerAction(notes, 'save', async () => {
      await first.promise;
      runtime().fire('closed');
    });
    runtime().addTrigger(
      notesRule({ id: 'next', events: [noteClosed], handler: () => second.promise }),
    );
    type();
    const stable = becomesStable();
    first.open();
    expect(await stable).toBe(false);
    second.open();
    expect(await becomesStable()).toBe(true);
  });

  it("waits for an isolated runtime's runs, until its injector is destroyed", async () => {
    const stuck = provideTriggers(notesRule({ handler: () => gate().promise }));
    const remote = childInjector([provideTriggery(withIsolation()), stuck]);
    remote.get(TriggerRuntime).fire('typed');
    expect(await becomesStable()).toBe(false);
    remote.destroy();
    expect(await becomesStable()).toBe(true);
  });

  it.each(['debounce', 'throttle', 'defer'] as const)('is never held by %s', async (timing) => {
    const rule = notesRule({ handler: ({ actions }) => actions[timing](HOUR).save('a') });
    runtime().registerAction(rule, 'save', recorder());
    type();
    expect(await becomesStable()).toBe(true);
  });

  it('is never held by a background stream', async () => {
    const handler = () => interval(HOUR).pipe(tap(recorder<number>()));
    runtime().addTrigger(notesRule({ background: true, handler }));
    type();
    expect(await becomesStable()).toBe(true);
  });

  it("is never held by a background reactor's stream", async () => {
    runtime().registerAction(notesRule({ background: true }), 'save', () => interval(HOUR));
    type();
    expect(await becomesStable()).toBe(true);
  });

  it('is never held by a background loop that awaits an action', async () => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const rule = notesRule({
      background: true,
      async handler({ actions }) {
        await actions.save('poll');
        await new Promise((resolve) => (timer = setTimeout(resolve, HOUR)));
      },
    });
    runtime().registerAction(rule, 'save', () => Promise.resolve());
    type();
    const stable = await becomesStable();
    expect(timer).toBeDefined();
    clearTimeout(timer);
    expect(stable).toBe(true);
  });

  it('comes back after a failure', async () => {
    runtime().registerAction(notes, 'save', () => pause().then(() => Promise.reject(boom)));
    await runtime().fire('typed');
    expect(await becomesStable()).toBe(true);
    expect(take('errors')).toEqual([boom]);
  });

  it.each([
    ['its trigger', () => runtime().getTrigger('notes')!.dispose()],
    ['the runtime', () => runtime().dispose()],
  ])('comes back from a run that never ends when %s is disposed', async (_, dispose) => {
    runtime().registerAction(notes, 'save', () => gate().promise);
    type();
    await settle();
    type();
    dispose();
    expect(await becomesStable()).toBe(true);
  });
});
