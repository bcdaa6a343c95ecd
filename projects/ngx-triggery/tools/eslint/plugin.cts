import type { ESLint, Linter } from 'eslint';
import { endlessNeedsBackground } from './endless-needs-background.cjs';
import { noCancelledWrite } from './no-cancelled-write.cjs';
import { noDynamicId } from './no-dynamic-id.cjs';
import { noInjectAfterAwait } from './no-inject-after-await.cjs';
import { passTheSignal } from './pass-the-signal.cjs';

const plugin: ESLint.Plugin = {
  meta: { name: 'ngx-triggery' },
  rules: {
    'no-inject-after-await': noInjectAfterAwait,
    'no-cancelled-write': noCancelledWrite,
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
    'triggery/pass-the-signal': 'warn',
    'triggery/endless-needs-background': 'error',
    'triggery/no-dynamic-id': 'warn',
  },
};

export = Object.assign(plugin, { configs: { recommended } });
