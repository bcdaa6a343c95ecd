import {
  consumerAfterComputation,
  consumerBeforeComputation,
  consumerDestroy,
  REACTIVE_NODE,
  type ReactiveNode,
} from '@angular/core/primitives/signals';

/**
 * Calls `read` through `schedule`: at first, and whenever a signal that it has read may have changed.
 * An effect would wait for the next render. Returns the function that stops it.
 */
export function watchSignals(read: () => void, schedule: (job: () => void) => void): () => void {
  const run = (): void => {
    const outer = consumerBeforeComputation(node);
    node.dirty = false;
    read();
    consumerAfterComputation(node, outer);
  };
  const node: ReactiveNode = {
    ...REACTIVE_NODE,
    consumerIsAlwaysLive: true,
    consumerAllowSignalWrites: true,
    consumerMarkedDirty: () => schedule(run),
  };
  schedule(run);
  return () => consumerDestroy(node);
}
