// Prints how many blocks of the kit's code run to set, reset and pass the given number of timers.
// V8 counts them, so the result is the same on a slow machine.
import assert from 'node:assert/strict';
import { Session } from 'node:inspector/promises';

const timers = Number(process.argv[2]);
const session = new Session();
session.connect();
await session.post('Profiler.enable');
await session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });

// Only code that is loaded from now on is counted block by block.
const { createFakeScheduler } = await import('ngx-triggery/core/testing');
const clock = createFakeScheduler();
let ran = 0;
clock.install();
for (let index = 0; index < timers; index++) {
  const scattered = (index * 7919) % timers;
  clearTimeout(setTimeout(() => ran++, scattered));
  setTimeout(() => ran++, scattered);
}
await clock.advance(timers);
clock.uninstall();
assert.equal(ran, timers);

const { result } = await session.post('Profiler.takePreciseCoverage');
const { functions } = result.find(({ url }) => url.endsWith('ngx-triggery-core-testing.mjs'));
const blocks = functions.flatMap(({ ranges }) => ranges);
console.log(String(blocks.reduce((sum, { count }) => sum + count, 0)));
