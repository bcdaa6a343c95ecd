// Measures what the library adds to a production app, and checks that unused parts stay out of it.
import { buildLibrary } from '../tooling/built-library.mjs';
import { atWorkspaceVersion } from '../tooling/workspace.mjs';
import { readFlags } from './harness/flags.mjs';
import { table, whole } from './harness/markdown.mjs';
import { optionalParts } from './size/optional-parts.mjs';
import { ownCodeSize } from './size/own-code.mjs';
import { buildApp, createWorkspace, removeWorkspace, workspace } from './size/workspace.mjs';

/** Each is an app in `fixtures`. A budget is in gzipped bytes, and keeps the size from growing unnoticed. */
const provided = ['injectEvent', 'provideTriggers', 'provideTriggery'];
const ours = [
  {
    fixture: 'defined',
    title: '`defineTrigger`',
    budget: 10_950,
    imports: { 'ngx-triggery': ['defineEvent', 'defineTrigger', 'typed', ...provided] },
  },
  {
    fixture: 'schema',
    title: '`createTrigger`',
    budget: 10_950,
    imports: { 'ngx-triggery': ['createTrigger', ...provided] },
  },
  {
    fixture: 'task',
    title: '`injectTask`',
    budget: 14_800,
    imports: { 'ngx-triggery': ['injectTask', 'provideTriggery'] },
  },
  {
    fixture: 'ports',
    title: 'With ports from a component',
    budget: 12_450,
    imports: { 'ngx-triggery': ['createTrigger', 'injectAction', 'injectCondition', ...provided] },
  },
];
/** The same task in a lane and in an outbox. The budget is for what the second adds to the first. */
const OUTBOX_BUDGET = 5 * 1024;
const taskImports = ['injectTask', 'provideTriggery'];
const lanes = [
  {
    fixture: 'lane',
    title: 'A task with a lane and retry',
    imports: { 'ngx-triggery': [...taskImports, 'defineLane', 'untilReachable'] },
  },
  {
    fixture: 'outbox',
    title: 'A task in an outbox',
    imports: { 'ngx-triggery': taskImports, 'ngx-triggery/outbox': ['defineOutbox'] },
  },
];
const ngrx = {
  fixture: 'ngrx',
  title: 'NgRx store and effects',
  imports: {
    '@ngrx/store': ['createAction', 'props', 'provideStore', 'Store'],
    '@ngrx/effects': ['Actions', 'createEffect', 'ofType', 'provideEffects'],
  },
};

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
const apps = [...ours, ...lanes, ...(flags.quick ? [] : [ngrx])].map((app) => ({
  ...app,
  built: buildApp(app.fixture),
}));
const bytes = (count) => `${whole(count)} B`;
const added = (built, measure) => built[measure] - plain[measure];

const rows = [];
for (const { title, built, imports } of apps) {
  const sizes = [added(built, 'gzipped'), added(built, 'minified'), await ownCodeSize(imports)];
  rows.push([title, ...sizes.map(bytes)]);
}
const angular = atWorkspaceVersion('@angular/core');
console.log(`The app alone is ${bytes(plain.gzipped)} gzipped, on \`${angular}\`.\n`);
console.log(table(['Library', 'Added, gzipped', 'Added, minified', 'Own code, gzipped'], rows));

const budgeted = apps.filter(({ budget }) => budget);
const failures = [
  ...budgeted.flatMap(faultsOf),
  ...faultsOfOutbox(),
  ...(flags.quick ? [] : faultsOfControls()),
];
if (flags.keep) listSources();
else removeWorkspace();

for (const failure of failures) console.error(`\nFailed. ${failure}`);
process.exitCode = failures.length ? 1 : 0;

function faultsOf({ fixture, built, budget }) {
  const size = added(built, 'gzipped');
  const faults = optionalParts
    .filter(({ usedBy, isIn }) => usedBy !== fixture && isIn(built))
    .map(({ name }) => `The "${fixture}" app bundles ${name}, which it doesn't use.`);
  if (size > budget) {
    faults.push(`The "${fixture}" app adds ${bytes(size)}. Its budget is ${bytes(budget)}.`);
  }
  return faults;
}

function faultsOfOutbox() {
  const [lane, outbox] = lanes.map((one) => apps.find(({ fixture }) => fixture === one.fixture));
  const size = outbox.built.gzipped - lane.built.gzipped;
  if (size <= OUTBOX_BUDGET) return [];
  return [`The outbox adds ${bytes(size)} to a lane. Its budget is ${bytes(OUTBOX_BUDGET)}.`];
}

/** A marker that is found nowhere, after a file is renamed say, would let anything pass. */
function faultsOfControls() {
  const controls = {
    production: buildApp('everything'),
    development: buildApp('everything', { name: 'development', optimization: false }),
  };
  return optionalParts
    .filter(({ control, isIn }) => !isIn(controls[control]))
    .map(
      ({ name, control }) =>
        `The ${control} control lacks ${name}. Update size/optional-parts.mjs.`,
    );
}

function listSources() {
  const addedFrom = (source) =>
    budgeted.map(
      ({ built }) => (built.sources.get(source) ?? 0) - (plain.sources.get(source) ?? 0),
    );
  const sources = new Set(budgeted.flatMap(({ built }) => [...built.sources.keys()]));
  const bySource = [...sources]
    .map((source) => ({ source, sizes: addedFrom(source) }))
    .filter(({ sizes }) => Math.max(...sizes) >= 30)
    .sort((a, b) => Math.max(...b.sizes) - Math.max(...a.sizes))
    .map(({ source, sizes }) => [source, ...sizes.map(bytes)]);
  const titles = budgeted.map(({ title }) => `${title}, minified`);
  console.log(`\n${table(['Source', ...titles], bySource)}`);
  console.log(`\nThe bundles are in ${workspace}/dist.`);
}
