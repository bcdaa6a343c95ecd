// Runs the installed command and lint rules in an app, with that app's TypeScript and Angular compiler.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

const fixtures = path.join(import.meta.dirname, 'fixtures/tools');

// CommonJS, as `ng add angular-eslint` writes it.
const LINT_CONFIG = `
const { defineConfig } = require('eslint/config');
const angular = require('angular-eslint');
const triggery = require('ngx-triggery/eslint');
module.exports = defineConfig(
  {
    files: ['**/*.ts'],
    extends: [angular.configs.tsRecommended, triggery.configs.recommended],
    processor: angular.processInlineTemplates,
  },
  { files: ['**/*.html'], extends: [angular.configs.templateRecommended] },
);`;

/** ESLint 10 comes with the newest Angular, so that both of the versions that we claim are run. */
export function lintPackages(cliVersion) {
  const major = parseInt(cliVersion);
  return [`angular-eslint@${major}`, `eslint@${major >= 22 ? 10 : 9}`, 'typescript-eslint@8'];
}

export function checkTools(app) {
  // Not through npx, whose own warnings would get into the output.
  const bin = (name, ...args) => app.run(path.join(app.folder, 'node_modules/.bin', name), args);
  assert.match(bin('ngx-triggery', 'check'), /tsconfig\.app\.json: 0 errors, 0 warnings/);

  fs.cpSync(fixtures, app.path('.'), { recursive: true });
  assert.throws(
    () => bin('ngx-triggery', 'check'),
    /exit 1.*\nsrc\/app\/probe\.ts:10 error no-owner\n.*'forgotten'.*\n\n.*: 1 error, 0 warnings/,
  );
  const { events } = JSON.parse(bin('ngx-triggery', 'graph', '--format', 'json'));
  assert.deepEqual(events.find(({ name }) => name === 'probed').firedBy, [
    { name: 'Probe', file: 'src/app/probe.html', line: 3 },
  ]);

  fs.writeFileSync(path.join(app.folder, 'eslint.config.js'), LINT_CONFIG);
  assert.throws(
    () => bin('eslint', 'src/app/probe.ts', 'src/app/probe.html', 'src/app/label.trigger.ts'),
    /exit 1[^]* 13:5 +error .* triggery\/no-inject-after-await\n[^]*\b1 error/,
  );
  for (const file of fs.readdirSync(fixtures)) fs.rmSync(app.path(file));
}

export function assertNoToolsIn(folder) {
  const scripts = fs
    .readdirSync(folder, { recursive: true })
    .filter((file) => /\.m?js$/.test(file));
  assert.notEqual(scripts.length, 0);
  for (const file of scripts) {
    const code = fs.readFileSync(path.join(folder, file), 'utf8');
    assert.doesNotMatch(code, /never-added|no-dynamic-id|getTypeChecker/, file);
  }
}
