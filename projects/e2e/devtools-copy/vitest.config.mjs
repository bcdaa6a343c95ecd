// Runs the specs that devtools-copy.e2e.ts pastes, with globals on, as Angular's own builder has them.
import path from 'node:path';

const root = path.resolve(import.meta.dirname, '../../..');
const library = `${root}/projects/ngx-triggery`;

export default {
  root,
  resolve: {
    alias: [
      { find: /^ngx-triggery$/, replacement: `${library}/src/index.ts` },
      { find: /^ngx-triggery\/(.*)$/, replacement: `${library}/$1/src/index.ts` },
    ],
  },
  test: {
    globals: true,
    environment: 'jsdom',
    include: ['tmp/copied-tests/all.ts'],
    setupFiles: [`${import.meta.dirname}/vitest-setup.mjs`],
  },
};
