const { transformSync } = require('esbuild');

/** A Jest transform that only strips types. */
exports.process = (source, sourcefile) =>
  transformSync(source, { sourcefile, loader: 'ts', format: 'cjs', target: 'es2022' });
