// Bundles code against the built package as the Angular CLI does for production: the same linker
// and optimiser, then esbuild. Leaving out the CLI's type check keeps a rerun to a second or so.
import { JavaScriptTransformer } from '@angular/build/private';
import { build } from 'esbuild';
import fs from 'node:fs/promises';
import path from 'node:path';
import { atWorkspaceVersion, root } from '../../tooling/workspace.mjs';
import { BASELINE, OURS } from './scenarios.mjs';

export const bench = path.join(root, 'projects/bench');
const COPIES = 30;

/** Bundles a lane for each contender, and returns the bundles' paths by contender. */
export async function bundleLanes(contenders, environment, { minify, baseline }) {
  const outdir = path.join(root, 'tmp/bench', `${environment}${minify ? '' : '-readable'}`);
  const present = contenders.filter((id) => id !== BASELINE);
  await bundle(environment, {
    entryPoints: present.map((id) => ({ in: `lane:${id}`, out: id })),
    outdir,
    minify,
    plugins: [lanes(environment)],
  });
  if (baseline) {
    await bundle(environment, {
      entryPoints: [{ in: `lane:${OURS}`, out: BASELINE }],
      outdir,
      minify,
      plugins: [lanes(environment), libraryFrom(baseline.folder)],
    });
  }
  return Object.fromEntries(contenders.map((id) => [id, path.join(outdir, `${id}.mjs`)]));
}

export function bundle(environment, { define, plugins = [], ...options }) {
  const node = environment === 'node';
  return build({
    absWorkingDir: root,
    bundle: true,
    format: 'esm',
    // Node too gets the browser's builds: its own condition leads to an ES5 build of RxJS.
    platform: 'browser',
    target: 'es2022',
    conditions: ['es2015', 'module'],
    external: ['xhr2', 'node:*'],
    outExtension: { '.js': '.mjs' },
    minifySyntax: true,
    // No `paths` here, so the package's name leads to dist and not to the sources.
    tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
    define: { ngDevMode: 'false', ngJitMode: 'false', ngServerMode: String(node), ...define },
    logLevel: 'error',
    plugins: [...plugins, angularLinker()],
    ...options,
  });
}

/** Writes each lane's entry, and the numbered copies of its contender (see app/contender.ts). */
function lanes(environment) {
  const numbers = Array.from({ length: COPIES }, (_, number) => number);
  const entry = (id) => `
    import { createHost } from './app/${environment}-host';
    import { createLane } from './app/lane';
    ${numbers.map((n) => `import { contender as c${n} } from './contenders/${id}.ts?${n}';`).join('\n')}
    globalThis.lane = createLane(createHost, [${numbers.map((n) => `c${n}`)}]);`;

  return {
    name: 'lanes',
    setup(build) {
      build.onResolve({ filter: /^lane:/ }, (args) => ({
        path: args.path.slice('lane:'.length),
        namespace: 'lane',
      }));
      build.onLoad({ filter: /./, namespace: 'lane' }, (args) => ({
        contents: entry(args.path),
        resolveDir: bench,
      }));
      build.onLoad({ filter: /contenders.*\.ts$/ }, async ({ path: file, suffix }) => {
        if (!suffix) return undefined;
        const source = await fs.readFile(file, 'utf8');
        return { contents: source.replaceAll(/_0\b/g, `_${suffix.slice(1)}`), loader: 'ts' };
      });
    },
  };
}

/** Resolves the package's name as a file in `folder` would: by the exports of its package.json. */
function libraryFrom(folder) {
  return {
    name: 'library-from',
    setup(build) {
      build.onResolve({ filter: /^ngx-triggery(\/|$)/ }, ({ path: name, kind, resolveDir }) => {
        // The call below comes through here too, and is left to esbuild.
        if (resolveDir === folder) return undefined;
        return build.resolve(name, { kind, resolveDir: folder });
      });
    },
  };
}

function angularLinker() {
  const folder = path.join(root, '.angular/cache/bench', atWorkspaceVersion('@angular/build'));
  const cache = {
    get: (key) => fs.readFile(path.join(folder, key)),
    put: (key, contents) => fs.writeFile(path.join(folder, key), contents),
  };
  const options = { sourcemap: false, advancedOptimizations: true };
  const transformer = new JavaScriptTransformer(options, 1, cache);
  return {
    name: 'angular-linker',
    async setup(build) {
      await fs.mkdir(folder, { recursive: true });
      build.onLoad({ filter: /fesm2022.*\.mjs$/ }, async ({ path: file }) => {
        // The optimiser would drop the call by which the JIT compiler makes itself known.
        if (path.basename(file) === 'compiler.mjs') return undefined;
        return { contents: await transformer.transformFile(file, false, false) };
      });
      build.onEnd(() => transformer.close());
    },
  };
}
