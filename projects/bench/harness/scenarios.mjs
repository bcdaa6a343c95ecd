// What is measured, who takes part, and the goals. app/workloads.ts has the code of each workload.
export const OURS = 'triggery';
/** Our contender again, on the library of the commit that `--against` names. */
export const BASELINE = 'baseline';

export const contenders = {
  [OURS]: 'ngx-triggery',
  ngrx: 'NgRx Effects',
  'signal-store': 'SignalStore events',
  ngxs: 'NGXS',
  bus: 'RxJS bus',
  subjects: 'Bare Subjects',
};

// A goal reads medians through `median(contender, size?)`. Its value is NaN if one wasn't measured.
const against = (peer, least) => ({
  text: `at least ${least}× ${contenders[peer]}`,
  value: (median) => median(OURS) / median(peer),
  isMet: (ratio) => ratio >= least,
});

const flat = (small, large) => ({
  text: `at least 0.8× our speed with ${small.toLocaleString('en')}`,
  value: (median) => median(OURS, large) / median(OURS, small),
  isMet: (ratio) => ratio >= 0.8,
});

export const scenarios = {
  headline: {
    title: '30 different rules',
    workload: 'conditional',
    sizes: [30],
    goals: [against('ngrx', 3), against('bus', 1)],
  },
  bursts: {
    title: '30 different rules, deferred, in bursts of 100',
    workload: 'bursts',
    sizes: [30],
    goals: [against('ngrx', 3)],
  },
  one: { title: 'One rule', workload: 'plain', sizes: [1], goals: [against('ngrx', 1.5)] },
  conditional: {
    title: 'One conditional rule',
    workload: 'conditional',
    sizes: [1],
    goals: [against('ngrx', 1.5)],
  },
  cascade: {
    title: 'A cascade of two',
    workload: 'cascade',
    sizes: [1],
    goals: [against('ngrx', 1.5)],
  },
  latest: {
    title: 'Async take-latest',
    workload: 'latest',
    sizes: [1],
    goals: [against('ngrx', 1)],
  },
  many: {
    title: 'One fired among # rules',
    workload: 'many',
    sizes: [10, 10_000],
    goals: [flat(10, 10_000)],
  },
  scopes: {
    title: '# scope instances',
    workload: 'scopes',
    sizes: [1000, 10_000],
    // The others have no instance of a rule for each part of a page.
    only: [OURS, BASELINE, 'signal-store', 'subjects'],
    goals: [flat(1000, 10_000)],
  },
  heap: {
    title: 'Heap per rule',
    workload: 'heap',
    sizes: [1000],
    bytes: true,
    maxRounds: 3,
    goals: [
      { text: 'at most 2,000 B', value: (median) => median(OURS), isMet: (size) => size <= 2000 },
    ],
  },
};
