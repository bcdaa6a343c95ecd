// Prints what happens when, for `await` and timed actions inside fakeAsync.
import 'zone.js/node';
import 'zone.js/testing';
import '@angular/compiler';
import { fakeAsync, tick } from '@angular/core/testing';
import { createTestRuntime, flushMicrotasks } from 'ngx-triggery/testing';
import { typing } from './rules.mjs';

const log = [];

const test = fakeAsync(() => {
  const start = Date.now();
  const record = (text) => log.push(`${text} at ${Date.now() - start}`);
  const runtime = createTestRuntime();
  runtime.mockAction(typing, 'log', record);
  void (async () => {
    record(`outcome: ${await runtime.fire('typed', 'a')}`);
    await runtime.whenIdle();
    record('idle');
    await flushMicrotasks();
    record('flushed');
  })();
  tick(300);
});

// A test runner's adapter gives each test this zone.
const { Zone } = globalThis;
Zone.current.fork(new Zone.ProxyZoneSpec()).run(test);
console.log(JSON.stringify(log));
