// The layers of docs/architecture.md. Imports of types count too, except in a circle inside the kernel.
const core = '^projects/ngx-triggery/core/src';
const kernel = `${core}/kernel/`;

/** From the bottom. A folder may import its own layer and those below. */
const layers = [['util'], ['model'], ['kernel'], ['plugins', 'in-run'], ['options'], ['runtime']];

const layerRules = layers.slice(0, -1).map((folders, index) => ({
  name: `${folders.join('-and-')}-imports-downwards`,
  severity: 'error',
  from: { path: `${core}/(${folders.join('|')})/` },
  to: {
    path: `${core}/`,
    pathNot: `${core}/(${layers
      .slice(0, index + 1)
      .flat()
      .join('|')})/`,
  },
}));

export default {
  forbidden: [
    { name: 'no-cycle', severity: 'error', from: { pathNot: kernel }, to: { circular: true } },
    {
      name: 'no-cycle-of-values-in-the-kernel',
      severity: 'error',
      from: { path: kernel },
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
    ...layerRules,
    {
      name: 'core-is-below-the-other-entry-points',
      severity: 'error',
      from: { path: `${core}/` },
      to: { path: '^projects/', pathNot: `${core}/` },
    },
    {
      name: 'tooling-is-below-what-uses-it',
      severity: 'error',
      from: { path: '^projects/tooling/' },
      to: { path: '^projects/(consumers|bench|e2e)/' },
    },
  ],
  options: {
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    includeOnly: '^(projects|src)/',
    exclude: '/(spec|fixtures)/',
  },
};
