import { availableParallelism } from 'node:os';
import type { Config } from 'jest';

const library = '<rootDir>/projects/ngx-triggery';
const quickDrain = '<rootDir>/projects/tooling/jest/quick-drain.ts';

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

/** Where zones can matter: to rendering, stability, listeners, timers and the order of promises. */
const underZones = [
  '**/*.zone',
  'spec/{actions,bound-scope,change-detection-mode,directives,faults,http,injection-context}',
  'spec/{last-word,leaving,leaving-behind,lifecycle,router,stability,untracked,view-refresh}',
  'spec/define/{calls,status,waiting}',
  'spec/laws/{1-timed-calls,2-pages,3-aborts,4-failures,5-waiting,one-engine}',
  'spec/model/{histories,regressions}',
  'spec/tasks/{debounce,retry,status,task}',
  'outbox/spec/{definition,users}',
  'devtools/spec/{panel-lifetime,panel-recording}',
  'ngrx/spec/store-trigger',
  '{testing,dom,socket}/spec/*',
];

const zoneless: Config = {
  ...shared,
  displayName: 'zoneless',
  setupFilesAfterEnv: ['<rootDir>/projects/tooling/jest/setup-zoneless.ts', quickDrain],
  testMatch: [
    `${library}/{spec,testing,dom,socket,outbox,ngrx,devtools}/**/*.spec.ts`,
    '<rootDir>/projects/recipes/**/*.spec.ts',
    '<rootDir>/src/**/*.spec.ts',
  ],
  testPathIgnorePatterns: ['\\.(node|zone)\\.spec\\.ts$'],
};

const zone: Config = {
  ...shared,
  displayName: 'zone',
  transform: zoneTransform,
  setupFilesAfterEnv: ['<rootDir>/projects/tooling/jest/setup-zone.ts', quickDrain],
  testMatch: [
    ...underZones.map((specs) => `${library}/${specs}.spec.ts`),
    // Users copy these into apps of either kind.
    '<rootDir>/projects/recipes/testing/*.spec.ts',
  ],
  testPathIgnorePatterns: ['\\.node\\.spec\\.ts$'],
};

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
    zoneless,
    zone,
    {
      ...shared,
      displayName: 'node',
      testEnvironment: 'node',
      testMatch: ['<rootDir>/projects/**/*.node.spec.ts'],
    },
  ],
};

export default config;
