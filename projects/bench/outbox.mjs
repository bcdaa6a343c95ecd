// What the built outbox costs in Chromium, on a real disk. Markdown goes to stdout and progress to stderr.
import { chromium } from '@playwright/test';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { buildLibrary } from '../tooling/built-library.mjs';
import { chromiumLaunchOptions } from '../tooling/chromium.mjs';
import { root } from '../tooling/workspace.mjs';
import { bench, bundle } from './harness/bundle.mjs';
import { chosen, count, readFlags } from './harness/flags.mjs';
import { hardware, table, whole } from './harness/markdown.mjs';
import { profile } from './harness/profile.mjs';
import { waitForQuiet } from './harness/quiet.mjs';

const SIZES = [1000, 10_000];
const FIRES = 50;
const scenarios = {
  'one-key': () => backlog('One key', () => 1),
  'many-keys': () => backlog('A key each', (size) => size),
  fire: fireBesideBacklog,
  stored: timeToStored,
};

const flags = readFlags(
  `npm run bench:outbox -- [flags]

  -s, --scenario a,b  ${Object.keys(scenarios).join(', ')}
  -r, --rounds n      samples of each backlog, and of ${FIRES} fires (5)
  --profile           run an unminified bundle, and write a CPU profile of each large backlog
  --skip-build        use dist as it is, even if the sources are newer`,
  {
    scenario: { type: 'string', short: 's' },
    rounds: { type: 'string', short: 'r', default: '5' },
    profile: { type: 'boolean' },
    'skip-build': { type: 'boolean' },
  },
);
const scenarioIds = chosen(flags, 'scenario', scenarios);
const rounds = count(flags, 'rounds');

if (!flags['skip-build']) buildLibrary();
const server = await serve();
// A profile of its own, since a context without one keeps IndexedDB in memory.
const folder = path.join(root, 'tmp/bench/outbox-profile');
fs.rmSync(folder, { recursive: true, force: true });
const context = await chromium.launchPersistentContext(folder, chromiumLaunchOptions());
try {
  const isQuiet = await waitForQuiet();
  const parts = [`${hardware()}. Chromium ${context.browser().version()}. Medians, in ms.`];
  for (const id of scenarioIds) parts.push(await scenarios[id]());
  if (!isQuiet) parts.push('The machine was busy, so these figures are unreliable.');
  console.log(parts.join('\n\n'));
} finally {
  await context.close();
  server.close();
}

/** The sizes take turns, so that both meet the same load. */
async function backlog(title, keysOf) {
  const samples = SIZES.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, size] of SIZES.entries()) {
      const { store } = await inNewPage('fill', size, keysOf(size));
      const { open, drain } = await inNewPage('openAndDrain', size);
      samples[index].push([store, open, drain, open + drain]);
    }
  }
  if (flags.profile) await profileBacklog(SIZES[1], keysOf(SIZES[1]));
  const [small, large] = samples.map((rows) =>
    rows[0].map((_, column) => median(rows.map((row) => row[column]))),
  );
  return table(
    [title, 'Fire and store', 'Open', 'Drain', 'Open and drain'],
    [
      [`${whole(SIZES[0])} writes`, ...small.map(whole)],
      [`${whole(SIZES[1])} writes`, ...large.map(whole)],
      ['Ratio', ...large.map((ms, column) => ratio(ms, small[column]))],
    ],
  );
}

async function profileBacklog(size, keys) {
  await inNewPage('fill', size, keys);
  const page = await openPage();
  const session = await context.newCDPSession(page);
  const draining = () => call(page, 'openAndDrain', [size]);
  let drained;
  const lane = {
    inspect: (method, parameters) => session.send(method, parameters),
    sample: () => (drained ? page.waitForTimeout(100) : (drained = draining())),
  };
  console.error(await profile(lane, `outbox-${keys}-keys`));
  await page.close();
}

async function fireBesideBacklog() {
  const sizes = [0, ...SIZES];
  const samples = sizes.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, size] of sizes.entries()) {
      if (size) await inNewPage('fill', size, 1);
      samples[index].push(await inNewPage('fireBeside', size, FIRES));
    }
  }
  return table(
    ['Waiting writes', 'From a fire to its handler', 'Records read for a fire'],
    samples.map((some, index) => [
      whole(sizes[index]),
      median(some.flatMap(({ times }) => times)).toFixed(2),
      Math.max(...some.map(({ reads }) => reads)).toFixed(1),
    ]),
  );
}

async function timeToStored() {
  const times = await inNewPage('storeOne', rounds * FIRES);
  const titles = {
    fire: 'From a fire to `stored`',
    strict: "A bare `put`, with the outbox's durability, `'strict'`",
    default: 'A bare `put`, with the default durability',
  };
  return table(
    ['One write', 'Time', 'The outbox takes'],
    Object.entries(titles).map(([id, title]) => [
      title,
      median(times[id]).toFixed(2),
      id === 'fire' ? '' : ratio(median(times.fire), median(times[id])),
    ]),
  );
}

async function inNewPage(method, ...args) {
  console.error(method, ...args);
  const page = await openPage();
  const result = await call(page, method, args);
  await page.close();
  return result;
}

async function openPage() {
  const page = await context.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}`);
  return page;
}

function call(page, method, args) {
  return page.evaluate(([name, given]) => globalThis.bench[name](...given), [method, args]);
}

async function serve() {
  const { outputFiles } = await bundle('chromium', {
    entryPoints: [path.join(bench, 'outbox/page.ts')],
    minify: !flags.profile,
    write: false,
  });
  const listening = http.createServer(({ url }, response) => {
    const isScript = url === '/page.js';
    response.writeHead(200, {
      'content-type': isScript ? 'text/javascript' : 'text/html',
      // An isolated page has a clock that is finer than 0.1 ms.
      'cross-origin-opener-policy': 'same-origin',
      'cross-origin-embedder-policy': 'require-corp',
    });
    response.end(isScript ? outputFiles[0].text : '<script type="module" src="/page.js"></script>');
  });
  await once(listening.listen(0, '127.0.0.1'), 'listening');
  return listening;
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function ratio(one, other) {
  return `${(one / other).toFixed(1)}×`;
}
