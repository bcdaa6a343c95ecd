// Does a great deal of each kind of work with the built package, and fails if memory is kept or
// if time or memory grows faster than the work.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import v8 from 'node:v8';
import { buildLibrary } from '../tooling/built-library.mjs';
import { root } from '../tooling/workspace.mjs';
import { bench, bundle } from './harness/bundle.mjs';
import { chosen, readFlags, refuse } from './harness/flags.mjs';
import { hardware, table, whole } from './harness/markdown.mjs';

// Linear is 10 and quadratic 100. A larger live heap makes collection dearer, hence the margin.
const TIME_BOUND = 15;
// A table that doubles its room may be just full at one size and half empty at the other.
const MEMORY_BOUND = 12;

const flags = readFlags(
  `npm run soak -- [flags]

  --case a,b    run only these cases; an unknown name lists them all
  --skip-build  use dist as it is, even if the sources are newer`,
  { case: { type: 'string' }, 'skip-build': { type: 'boolean' } },
);
if (!globalThis.gc) refuse('This needs --expose-gc. Run it as `npm run soak`.');

// V8 drops the code of functions that haven't run for a while, which could hide a leak's growth.
v8.setFlagsFromString('--no-flush-bytecode');

if (!flags['skip-build']) buildLibrary();
const outfile = path.join(root, 'tmp/bench/soak.mjs');
const entryPoints = [path.join(bench, 'soak/index.ts')];
// As in a browser: on a server, a run that lasts as long as some here do is reported.
const define = { ngJitMode: 'true', ngServerMode: 'false' };
await bundle('node', { entryPoints, outfile, define });
const { cases, soak, HEAP_BOUND } = await import(pathToFileURL(outfile));

const kilobytes = (bytes) => `${whole(bytes / 1000)} KB`;
const rows = [];
const failures = [];
for (const id of chosen(flags, 'case', cases)) {
  console.error(id);
  const { title, size } = cases[id];
  try {
    const { tenthMs, fullMs, tenthBytes, fullBytes, growth } = await soak(cases[id]);
    const ratio = fullMs / tenthMs;
    const times = `${ratio.toFixed(1)}×`;
    // Below the heap's own noise, a ratio means nothing.
    const memoryRatio = fullBytes > HEAP_BOUND ? fullBytes / tenthBytes : undefined;
    const memory = memoryRatio === undefined ? '' : `${memoryRatio.toFixed(1)}×`;
    const peak = fullBytes === undefined ? '' : kilobytes(fullBytes);
    rows.push([title, whole(size), `${whole(fullMs)} ms`, times, peak, memory, kilobytes(growth)]);
    if (memoryRatio > MEMORY_BOUND || memoryRatio < 0) {
      failures.push(`${id}: ten times the work took ${memory} the memory.`);
    }
    if (growth > HEAP_BOUND) failures.push(`${id}: the heap kept ${whole(growth)} bytes.`);
    if (ratio > TIME_BOUND) failures.push(`${id}: ten times the work took ${times} as long.`);
  } catch (error) {
    failures.push(`${id}: ${error?.stack ?? error}`);
  }
}

console.log(`${hardware()}. Node ${process.versions.node}.\n`);
const against = 'Against a tenth';
console.log(
  table(['Work', 'Count', 'CPU time', against, 'Peak memory', against, 'Heap growth'], rows),
);
for (const failure of failures) console.error(`\nFailed. ${failure}`);
// A timer that the library left behind must not keep a finished check alive.
process.exit(failures.length ? 1 : 0);
