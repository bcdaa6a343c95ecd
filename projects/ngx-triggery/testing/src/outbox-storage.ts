import { ɵgetOrCreate } from 'ngx-triggery/core';
import { ɵSemaphore, type ɵConnect, type ɵListener } from 'ngx-triggery/outbox';
import { copyAsStored } from './copy-as-stored';
import { MemoryDisk } from './outbox-disk';

/** What a browser keeps for the outboxes of an app, in memory. */
export interface OutboxStorage {
  /** While this is set, each use of the storage fails with it, as in a browser that is full or refuses. */
  error: Error | undefined;
  readonly ɵconnect: unknown;
}

/**
 * Makes a storage that outlives a TestBed. To play a reload, reset TestBed and give the same one again.
 * Runtimes that have it at one time are as tabs.
 *
 * ```ts
 * const storage = createOutboxStorage();
 * const load = () =>
 *   TestBed.resetTestingModule().configureTestingModule({
 *     providers: [provideTriggerTesting({ storage })],
 *   });
 * ```
 */
export function createOutboxStorage(): OutboxStorage {
  const disks = new Map<string, MemoryDisk>();
  const locks = new Map<string, ɵSemaphore>();
  const channels = new Map<string, Set<ɵListener>>();
  const connect: ɵConnect = (name, listener, teardown) => {
    const listeners = ɵgetOrCreate(channels, name, () => new Set<ɵListener>()).add(listener);
    teardown.add(() => listeners.delete(listener));
    return {
      disk: ɵgetOrCreate(disks, name, () => new MemoryDisk(() => storage.error)),
      openedAt: Date.now(),
      holdLock: (lock, signal) =>
        ɵgetOrCreate(locks, `${name}:${lock}`, () => new ɵSemaphore(1)).acquire(signal),
      broadcast(message) {
        for (const other of listeners) {
          if (other === listener) continue;
          const copy = copyAsStored(message);
          void Promise.resolve().then(() => listeners.has(other) && other.onMessage(copy));
        }
      },
    };
  };
  const storage: OutboxStorage = { error: undefined, ɵconnect: connect };
  return storage;
}
