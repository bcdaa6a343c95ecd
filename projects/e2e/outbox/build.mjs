// Bundles page.ts against the built package, whose shortened names must not reach the disk or the browser.
// Usage: node build.mjs FILE
import path from 'node:path';
import { bundle } from '../../bench/harness/bundle.mjs';
import { buildLibrary } from '../../tooling/built-library.mjs';

buildLibrary();
await bundle('chromium', {
  entryPoints: [path.join(import.meta.dirname, 'page.ts')],
  outfile: process.argv[2],
  format: 'iife',
  minify: true,
});
