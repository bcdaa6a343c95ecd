// Measures what the library adds to a production app, and checks that unused parts stay out of it.
import { buildLibrary } from '../tooling/built-library.mjs';
import { atWorkspaceVersion } from '../tooling/workspace.mjs';
import { readFlags } from './harness/flags.mjs';
import { table, whole } from './harness/markdown.mjs';
import { optionalParts } from './size/optional-parts.mjs';
import { ownCodeSize } from './size/own-code.mjs';
import { buildApp, createWorkspace, removeWorkspace, workspace } from './size/workspace.mjs';

/** Gzipped bytes added to an app. The goal is not met; the budget keeps the size from growing. */
const GOAL = 5800;
const BUDGET = 8900;

const flags = readFlags(
  `npm run size -- [flags]

  --keep        keep the bundles, and list the bytes from each source file
  --quick       leave out the NgRx app and the control builds
  --skip-build  use dist as it is, even if the sources are newer`,
  { keep: { type: 'boolean' }, quick: { type: 'boolean' }, 'skip-build': { type: 'boolean' } },
);

if (!flags['skip-build']) buildLibrary();
createWorkspace();
const plain = buildApp('plain');
const ours = buildApp('schema');
const defined = buildApp('defined');
console.log(defined.gzipped - plain.gzipped);
const ngrx = flags.quick ? undefined : buildApp('ngrx');
const added = (app, measure = 'gzipped') => app[measure] - plain[measure];

const ourCode = await ownCodeSize({
  'ngx-triggery': ['createTrigger', 'injectAction', 'injectCondition', 'injectEvent'],
});
const ngrxCode = await ownCodeSize({
  '@ngrx/store': ['createAction', 'props', 'provideStore', 'Store'],
  '@ngrx/effects': ['Actions', 'createEffect', 'ofType', 'provideEffects'],
});
const bytes = (count) => `${whole(count)} B`;

const failures = [];
if (added(ours) > BUDGET) {
  failures.push(`The library adds ${bytes(added(ours))}. The budget is ${bytes(BUDGET)}.`);
}
if (ngrx && added(ours) > added(ngrx)) failures.push('The library adds more than NgRx does.');
for (const part of optionalParts) {
  if (part.isIn(ours)) failures.push(`An app that doesn't use it bundles ${part.name}.`);
}

const row = (name, app, code) => [
  name,
  ...['gzipped', 'minified'].map((measure) => (app ? bytes(added(app, measure)) : '–')),
  bytes(code),
];
const angular = atWorkspaceVersion('@angular/core');
console.log(`The app alone is ${bytes(plain.gzipped)} gzipped, on \`${angular}\`.\n`);
console.log(
  table(
    ['Library', 'Added, gzipped', 'Added, minified', 'Own code, gzipped'],
    [row('ngx-triggery', ours, ourCode), row('NgRx store and effects', ngrx, ngrxCode)],
  ),
);
const verdict = added(ours) > GOAL ? '**missed**' : 'met';
console.log(`\nThe goal of adding at most ${bytes(GOAL)} is ${verdict}.`);
if (flags.keep) listSources();
if (!flags.quick) checkControls();
if (!flags.keep) removeWorkspace();

for (const failure of failures) console.error(`\nFailed. ${failure}`);
process.exitCode = failures.length ? 1 : 0;

/** A marker that is found nowhere, after a file is renamed say, would let anything pass. */
function checkControls() {
  const controls = {
    production: buildApp('everything'),
    development: buildApp('everything', { name: 'development', optimization: false }),
  };
  for (const { name, control, isIn } of optionalParts) {
    if (isIn(controls[control])) continue;
    failures.push(`The ${control} control lacks ${name}. Update size/optional-parts.mjs.`);
  }
}

function listSources() {
  const rows = [...ours.sources]
    .map(([source, size]) => [source, size - (plain.sources.get(source) ?? 0)])
    .filter(([, size]) => size >= 30)
    .sort((a, b) => b[1] - a[1])
    .map(([source, size]) => [source, bytes(size)]);
  console.log(`\n${table(['Source', 'Added, minified'], rows)}`);
  console.log(`\nThe bundles are in ${workspace}/dist.`);
}
