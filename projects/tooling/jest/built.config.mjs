// Plays specs against the built bundles, whose internal names the build has shortened.
import { buildLibrary, dist } from '../built-library.mjs';
import { root } from '../workspace.mjs';

buildLibrary();

const library = '<rootDir>/projects/ngx-triggery';
const bundles = `${dist}/fesm2022/ngx-triggery`;

export default {
  rootDir: root,
  preset: 'jest-preset-angular',
  moduleNameMapper: {
    '^ngx-triggery$': `${bundles}.mjs`,
    '^ngx-triggery/core/testing$': `${bundles}-core-testing.mjs`,
    '^ngx-triggery/(.*)$': `${bundles}-$1.mjs`,
  },
  modulePathIgnorePatterns: ['<rootDir>/tmp', `${dist}/package.json`, `${library}/package.json`],
  setupFiles: ['<rootDir>/projects/tooling/jest/untracked-promises.ts'],
  setupFilesAfterEnv: ['<rootDir>/projects/tooling/jest/setup-zoneless.ts'],
  testMatch: [`${library}/{spec/laws,spec/tasks,outbox/spec,devtools/spec,testing/spec}/*.spec.ts`],
  // The last names internal members. The browser tests play its faults against the bundles.
  testPathIgnorePatterns: ['\\.(node|zone)\\.spec\\.ts$', '5-chains', 'browser-faults'],
  restoreMocks: true,
  testTimeout: 30_000,
  maxWorkers: 2,
};
