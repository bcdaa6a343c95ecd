import { createFakeScheduler } from 'ngx-triggery/core/testing';

/** A fake scheduler that is installed for each test of the calling suite. */
export function useFakeScheduler() {
  const clock = createFakeScheduler();
  beforeEach(clock.install);
  afterEach(clock.uninstall);
  return clock;
}

export const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

export async function afterTurns(turns: number, work: () => unknown) {
  let chain = Promise.resolve();
  for (let turn = 1; turn < turns; turn++) chain = chain.then();
  await chain.then(work);
}
