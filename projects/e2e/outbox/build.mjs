// Bundles page.ts against the built package, whose shortened names must not reach the disk or the browser.
// npm runs it before the tests, since their workers would all build at once.
import path from 'node:path';
import { bundle } from '../../bench/harness/bundle.mjs';
import { buildLibrary } from '../../tooling/built-library.mjs';

if (!process.env.E2E_SKIP_BUILD) {
  buildLibrary();
  await bundle('chromium', {
    entryPoints: [path.join(import.meta.dirname, 'page.ts')],
    outfile: 'tmp/outbox-page.js',
    format: 'iife',
    minify: true,
  });
}
