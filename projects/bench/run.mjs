// Measures the built package beside its peers. Markdown goes to stdout and progress to stderr.
import { buildLibrary } from '../tooling/built-library.mjs';
import { atWorkspaceVersion } from '../tooling/workspace.mjs';
import { buildBaseline } from './harness/baseline.mjs';
import { bundleLanes } from './harness/bundle.mjs';
import { environments } from './harness/environments.mjs';
import { chosen, count, readFlags, refuse } from './harness/flags.mjs';
import { hardware } from './harness/markdown.mjs';
import { measure } from './harness/measure.mjs';
import { profile } from './harness/profile.mjs';
import { waitForQuiet } from './harness/quiet.mjs';
import { figuresTable } from './harness/report.mjs';
import { BASELINE, contenders, scenarios } from './harness/scenarios.mjs';

const flags = readFlags(
  `npm run bench -- [flags]

  -s, --scenario a,b   ${Object.keys(scenarios).join(', ')}
  -c, --contender a,b  ${Object.keys(contenders).join(', ')}
  -e, --env a,b        ${Object.keys(environments).join(', ')}
  -r, --rounds n       samples of each contender (9)
  --against commit     also measure the schema form as it was at that commit
  --sample-ms n        the length of a sample (40)
  --cpu-time           in Node, count CPU time: steadier on a busy machine
  --profile            run unminified bundles, and write a CPU profile of each lane
  --skip-build         use dist as it is, even if the sources are newer`,
  {
    scenario: { type: 'string', short: 's' },
    contender: { type: 'string', short: 'c' },
    env: { type: 'string', short: 'e' },
    rounds: { type: 'string', short: 'r', default: '9' },
    against: { type: 'string' },
    'sample-ms': { type: 'string', default: '40' },
    'cpu-time': { type: 'boolean', default: false },
    profile: { type: 'boolean' },
    'skip-build': { type: 'boolean' },
  },
);
const scenarioIds = chosen(flags, 'scenario', scenarios);
const contenderIds = chosen(flags, 'contender', contenders);
const environmentIds = chosen(flags, 'env', environments);
const rounds = count(flags, 'rounds');
const sampleMs = count(flags, 'sample-ms');
const timing = { sampleMs, warmUpMs: Math.max(250, 6 * sampleMs), cpuTime: flags['cpu-time'] };
if (timing.cpuTime && flags.env !== 'node') refuse('--cpu-time needs --env node.');

const baseline = flags.against === undefined ? undefined : buildBaseline(flags.against);
const titles = Object.fromEntries(contenderIds.map((id) => [id, contenders[id]]));
if (baseline) titles[BASELINE] = baseline.title;

if (!flags['skip-build']) buildLibrary();
let busy = false;
const runs = [];
for (const id of environmentIds) runs.push(await runIn(id));

const versions = ['@angular/core', '@ngrx/effects', '@ngrx/signals', '@ngxs/store', 'rxjs'];
console.log(
  [
    `${hardware()}. ${versions.map((name) => `\`${atWorkspaceVersion(name)}\``).join(', ')}.`,
    `Events a second${timing.cpuTime ? ' of CPU time' : ''}: the median of ${rounds} samples of ` +
      `${sampleMs} ms, and their spread. In brackets is how many times faster, or smaller, ` +
      '`defineTrigger` is: below 1× it loses.',
    ...runs.map((run) => `### ${run.title}\n\n${figuresTable(run, titles)}`),
  ].join('\n\n'),
);

if (busy) console.log("\n**The machine was busy, so don't trust these speeds.**");

async function runIn(environmentId) {
  const bundles = await bundleLanes(Object.keys(titles), environmentId, {
    minify: !flags.profile,
    baseline,
  });
  const environment = await environments[environmentId]();
  try {
    const results = [];
    for (const id of scenarioIds) {
      console.error(`${environment.title}: ${id}`);
      const scenario = scenarios[id];
      const afterwards = async ({ lane, contender, size }) => {
        if (!flags.profile || scenario.bytes) return;
        const text = await profile(lane, `${id}-${size}-${contender}-${environmentId}`);
        console.error(`\n${text}Lines are those of ${bundles[contender]}\n`);
      };
      const beforeSampling = async () => {
        if (!timing.cpuTime && !scenario.bytes && !(await waitForQuiet())) busy = true;
      };
      const options = { rounds, timing, beforeSampling, afterwards };
      const figures = await measure(scenario, environment, bundles, options);
      results.push({ scenario, figures });
    }
    return { title: environment.title, results };
  } finally {
    await environment.close();
  }
}
