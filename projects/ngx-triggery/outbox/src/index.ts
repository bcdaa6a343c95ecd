export { defineOutbox } from './define-outbox';
export type { OutboxOptions } from './options';

// What this package's other entry points build on. As in Angular, ɵ marks it as no public API.
export { listStoredRuns as ɵlistStoredRuns, type StoredRunView as ɵStoredRunView } from './listing';
export { supersedes as ɵsupersedes } from './format';
export { CONNECT as ɵCONNECT } from './platform';
export { Semaphore as ɵSemaphore } from './semaphore';

export type { Claim as ɵClaim, StoredRun as ɵStoredRun } from './format';
export type { Connect as ɵConnect, Disk as ɵDisk, Listener as ɵListener } from './platform';
