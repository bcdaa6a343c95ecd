import { INITIAL_CONFIG, platformServer } from '@angular/platform-server';
import type { Host } from './application';
import { settledHeap } from './settled-heap';

export function createHost(cpuTime: boolean): Host {
  return {
    platformRef: platformServer([{ provide: INITIAL_CONFIG, useValue: { document: '<body>' } }]),
    now: cpuTime ? cpuMilliseconds : () => performance.now(),
    heap: () => settledHeap(() => process.memoryUsage().heapUsed),
  };
}

function cpuMilliseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}
