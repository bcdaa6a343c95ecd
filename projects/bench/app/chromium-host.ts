import type { Host } from './application';
import { settledHeap } from './settled-heap';

type ChromiumPerformance = Performance & { memory: { usedJSHeapSize: number } };

export function createHost(): Host {
  return {
    now: () => performance.now(),
    heap: () => settledHeap(() => (performance as ChromiumPerformance).memory.usedJSHeapSize),
  };
}
