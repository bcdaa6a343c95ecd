// Runs the specs that devtools-copy.e2e.ts pastes.
const library = '<rootDir>/projects/ngx-triggery';

export default {
  rootDir: '../../..',
  roots: ['<rootDir>/tmp/copied-tests'],
  preset: 'jest-preset-angular',
  setupFilesAfterEnv: ['<rootDir>/projects/tooling/jest/setup-zoneless.ts'],
  testMatch: ['**/all.ts'],
  moduleNameMapper: {
    '^ngx-triggery$': `${library}/src/index.ts`,
    '^ngx-triggery/(.*)$': `${library}/$1/src/index.ts`,
  },
};
