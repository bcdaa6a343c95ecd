// The components here are compiled at run time. The library itself is linked ahead of time.
import '@angular/compiler';
import { inject, EnvironmentInjector } from '@angular/core';
import { startApplication } from '../app/application';
import { createHost } from '../app/node-host';
import { sleep, type SoakCase } from './case';
import { components, scopes } from './components';
import { asyncFires, syncFires } from './fires';
import { debounceKeys, latestKeys, queueKeys, throttleKeys } from './keys';
import { lists } from './lists';
import { helpersInHandler, neverSettling } from './long-lived';
import { ownEvents, sharedEvent } from './rules';
import { laneKeys, rowStatuses } from './statuses';
import { stuckRuns } from './stuck-queue';
import { racingWaits, scopedWaiters, whereWaiters } from './waiters';

export { HEAP_BOUND } from './case';

export const cases: Record<string, SoakCase> = {
  fires: syncFires,
  'async-fires': asyncFires,
  'stuck-runs': stuckRuns,
  rules: ownEvents,
  'rules-of-one-event': sharedEvent,
  'where-waiters': whereWaiters,
  'scoped-waiters': scopedWaiters,
  'racing-waits': racingWaits,
  components,
  scopes,
  'latest-keys': latestKeys,
  'queue-keys': queueKeys,
  'debounce-keys': debounceKeys,
  'throttle-keys': throttleKeys,
  'lane-keys': laneKeys,
  'row-statuses': rowStatuses,
  ...lists,
  'helpers-in-handler': helpersInHandler,
  'never-settling': neverSettling,
};

export interface SoakResult {
  /** CPU time for a tenth of the work, and for all of it. */
  tenthMs: number;
  fullMs: number;
  /** Bytes in use at the peak of each, if the case has one. */
  tenthBytes: number | undefined;
  fullBytes: number | undefined;
  /** Bytes on the heap afterwards, less those before. */
  growth: number;
}

// CPU time leaves out the waits for timers, and most of what a busy machine adds.
const host = createHost(true);

export async function soak(soakCase: SoakCase): Promise<SoakResult> {
  let uncounted = 0;
  async function heap(): Promise<number> {
    const start = host.now();
    const bytes = await host.heap();
    uncounted += host.now() - start;
    return bytes;
  }
  let atPeak: number | undefined;
  const peak = async () => void (atPeak = await heap());
  const connect = () => soakCase.connect({ injector: inject(EnvironmentInjector), heap, peak });
  const { apis, injector } = await startApplication(host, [], [{ connect }]);

  async function time(size: number, runs: number): Promise<number> {
    const start = host.now() - uncounted;
    for (let run = 0; run < runs; run++) await apis[0]!(size);
    return (host.now() - uncounted - start) / runs;
  }

  // The warm-up is small: a buffer that only ever grows must not reach its full size before the start.
  await time(soakCase.size / 100, 5);
  const before = await heap();
  const tenthMs = await time(soakCase.size / 10, 3);
  const tenthBytes = atPeak && atPeak - before;
  const fullMs = await time(soakCase.size, 1);
  const fullBytes = atPeak && atPeak - before;
  await sleep(20);
  const growth = (await heap()) - before;

  // Only now: a leak that ends with the app would otherwise go unseen.
  injector.destroy();
  return { tenthMs, fullMs, tenthBytes, fullBytes, growth };
}
