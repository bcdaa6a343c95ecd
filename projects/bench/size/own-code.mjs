import { gzipSync } from 'node:zlib';
import { bench, bundle } from '../harness/bundle.mjs';

/** The gzipped size of these exports, given by package, without the Angular and RxJS they import. */
export async function ownCodeSize(exports) {
  const contents = Object.entries(exports)
    .map(([from, names]) => `export { ${names.join(', ')} } from '${from}';`)
    .join('\n');
  const { outputFiles } = await bundle('chromium', {
    stdin: { contents, resolveDir: bench },
    external: ['@angular/*', 'rxjs'],
    minify: true,
    write: false,
  });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}
