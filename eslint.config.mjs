import js from '@eslint/js';
import angular from 'angular-eslint';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { entryPointImports } from './projects/tooling/entry-point-imports.mjs';

const tests = [
  '**/*.spec.ts',
  '**/spec/**',
  'projects/{e2e,recipes}/**',
  'projects/tooling/jest/**',
];

export default defineConfig(
  globalIgnores(['dist', 'tmp', '.angular', 'coverage', 'reports', '.stryker-tmp', 'test-results']),
  {
    files: ['**/*.{js,mjs,cjs}'],
    extends: [js.configs.recommended],
    languageOptions: { globals: globals.node },
  },
  {
    files: ['**/*.{ts,cts,mts}'],
    extends: [
      js.configs.recommended,
      typescript.configs.recommendedTypeChecked,
      angular.configs.tsRecommended,
    ],
    languageOptions: { parserOptions: { projectService: true } },
    processor: angular.processInlineTemplates,
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-deprecated': 'error',
    },
  },
  {
    // A fixture is input for another toolchain, so this workspace has no types for it.
    files: ['**/fixtures/**/*.{ts,cts,mts}'],
    extends: [typescript.configs.disableTypeChecked],
  },
  {
    files: tests,
    rules: {
      // Tests need no annotations, and they throw and reject with odd values on purpose.
      '@typescript-eslint/explicit-module-boundary-types': 'off',
      '@typescript-eslint/no-explicit-any': 'off',
      '@typescript-eslint/no-unsafe-argument': 'off',
      '@typescript-eslint/no-unsafe-assignment': 'off',
      '@typescript-eslint/no-unsafe-call': 'off',
      '@typescript-eslint/no-unsafe-member-access': 'off',
      '@typescript-eslint/no-unsafe-return': 'off',
      '@typescript-eslint/only-throw-error': 'off',
      '@typescript-eslint/prefer-promise-reject-errors': 'off',
      '@typescript-eslint/require-await': 'off',
    },
  },
  {
    files: ['projects/ngx-triggery/**/src/**/*.ts', 'src/**/*.ts'],
    ignores: tests,
    plugins: { workspace: { rules: { 'entry-point-imports': entryPointImports } } },
    rules: { 'workspace/entry-point-imports': 'error' },
  },
  {
    files: ['**/*.html'],
    extends: [angular.configs.templateRecommended, angular.configs.templateAccessibility],
  },
);
