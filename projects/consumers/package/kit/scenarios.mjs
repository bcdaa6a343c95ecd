import { createTrigger } from 'ngx-triggery/core';
import {
  createFakeScheduler,
  createTestRuntime,
  flushMicrotasks,
  mockAction,
  mockCondition,
} from 'ngx-triggery/core/testing';
import assert from 'node:assert/strict';
import { debounceTime, interval, take } from 'rxjs';
import { greeting, typing } from './rules.mjs';

const timeFunctions = () => [setTimeout, clearTimeout, setInterval, clearInterval, Date.now];
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Declares the scenarios with a runner's own functions. `itFails` declares a test that must fail. */
export function declareScenarios({ it, itFails, beforeEach, afterEach }) {
  const originals = timeFunctions();
  const clock = createFakeScheduler();
  let runtime, log;
  const record = (text) => log.push(`${text} at ${clock.now()}`);

  beforeEach(() => {
    runtime = createTestRuntime();
    log = [];
  });
  afterEach(() => clock.uninstall());

  it('tests a rule alone', async () => {
    runtime.mockAction(greeting, 'show', (text) => log.push(text));
    assert.equal(await runtime.fire('opened'), 'skipped');
    runtime.mockCondition(greeting, 'name', 'world');
    assert.equal(await runtime.fire('opened'), 'completed');
    assert.deepEqual(log, ['Hello world']);
  });

  it('outranks the owner in each scope instance', async () => {
    const scoped = createTrigger({
      id: 'scoped',
      scope: 'panel',
      events: ['opened'],
      handler: ({ conditions, actions }) => void actions.show(conditions.name),
    });
    mockCondition(runtime, scoped, 'name', () => 'mock');
    mockAction(runtime, scoped, 'show', (text) => log.push(text));
    for (const name of ['left', 'right']) {
      runtime.createScope('panel').registerCondition(scoped, 'name', () => name);
    }
    runtime.fire('opened');
    await flushMicrotasks();
    assert.deepEqual(log, ['mock', 'mock']);
  });

  it('keeps a failure', async () => {
    const error = new Error('broken');
    runtime.mockCondition(greeting, 'name', 'world');
    runtime.mockAction(greeting, 'show', () => Promise.reject(error));
    assert.equal(await runtime.fire('opened'), 'errored');
    assert.deepEqual(runtime.errors, [error]);
  });

  it('drives throttle, defer and debounce', async () => {
    clock.install();
    runtime.mockAction(typing, 'log', record);
    assert.equal(await runtime.fire('typed', 'a'), 'completed');
    await clock.advance(50);
    runtime.fire('typed', 'b');
    await clock.advanceAsync(300);
    assert.deepEqual(log, [
      'throttle: a at 0',
      'defer: a at 200',
      'defer: b at 250',
      'debounce: b at 350',
    ]);
  });

  it('drives RxJS and chained sleeps', async () => {
    clock.install();
    interval(10).pipe(take(4), debounceTime(5)).subscribe(record);
    void sleep(60_000)
      .then(() => sleep(60_000))
      .then(() => record('awake'));
    await clock.flushAll();
    assert.deepEqual(log, ['0 at 15', '1 at 25', '2 at 35', '3 at 40', 'awake at 120000']);
  });

  it('rejects a bad step, and for a callback that throws', async () => {
    clock.install();
    await assert.rejects(clock.advance(-1), /Invalid step for advance\(\): -1/);
    await assert.rejects(clock.advance(NaN), /Invalid step for advance\(\): NaN/);
    setTimeout(() => assert.fail('from the timer'), 5);
    await assert.rejects(clock.advance(5), /from the timer/);
  });

  it("names an endless chain within the runner's default time limit", async () => {
    clock.install();
    setInterval(() => undefined, 1000);
    await assert.rejects(clock.flushAll(), /endless chain/);
  });

  itFails('fails on purpose, with the clock installed and timers waiting', async () => {
    clock.install();
    runtime.mockAction(typing, 'log', record);
    await runtime.fire('typed', 'a');
    assert.equal(clock.pending(), 0);
  });

  it('finds nothing left from the failed test', async () => {
    assert.deepEqual(timeFunctions(), originals);
    assert.equal(runtime.getTrigger(typing), undefined);
    clock.install();
    await clock.flushAll();
    assert.deepEqual([log, clock.now()], [[], 0]);
  });
}
