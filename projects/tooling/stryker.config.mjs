import { readdirSync } from 'node:fs';

const library = './projects/ngx-triggery';
const core = `${library}/core`;

// These need zone.js or a compiler.
const unfit = /\.(zone|node)\.spec/;

// Not the folders below, since the model-based tests are too slow to run for each mutant.
const specsIn = (...folders) =>
  folders.flatMap((folder) =>
    readdirSync(folder)
      .filter((file) => file.endsWith('.spec.ts') && !unfit.test(file))
      .map((file) => `${folder}/${file}`),
  );

const appFolders = [
  'spec',
  'spec/define',
  'spec/laws',
  'spec/tasks',
  'outbox/spec',
  'devtools/spec',
].map((folder) => `${library}/${folder}`);

const chainFiles = ['chains.ts', 'engine.ts', 'scheduler.ts', 'fire.ts'];
const storyFiles = ['stories.ts', 'keep.ts', 'inspector.ts'];
const storySpecs = specsIn(`${library}/devtools/spec`).filter((file) =>
  /\/(panel-|run-to-test)/.test(file),
);

export default {
  // Only real browsers run the two files that are left out.
  mutate: [`${core}/src/**/*.ts`, `${library}/outbox/src/!(browser|database).ts`],
  ignorePatterns: ['**', '!projects/ngx-triggery/**/*.{ts,html}'],
  plugins: ['./projects/tooling/stryker/runner.mjs'],
  testRunner: 'resident',
  testRunnerNodeArgs: ['--max-semi-space-size=64'],
  resident: {
    suites: [
      { setup: `${core}/spec/harness.ts`, files: specsIn(`${core}/spec`) },
      // Owners, `defineTrigger` and the devtools' records are core's code, and are tested in apps.
      {
        setup: `${library}/spec/harness.ts`,
        files: [
          ...specsIn(...appFolders),
          `${library}/spec/model/regressions.spec.ts`,
          `${library}/ngrx/spec/store-trigger.spec.ts`,
        ],
      },
    ],
    // A slow spec that runs only for the mutants of the files that it is about.
    onlyFor: {
      [`${core}/spec/endless-chains.spec.ts`]: chainFiles,
      [`${core}/spec/unlinked-chains.spec.ts`]: chainFiles,
      [`${library}/spec/laws/5-chains.spec.ts`]: chainFiles,
      [`${core}/spec/long-queues.spec.ts`]: ['turns.ts', 'queue.ts'],
      [`${core}/spec/stuck-runs.spec.ts`]: ['stuck-runs.ts', 'load.ts'],
      ...Object.fromEntries(storySpecs.map((file) => [file, storyFiles])),
    },
    skip: [
      // The laws again in other forms, which make the same definition.
      ...['createTrigger: ', 'defineStoreTrigger: '],
      // These need Jest's module registry or its sandbox.
      ...['a second copy of RxJS', 'its own copy of the library', 'is left to the platform'],
      // These report errors that the set-up of their suite doesn't expect.
      ...['that a status has retried', 'once it is given the task', 'an attempt that timed out'],
    ],
    alias: {
      'ngx-triggery': `${library}/src/index.ts`,
      ...Object.fromEntries(
        ['core', 'core/testing', 'testing', 'devtools', 'dom', 'socket', 'outbox', 'ngrx'].map(
          (entry) => [`ngx-triggery/${entry}`, `${library}/${entry}/src/index.ts`],
        ),
      ),
    },
  },
  coverageAnalysis: 'perTest',
  concurrency: 2,
  timeoutMS: 10_000,
  incremental: true,
  incrementalFile: 'reports/mutation/incremental.json',
  reporters: ['progress-append-only', 'clear-text', 'html', 'json'],
  clearTextReporter: { reportTests: false, logTests: false },
  thresholds: { high: 95, low: 90, break: 90 },
};
