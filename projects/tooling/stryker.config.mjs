import { readdirSync } from 'node:fs';

const core = './projects/ngx-triggery/core';
// Too slow to run for each mutant, like the model-based test in the folder below it.
const slow = 'long-queues.spec.ts';

export default {
  mutate: [`${core}/src/**/*.ts`],
  ignorePatterns: ['**', '!projects/ngx-triggery/core/**/*.ts'],
  plugins: ['./projects/tooling/stryker/runner.mjs'],
  testRunner: 'resident',
  resident: {
    setup: `${core}/spec/harness.ts`,
    files: readdirSync(`${core}/spec`)
      .filter((file) => file.endsWith('.spec.ts') && file !== slow)
      .map((file) => `${core}/spec/${file}`),
    // A slow spec that runs only for the mutants of the files that it is about.
    onlyFor: {
      [`${core}/spec/endless-chains.spec.ts`]: [
        'cascade.ts',
        'chains.ts',
        'services.ts',
        'fire.ts',
      ],
    },
    alias: {
      'ngx-triggery/core': `${core}/src/index.ts`,
      'ngx-triggery/core/testing': `${core}/testing/src/index.ts`,
    },
  },
  coverageAnalysis: 'perTest',
  concurrency: 1,
  timeoutMS: 10_000,
  incremental: true,
  incrementalFile: 'reports/mutation/incremental.json',
  reporters: ['progress-append-only', 'clear-text', 'html', 'json'],
  clearTextReporter: { reportTests: false, logTests: false },
  thresholds: { high: 90, low: 85, break: 85 },
};
