import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { ESLint, Linter } from 'eslint';
import { endlessNeedsBackground } from './endless-needs-background.cjs';
import { noCancelledWrite } from './no-cancelled-write.cjs';
import { noDynamicId } from './no-dynamic-id.cjs';
import { noInjectAfterAwait } from './no-inject-after-await.cjs';
import { noSwallowedAbort } from './no-swallowed-abort.cjs';
import { noWaitForCondition } from './no-wait-for-condition.cjs';
import { passTheSignal } from './pass-the-signal.cjs';

const manifest = readFileSync(path.join(__dirname, '../release.json'), 'utf8');
const { name, version } = JSON.parse(manifest) as { name: string; version: string };

const plugin: ESLint.Plugin = {
  // ESLint's cache tells by these that its results are from another release.
  meta: { name, version },
  rules: {
    'no-inject-after-await': noInjectAfterAwait,
    'no-cancelled-write': noCancelledWrite,
    'no-swallowed-abort': noSwallowedAbort,
    'no-wait-for-condition': noWaitForCondition,
    'pass-the-signal': passTheSignal,
    'endless-needs-background': endlessNeedsBackground,
    'no-dynamic-id': noDynamicId,
  },
};

const recommended: Linter.Config = {
  name: 'triggery/recommended',
  plugins: { triggery: plugin },
  rules: {
    'triggery/no-inject-after-await': 'error',
    'triggery/no-cancelled-write': 'error',
    'triggery/no-swallowed-abort': 'warn',
    'triggery/no-wait-for-condition': 'error',
    'triggery/pass-the-signal': 'warn',
    'triggery/endless-needs-background': 'error',
    'triggery/no-dynamic-id': 'warn',
  },
};

export = Object.assign(plugin, { configs: { recommended } });
