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

const chainFiles = ['cascade.ts', 'chains.ts', 'unlinked-chains.ts', 'services.ts', 'engine.ts'];
const storyFiles = [
  'stories.ts',
  'story-writer.ts',
  'keep.ts',
  'diagnosis.ts',
  'inspector.ts',
  'record-stories.ts',
  'define-trigger.ts',
];
const storySpecs = specsIn(`${library}/devtools/spec`).filter((file) =>
  /\/(panel-|run-to-test)/.test(file),
);

export default {
  mutate: [`${core}/src/**/*.ts`],
  ignorePatterns: ['**', '!projects/ngx-triggery/**/*.{ts,html}'],
  plugins: ['./projects/tooling/stryker/runner.mjs'],
  testRunner: 'resident',
  resident: {
    suites: [
      { setup: `${core}/spec/harness.ts`, files: specsIn(`${core}/spec`) },
      // Owners, `defineTrigger` and the devtools' records are core's code, and are tested in apps.
      {
        setup: `${library}/spec/harness.ts`,
        files: specsIn(`${library}/spec`, `${library}/spec/define`, `${library}/devtools/spec`),
      },
    ],
    // A slow spec that runs only for the mutants of the files that it is about.
    onlyFor: {
      [`${core}/spec/endless-chains.spec.ts`]: [...chainFiles, 'fire.ts'],
      [`${core}/spec/unlinked-chains.spec.ts`]: [...chainFiles, 'mailbox.ts', 'router.ts'],
      [`${core}/spec/long-queues.spec.ts`]: ['lane.ts', 'action-queue.ts'],
      [`${core}/spec/stuck-runs.spec.ts`]: ['stuck-runs.ts', 'waiting.ts', 'flight.ts'],
      ...Object.fromEntries(storySpecs.map((file) => [file, storyFiles])),
    },
    // These tests need Jest's module registry.
    skip: ['a second copy of RxJS', 'its own copy of the library'],
    alias: {
      'ngx-triggery': `${library}/src/index.ts`,
      ...Object.fromEntries(
        ['core', 'core/testing', 'testing', 'devtools', 'dom', 'socket', 'ngrx'].map((entry) => [
          `ngx-triggery/${entry}`,
          `${library}/${entry}/src/index.ts`,
        ]),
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
