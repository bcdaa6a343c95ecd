import { createEnvironmentInjector, EnvironmentInjector } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  backOff,
  defineEvent,
  defineLane,
  defineTrigger,
  injectTask,
  provideTriggery,
  sleep,
  TriggerRuntime,
  withSession,
  type TaskOptions,
} from 'ngx-triggery';
import { explain, runToTest } from 'ngx-triggery/devtools';
import { createFakeScheduler } from 'ngx-triggery/testing';
import { EMPTY, NEVER } from 'rxjs';
import { showPanel } from './panel';
import { runPasted } from './pasted';

const go = defineEvent('go');
const signedOut = defineEvent('signed-out');

const taskOf = (work: () => unknown, options: Partial<TaskOptions<void>> = {}) =>
  TestBed.runInInjectionContext(() =>
    injectTask(work, { id: 'save', concurrency: 'queue', ...options }),
  );

describe('the devtools, with tasks and the options of a rule', () => {
  const clock = createFakeScheduler();
  let runtime: TriggerRuntime;
  const told = (id = 'save') => explain(runtime, id).split('\n');

  beforeEach(() => {
    clock.install();
    const providers = [provideTriggery(withSession({ endsOn: [signedOut] }))];
    runtime = TestBed.configureTestingModule({ providers }).inject(TriggerRuntime);
  });
  afterEach(() => clock.uninstall());

  it("tells of a task's calls, and of no action or event", async () => {
    const save = taskOf(() => 1);
    expect(told()).toEqual(['Task "save" is enabled.', 'It has not been called.']);

    await save.result();
    expect(told().slice(1)).toEqual(['Its last run, for a call, completed.', 'Its result was 1.']);

    await taskOf(() => EMPTY, { id: 'empty' }).result();
    expect(told('empty')[1]).toContain('was skipped: its Observable ended with no value.');
  });

  it('names a task with no id by its class and what it calls, and takes the task itself', () => {
    class Table {
      readonly api = { save: (row: number) => row };
      readonly save = injectTask(async (row: number) => this.api.save(Math.abs(row)), {
        concurrency: 'queue',
      });
    }
    const { save } = TestBed.runInInjectionContext(() => new Table());

    expect(explain(runtime, save)).toBe(
      'Task "task#1" (Table: api.save) is enabled.\nIt has not been called.',
    );
    expect(() =>
      explain(
        runtime,
        Object.assign(() => undefined, save),
      ),
    ).toThrow(/Invalid rule for explain.*its id/);
  });

  it('knows the payload of a run that a status has retried', async () => {
    jest.spyOn(console, 'error').mockImplementation();
    const save = TestBed.runInInjectionContext(() =>
      injectTask((row: number) => Promise.reject(new Error(`No ${row}`)), {
        id: 'save',
        concurrency: 'queue',
      }),
    );
    await save.result(7);
    save.retry();
    await clock.flushAll();
    expect(runtime.inspect()?.runId).toBe('run-2');
    expect(told()).toContain('Its payload was 7.');
  });

  it('names the runs that fill a lane', () => {
    const options = { concurrency: 'queue', lane: defineLane({ limit: 1 }), id: 'save' } as const;
    const save = TestBed.runInInjectionContext(() =>
      injectTask(() => NEVER, { ...options, key: (row: number) => row }),
    );
    for (const row of [1, 2, 2]) save(row);

    expect(told().slice(3, 5)).toEqual([
      expect.stringMatching(/^run-2.* room in its lane, whose limit is taken by run-1\.$/),
      expect.stringMatching(/^run-3.* its turn in its lane, behind run-2\.$/),
    ]);
  });

  it('tells a debounce from a turn and from a timed call', () => {
    const save = taskOf(() => 1, { debounce: 300 });
    save();
    save();

    expect(told().slice(1)).toEqual([
      'Its last run, for a call, was aborted: a newer run of its key took its place, as "debounce" lets one do.',
      expect.stringMatching(/^run-2, for a call, .* waits for its debounce to end\.$/),
      'It has 1 run waiting for a debounce to end. In a test, advance the clock.',
    ]);
  });

  it('counts the attempts of a run as that one run', async () => {
    const work = jest.fn().mockRejectedValueOnce(new Error('down')).mockResolvedValue('saved');
    taskOf(work, { retry: backOff({ delay: 100 }) })();
    await clock.advanceAsync(1);
    expect(told().slice(1)).toEqual([
      'It has 1 run in flight.',
      expect.stringContaining('waits for its next attempt.'),
      'Attempt 1 of run-1 failed with Error: down.',
    ]);

    await clock.flushAll();
    expect(told().slice(1)).toEqual([
      'Its last run, for a call, completed after 2 attempts.',
      'Attempt 1 failed with Error: down.',
      'Attempt 2 succeeded.',
      'Its result was "saved".',
    ]);
    expect(runtime.getInspectorBuffer()).toHaveLength(1);
  });

  it("names the run that is ahead in a lane, and the session's end", async () => {
    const lane = defineLane();
    taskOf(() => NEVER, { id: 'ahead', lane })();
    taskOf(() => 1, { lane })();
    expect(told().slice(1)).toEqual([
      expect.stringContaining('waits for its turn in its lane, behind run-1 of "ahead".'),
      'It has 1 run waiting for an earlier one in its lane to end.',
    ]);

    await runtime.fire(signedOut);
    expect(told()[1]).toContain(
      'was aborted: an event in the "endsOn" of withSession() was fired.',
    );
  });

  it("writes a test of a task's run that passes once it is given the task", async () => {
    const injector = createEnvironmentInjector([], TestBed.inject(EnvironmentInjector));
    const work = () => Promise.reject(new Error('down'));
    const retry = backOff({ times: 2, delay: 100 });
    jest.spyOn(console, 'error').mockImplementation();
    taskOf(work, { injector, retry })();
    await clock.flushAll();
    const source = runToTest(runtime, runtime.inspect());
    expect(source).toMatch(
      /TODO: This can't be replayed[^]*it\.skip\([^]*Attempt 2 failed with Error: down/,
    );

    injector.destroy();
    await runtime.whenIdle();
    expect(runToTest(runtime, runtime.inspect())).toBe(source);

    clock.uninstall();
    const finished = source
      .replace('it.skip', 'it')
      .replace(/throw new Error.*/, "return require('./owner').byAnyName();");
    await runPasted(finished, () => taskOf(work, { retry }));
    await expect(runPasted(finished, () => taskOf(() => 1))).rejects.toThrow(/expect\(/);
  });

  it('writes a test that passes for a debounced trigger, and for one that retries', async () => {
    const config = {
      events: [go],
      concurrency: 'queue',
      actions: { say: (n: number) => n },
    } as const;
    const debounced = defineTrigger({
      ...config,
      id: 'debounced',
      debounce: 300,
      async handler({ actions, signal }) {
        actions.say(1);
        await sleep(100, signal);
        actions.say(2);
      },
    });
    const retried = defineTrigger({ ...config, id: 'retried', retry: backOff(), handler: () => 1 });
    const handles = [runtime.addTrigger(debounced), runtime.addTrigger(retried)];
    void runtime.fire(go);
    await clock.flushAll();
    const [first, second] = handles.map((handle) => runToTest(runtime, handle.inspect()));

    clock.uninstall();
    await runPasted(first!, debounced);
    await runPasted(second!, retried);
  });
});

describe('the panel, with a task', () => {
  it('lists its run and its options, and offers a test', async () => {
    const panel = await showPanel([]);
    await taskOf(() => 1, { lane: defineLane(), debounce: 0, retry: backOff() }).result();
    await panel.poll();
    await panel.choose(0);

    expect(panel.outline()).toEqual(['save']);
    expect(panel.texts('.finding')).toEqual(['This run, for a call, completed.']);
    expect(panel.texts('.names').at(-1)).toBe('call → save');
    expect(panel.find('Copy as test')).toBeDefined();

    await panel.click('Triggers');
    expect(panel.texts('.tag')).toEqual(['task', 'queue', 'lane', 'debounce 0 ms', 'retry']);
  });
});
