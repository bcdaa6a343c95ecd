import type { ɵKept } from 'ngx-triggery/core';

export type KeptObject = Extract<ɵKept, { kind: 'object' }>;
export type KeptError = Extract<ɵKept, { kind: 'error' }>;
