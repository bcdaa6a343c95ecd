import { availableParallelism } from 'node:os';
import type { Config } from 'jest';

const library = '<rootDir>/projects/ngx-triggery';

const shared: Config = {
  preset: 'jest-preset-angular',
  moduleNameMapper: {
    '^ngx-triggery$': `${library}/src/index.ts`,
    '^ngx-triggery/(.*)$': `${library}/$1/src/index.ts`,
    // Its "browser" build is an ES module in a .js file, which Jest doesn't transform.
    '^@preact/signals-core$': '<rootDir>/node_modules/@preact/signals-core/dist/signals-core.js',
    '^\\.\\./third_party/domino/bundled-domino\\.mjs$':
      '<rootDir>/projects/tooling/jest/domino.cjs',
  },
  // These hold other manifests with the name of the root package.
  modulePathIgnorePatterns: ['<rootDir>/dist', '<rootDir>/tmp', `${library}/package.json`],
  setupFiles: ['<rootDir>/projects/tooling/jest/untracked-promises.ts'],
  restoreMocks: true,
};

const zoneTransform: Config['transform'] = {
  '^.+\\.(ts|js|mjs|html|svg)$': [
    'jest-preset-angular',
    {
      tsconfig: '<rootDir>/projects/tooling/jest/tsconfig.zone.json',
      stringifyContentPathRegex: '\\.(html|svg)$',
    },
  ],
};

/** The Angular specs have one source and run once for each kind of change detection. */
function angularProject(mode: 'zoneless' | 'zone'): Config {
  return {
    ...shared,
    ...(mode === 'zone' && { transform: zoneTransform }),
    displayName: mode,
    setupFilesAfterEnv: [`<rootDir>/projects/tooling/jest/setup-${mode}.ts`],
    testMatch: [
      `${library}/{spec,testing,dom,socket,outbox,ngrx,devtools}/**/*.spec.ts`,
      '<rootDir>/projects/recipes/**/*.spec.ts',
      '<rootDir>/src/**/*.spec.ts',
    ],
    testPathIgnorePatterns: [
      '\\.node\\.spec\\.ts$',
      // Under zone.js, 100,000 runs or a minute's outage take minutes and gigabytes.
      mode === 'zone' ? 'laws/5-chains|recipes/spec/(table|together)' : '\\.zone\\.spec\\.ts$',
    ],
  };
}

const config: Config = {
  testTimeout: 30_000,
  // Jest's default leaves one core out, which is half of a small CI machine.
  maxWorkers: Math.min(availableParallelism(), 8),
  // A worker's heap grows with each file that it has run, until it slows down and then crashes.
  workerIdleMemoryLimit: '1GB',
  projects: [
    {
      ...shared,
      displayName: 'core',
      testEnvironment: 'node',
      testMatch: [`${library}/core/**/*.spec.ts`],
    },
    angularProject('zoneless'),
    angularProject('zone'),
    {
      ...shared,
      displayName: 'node',
      testEnvironment: 'node',
      testMatch: ['<rootDir>/projects/**/*.node.spec.ts'],
    },
  ],
};

export default config;
