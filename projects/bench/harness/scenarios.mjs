// What is measured, and who takes part. app/workloads.ts has the code of each workload.
export const OURS = 'triggery';
export const SCHEMA = 'schema';
const STORE = 'store-triggers';
const TASKS = 'tasks';
/** The schema form again, on the library of the commit that `--against` names. */
export const BASELINE = 'baseline';

export const contenders = {
  [OURS]: '`defineTrigger`',
  [TASKS]: 'Tasks',
  [SCHEMA]: 'Schema form',
  [STORE]: 'Store triggers',
  ngrx: 'NgRx Effects',
  'signal-store': 'SignalStore events',
  ngxs: 'NGXS',
  bus: 'RxJS bus',
  subjects: 'Bare Subjects',
};

export const scenarios = {
  headline: { title: '30 different rules', workload: 'conditional', sizes: [30] },
  bursts: {
    title: '30 different rules, deferred, in bursts of 100',
    workload: 'bursts',
    sizes: [30],
    // A store trigger always starts during the dispatch, and a task during the call.
    only: [...Object.keys(contenders), BASELINE].filter((id) => id !== STORE && id !== TASKS),
  },
  one: { title: 'One rule', workload: 'plain', sizes: [1] },
  conditional: { title: 'One conditional rule', workload: 'conditional', sizes: [1] },
  cascade: { title: 'A cascade of two', workload: 'cascade', sizes: [1] },
  latest: { title: 'Async take-latest', workload: 'latest', sizes: [1] },
  many: { title: 'One fired among # rules', workload: 'many', sizes: [10, 10_000] },
  scopes: {
    title: '# scope instances',
    workload: 'scopes',
    sizes: [1000, 10_000],
    // The others have no instance of a rule for each part of a page.
    only: [OURS, SCHEMA, BASELINE, 'signal-store', 'subjects'],
  },
  heap: { title: 'Heap per rule', workload: 'heap', sizes: [1000], bytes: true, maxRounds: 3 },
};
