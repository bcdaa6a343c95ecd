// Times `ngx-triggery check` beside `tsc --noEmit` on a generated application.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { buildLibrary, dist } from '../tooling/built-library.mjs';
import { run } from '../tooling/command.mjs';
import { atWorkspaceVersion, readJson, root } from '../tooling/workspace.mjs';
import { writeApplication } from './check/application.mjs';
import { count, readFlags } from './harness/flags.mjs';
import { hardware, table, whole } from './harness/markdown.mjs';

const LIMIT = 1.5;

const flags = readFlags(
  `npm run bench:check -- [flags]

  -t, --triggers n   how many the application has (1000)
  -r, --rounds n     runs of each command (5)`,
  {
    triggers: { type: 'string', short: 't', default: '1000' },
    rounds: { type: 'string', short: 'r', default: '5' },
  },
);
const triggers = count(flags, 'triggers');
const rounds = count(flags, 'rounds');

buildLibrary();
// Inside the checkout, so that Angular resolves. The library is installed, as a user has it.
const folder = path.join(root, 'tmp/check-bench');
const installed = path.join(folder, 'node_modules/ngx-triggery');
fs.rmSync(folder, { recursive: true, force: true });
fs.cpSync(dist, installed, { recursive: true });
writeApplication(folder, triggers);

const commands = {
  'tsc --noEmit': {
    args: [path.join(root, 'node_modules/typescript/bin/tsc'), '--noEmit'],
    prints: '',
  },
  'ngx-triggery check': {
    args: [path.join(installed, readJson(dist, 'package.json').bin['ngx-triggery']), 'check'],
    prints: `${triggers} triggers in tsconfig.json: 0 errors, 0 warnings.\n`,
  },
};
const times = Object.values(commands).map(() => []);
for (let round = 0; round < rounds; round++) {
  for (const [index, { args, prints }] of Object.values(commands).entries()) {
    const start = performance.now();
    assert.equal(run(process.execPath, args, { cwd: folder }), prints);
    times[index].push(performance.now() - start);
  }
}
fs.rmSync(folder, { recursive: true });

const sorted = times.map((samples) => samples.toSorted((a, b) => a - b));
const medians = sorted.map((samples) => samples[Math.floor(rounds / 2)]);
const rows = Object.keys(commands).map((name, index) => [
  `\`${name}\``,
  whole(medians[index]),
  `${whole(sorted[index][0])} to ${whole(sorted[index].at(-1))}`,
]);
const ratio = medians[1] / medians[0];
console.log(
  [
    `${hardware()}. Node ${process.versions.node}, \`${atWorkspaceVersion('typescript')}\`, ${whole(triggers)} triggers.`,
    table(['Command', `Median of ${rounds}, ms`, 'Range, ms'], rows),
    `The check takes ${ratio.toFixed(2)}× the compiler's time. The limit is ${LIMIT}×.`,
  ].join('\n\n'),
);
if (ratio > LIMIT) process.exitCode = 1;
