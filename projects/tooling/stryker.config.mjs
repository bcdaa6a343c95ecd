import { resolve } from 'node:path';

const library = 'projects/ngx-triggery';
const tools = '<rootDir>/projects/tooling/stryker';

/** Jest starts once for each mutant, so this config leaves out all that makes a start slow. */
const jestConfig = {
  testMatch: [`${tools}/core-specs.cjs`],
  testEnvironment: './projects/tooling/stryker/environment.cjs',
  transform: { '\\.ts$': `${tools}/transform.cjs` },
  moduleNameMapper: {
    '^ngx-triggery/(.*)$': `<rootDir>/${library}/$1/src/index.ts`,
    // One file instead of some two hundred.
    '^rxjs$': resolve('node_modules/rxjs/dist/bundles/rxjs.umd.js'),
  },
  // Looking up a global is slow in Jest's sandbox.
  sandboxInjectedGlobals: ['Array', 'Error', 'Map', 'Object', 'Promise', 'Set', 'Symbol'],
  restoreMocks: true,
  testTimeout: 5000,
};

/** @type {import('@stryker-mutator/api/core').PartialStrykerOptions} */
export default {
  mutate: [`${library}/core/src/**/*.ts`],
  ignorePatterns: [
    '**',
    '!package.json',
    `!${library}/core/**/*.ts`,
    '!projects/tooling/stryker/*',
  ],
  testRunner: 'jest',
  jest: { projectType: 'custom', config: jestConfig, enableFindRelatedTests: false },
  coverageAnalysis: 'perTest',
  concurrency: 1,
  // Every start of Jest leaves some memory behind.
  maxTestRunnerReuse: 100,
  testRunnerNodeArgs: ['--max-semi-space-size=64'],
  timeoutMS: 10_000,
  incremental: true,
  incrementalFile: 'reports/mutation/incremental.json',
  reporters: ['progress-append-only', 'clear-text', 'html', 'json'],
  clearTextReporter: { reportTests: false, logTests: false },
  thresholds: { high: 90, low: 85, break: 85 },
};
